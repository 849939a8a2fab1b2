import type { Report } from "../../builder/document/diagnostics.js";
import type { Disk } from "../../builder/project/Sources.js";
import { decodeText } from "../../engine/source/decode.js";
import type { Diagnostic } from "../options.js";

const longestQuote = 400;

/** Collects diagnostics, each once however many formats and languages meet it. */
export class Diagnostics {
  private readonly known = new Map<string, Diagnostic>();
  private readonly lines = new Map<string, string[]>();

  constructor(
    private readonly disk: Disk,
    private readonly onNew?: (diagnostic: Diagnostic) => void,
  ) {}

  get all(): Diagnostic[] {
    return [...this.known.values()].sort(
      (a, b) => (a.file < b.file ? -1 : Number(a.file > b.file)) || a.line - b.line || a.column - b.column,
    );
  }

  readonly report: Report = (severity, place, message) => void this.add({ severity, ...place, message });

  /** Returns it with its source line. */
  add(given: Diagnostic): Diagnostic {
    const key = [given.file, given.line, given.column, given.message].join("\0");
    const known = this.known.get(key);
    if (known) return known;
    const {
      severity,
      file,
      line,
      column,
      message,
      source = this.linesOf(file)[line - 1]?.slice(0, longestQuote),
    } = given;
    const diagnostic = { severity, file, line, column, message, source };
    this.known.set(key, diagnostic);
    this.onNew?.(diagnostic);
    return diagnostic;
  }

  private linesOf(file: string): string[] {
    let lines = this.lines.get(file);
    if (!lines) {
      const bytes = this.disk.bytes(file);
      const isText = !(bytes instanceof Error) && !/\.(?:png|jpe?g|pdf|mxl)$/.test(file);
      lines =
        (this.disk.generated.get(file) ?? (isText ? decodeText(bytes).text : undefined))?.split("\n") ?? [];
      this.lines.set(file, lines);
    }
    return lines;
  }
}
