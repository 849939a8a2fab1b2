import type { Place } from "../../document/tree.js";

/** Text that knows where each of its characters was written. */
export interface Source {
  readonly text: string;
  locate(offset: number): Place;
}

export class FileSource implements Source {
  private readonly lineStarts = [0];
  /** The line last asked for; reading mostly moves a little forward from there. */
  private line = 0;

  constructor(
    private readonly file: string,
    readonly text: string,
  ) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.lineStarts.push(at + 1);
  }

  locate(offset: number): Place {
    const starts = this.lineStarts;
    while (offset < (starts[this.line] ?? 0)) this.line--;
    while (offset >= (starts[this.line + 1] ?? Infinity)) this.line++;
    return { file: this.file, line: this.line + 1, column: offset - (starts[this.line] ?? 0) + 1 };
  }
}

/** Text that was made up, such as a macro's body, and is blamed on one place. */
export function fixedSource(text: string, place: Place): Source {
  return { text, locate: () => place };
}

export function sliceSource(source: Source, from: number, to: number): Source {
  return { text: source.text.slice(from, to), locate: (offset) => source.locate(from + offset) };
}

export function trimSource(source: Source): Source {
  const from = source.text.length - source.text.trimStart().length;
  const trimmed = source.text.trimEnd();
  // A space after an at sign is a command.
  const to = trimmed.length + ((/@*$/.exec(trimmed.slice(-100))?.[0].length ?? 0) % 2);
  return sliceSource(source, from, Math.max(from, to));
}

export function joinSources(parts: readonly Source[], fallback: Place): Source {
  if (parts.length === 1) return parts[0] as Source;
  return {
    text: parts.map(({ text }) => text).join(""),
    locate(offset) {
      let rest = offset;
      for (const part of parts) {
        if (rest < part.text.length || part === parts.at(-1)) return part.locate(rest);
        rest -= part.text.length;
      }
      return fallback;
    },
  };
}
