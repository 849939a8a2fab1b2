export interface LogMessage {
  severity: "error" | "warning";
  text: string;
  /** The included file that it is about, by its name on the search path; absent for the example itself. */
  file?: string;
  line?: number;
  column?: number;
}

const mostMessages = 20;
const longestText = 500;
const heading = /^(?:(.+?):(\d+):(?:(\d+):)? )?(warning|error|fatal error|programming error): (.*)$/;

/** These only repeat that something failed, or ask for what a manual's examples need not have. */
const noise =
  /^(?:failed files|no \\version statement|errors found, ignoring music|compilation failed and \\version)/;

/** LilyPond counts a tab up to the next multiple of eight. */
export function characterColumn(column: number, line: string): number {
  let [width, count] = [1, 1];
  for (const character of line) {
    if (width >= column) break;
    width += character === "\t" ? 8 - ((width - 1) % 8) : 1;
    count++;
  }
  return count;
}

/**
 * Reads LilyPond's standard error, with columns as it counts them. `nameOf` gives a path's name on the search path, "" for the
 * example itself, and undefined for LilyPond's own files.
 */
export function readLog(log: string, nameOf: (path: string) => string | undefined): LogMessage[] {
  const messages = new Map<string, LogMessage>();
  const lines = log.split("\n");
  lines.forEach((line, index) => {
    const [, path, lineNumber, column, kind, said] = heading.exec(line) ?? [];
    if (said === undefined || noise.test(said)) return;
    const severity = kind === "error" || kind === "fatal error" ? "error" : "warning";
    if (messages.size >= (severity === "error" ? 2 : 1) * mostMessages) return;
    // After a position come the source line's two halves, and then what Guile has to say.
    const detail = said.startsWith("Guile signaled") ? lines[index + 3] : undefined;
    const text = `${kind === "programming error" ? `${kind}: ` : ""}${said}${detail ? `: ${detail}` : ""}`;
    const message: LogMessage = { severity, text: text.slice(0, longestText) };
    const name = path === undefined ? undefined : nameOf(path);
    if (name !== undefined) {
      if (name) message.file = name;
      message.line = Number(lineNumber);
      message.column = Number(column ?? 1);
    }
    messages.set(JSON.stringify(message), message);
  });
  // LilyPond takes this for the end of the Scheme expression, and goes on.
  if (log.includes("GC Warning: Out of Memory"))
    messages.set("memory", {
      severity: "error",
      text: "Guile signaled that it is out of memory; PARTBOOK_MEMORY sets the limit",
    });
  return [...messages.values()];
}
