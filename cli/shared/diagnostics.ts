import { relative } from "node:path";
import { counted } from "../../engine/counted.js";
import type { Diagnostic } from "../../site/options.js";

/** From the current folder, if the file is below it. */
export function shownPath(file: string): string {
  const short = relative(".", file);
  return short.startsWith("..") ? file : short || ".";
}

/** Sources must not be able to steer the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, " ");
}

export function formatDiagnostic({ severity, file, line, column, message, source }: Diagnostic): string {
  const head = `${shownPath(file)}:${line}:${column}: ${severity}: ${printable(message)}\n`;
  if (!source?.trim()) return head;
  const indent = source
    .slice(0, column - 1)
    .replace(/[\u2e80-\u9fff\uac00-\ud7a3\uff00-\uff60]/g, "  ")
    .replace(/[^\t]/gu, " ");
  return `${head}  ${printable(source)}\n  ${indent}^\n`;
}

/** As `--report` and `--json` give them. */
export function diagnosticsAsJson(diagnostics: readonly Diagnostic[]): object[] {
  return diagnostics.map(({ severity, file, line, column, message }) => ({
    severity,
    file: shownPath(file),
    line,
    column,
    message,
  }));
}

export function summarizeDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  return `${counted(errors, "error")}, ${counted(diagnostics.length - errors, "warning")}`;
}

export function exitStatus(diagnostics: readonly Diagnostic[], strict = false): number {
  return Number(diagnostics.some(({ severity }) => strict || severity === "error"));
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}
