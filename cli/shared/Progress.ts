import { counted } from "../../engine/counted.js";
import { formats } from "../../site/formats/table.js";
import type { BuildEvent, BuildResult } from "../../site/options.js";
import { formatDiagnostic, summarizeDiagnostics } from "./diagnostics.js";

const barWidth = 30;

/** Shows a build's events on standard error: with a bar on a terminal, and as plain lines elsewhere. */
export class Progress {
  private readonly isTerminal = process.stderr.isTTY && process.env.TERM !== "dumb";
  private readonly notices = new Set<string>();
  private bar = "";
  private started = performance.now();
  private lastShown = this.started;

  readonly onEvent = (event: BuildEvent): void => {
    if (event.kind === "diagnostic") this.print(formatDiagnostic(event.diagnostic));
    if (event.kind === "engraving") this.count(event.finished, event.queued);
    if (event.kind === "output" && !event.isUnchanged)
      this.print(`Built ${event.manual} (${event.language}) as ${formats[event.format].name}\n`);
    if (event.kind === "notice" && !this.notices.has(event.message)) {
      this.notices.add(event.message);
      this.print(`partbook: note: ${event.message}\n`);
    }
  };

  restart(): void {
    this.started = performance.now();
  }

  print(text: string): void {
    process.stderr.write(this.bar ? `\r\x1b[K${text}${this.bar}` : text);
  }

  summary({ examples, diagnostics, files }: Omit<BuildResult, "files"> & Partial<BuildResult>): string {
    const states = (["engraved", "cached", "failed", "skipped"] as const).filter(
      (state) => examples[state] || state === "engraved",
    );
    const music = `${counted(examples.total, "example")} (${states.map((state) => `${examples[state].toLocaleString("en")} ${state}`).join(", ")})`;
    const seconds = ((performance.now() - this.started) / 1000).toFixed(1);
    const written = files
      ? `${counted(files.written, "file")} written, ${files.removed ? `${files.removed} removed, ` : ""}`
      : "";
    return `${music}, ${written}${summarizeDiagnostics(diagnostics)}, in ${seconds} s\n`;
  }

  private count(finished: number, queued: number): void {
    const now = performance.now();
    if (finished < queued && now - this.lastShown < (this.isTerminal ? 100 : 5000)) return;
    this.lastShown = now;
    if (!this.isTerminal)
      return void process.stderr.write(`Engraved ${finished} of ${counted(queued, "example")}\n`);
    const filled = Math.floor((barWidth * finished) / queued);
    this.bar =
      finished < queued
        ? `Engraving [${"#".repeat(filled).padEnd(barWidth, "-")}] ${finished}/${queued}`
        : "";
    process.stderr.write(`\r\x1b[K${this.bar}`);
  }
}
