/** Replaces the characters `from` to `to` of the file's text as `readText` gives it. */
export interface Edit {
  from: number;
  to: number;
  text: string;
}

/** What a command wants to do to one source file. */
export interface Revision {
  path: string;
  /** The text that the edits were made for; undefined for a new file. */
  before: string | undefined;
  edits: readonly Edit[];
  /** That of its manual, if that declares one. */
  encoding?: string;
  /** The file is to go, after the others have been written. */
  isRemoved?: boolean;
}

export function newFile(path: string, text: string): Revision {
  return { path, before: undefined, edits: [{ from: 0, to: 0, text }] };
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  return edits
    .toSorted((a, b) => b.from - a.from)
    .reduce((result, edit) => result.slice(0, edit.from) + edit.text + result.slice(edit.to), text);
}

export function declaredEncoding(text: string): string | undefined {
  return /^@documentencoding[ \t]+([\w-]+)/m.exec(text)?.[1];
}
