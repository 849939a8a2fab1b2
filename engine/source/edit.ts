import { chmodSync, readFileSync, realpathSync, statSync } from "node:fs";
import iconv from "iconv-lite";
import { writeAtomically } from "../cache/files.js";
import { decodeText } from "./decode.js";

/** Replaces the characters `from` to `to` of the file's text as `readText` gives it. */
export interface Edit {
  from: number;
  to: number;
  text: string;
}

/** Changes a user's file and keeps every other byte: its encoding, byte-order mark and line endings. */
export function editFile(path: string, edits: readonly Edit[]): void {
  const bytes = readFileSync(path);
  const { encoding, badLine } = decodeText(bytes);
  // Bytes that are no UTF-8 survive as Latin-1 would, but then characters no longer count the same.
  if (badLine)
    throw Object.assign(
      new Error(`${path}:${badLine}: this line has bytes that are not ${encoding.toUpperCase()}`),
      { code: "EILSEQ" },
    );
  const raw = iconv.decode(bytes, encoding, { stripBOM: false });
  const lineEnd = /\r\n?|\n/.exec(raw)?.[0] ?? "\n";
  const byteOffset = (offset: number): number => {
    let at = raw.startsWith("\uFEFF") ? 1 : 0;
    for (let count = 0; count < offset; count++) at += raw.startsWith("\r\n", at) ? 2 : 1;
    return iconv.encode(raw.slice(0, at), encoding).length;
  };
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (const { from, to, text } of edits.toSorted((a, b) => a.from - b.from)) {
    parts.push(
      bytes.subarray(copied, byteOffset(from)),
      iconv.encode(text.replaceAll("\n", lineEnd), encoding),
    );
    copied = byteOffset(to);
  }
  const real = realpathSync(path);
  const { mode } = statSync(real);
  writeAtomically(real, Buffer.concat([...parts, bytes.subarray(copied)]));
  chmodSync(real, mode);
}
