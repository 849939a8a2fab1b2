/** The one way in which a command writes among the sources: all of its files, or none. */
import { isAscii } from "node:buffer";
import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import iconv from "iconv-lite";
import { isFolder } from "../../builder/project/findProject.js";
import { decodeText, encodingFault } from "../../engine/source/decode.js";
import { applyEdits, declaredEncoding, type Revision } from "../../engine/source/edit.js";
import { isWithin } from "../../engine/source/searchPath.js";
import type { Diagnostic } from "../options.js";
import { Folder } from "./Folder.js";
import { realPlace } from "./links.js";

class Refusal extends Error {
  constructor(
    message: string,
    readonly line = 1,
  ) {
    super(message);
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where the file really is. A link may lead to another place in the project, but not out of it. */
function placeOf({ path, before }: Revision, root: string): string {
  const real = realPlace(path);
  if (isWithin(path, root) && !isWithin(real, realPlace(root)))
    throw new Refusal(`a link leads out of the project, to ${real}`);
  if (before === undefined && existsSync(real)) throw new Refusal("it exists already");
  let folder = dirname(real);
  while (!existsSync(folder)) folder = dirname(folder);
  if (!isFolder(folder)) throw new Refusal(`${folder} is no folder`);
  if (!isWritable(folder) || (before !== undefined && !isWritable(real)))
    throw new Refusal("it is read-only");
  return real;
}

function encoded(text: string, encoding: string, line: number): Buffer {
  const survives = (character: string): boolean =>
    iconv.decode(iconv.encode(character, encoding), encoding, { stripBOM: false }) === character;
  if (text.includes("\uFFFD"))
    throw new Refusal("the new text comes from a file that could not be decoded", line);
  const lost = [...new Set(text)].filter((character) => !survives(character));
  if (lost.length > 0)
    throw new Refusal(
      `${encoding.toUpperCase()} has no ${lost.map((one) => `"${one}"`).join(", ")}; save the file as UTF-8`,
      line,
    );
  return iconv.encode(text, encoding);
}

/** Keeps every other byte: the file's encoding, byte-order mark and line endings. */
function revised({ path, before, edits, encoding: ofManual }: Revision): Buffer {
  const bytes = before === undefined ? Buffer.alloc(0) : readFileSync(path);
  const { text, encoding, badLine } = decodeText(bytes, ofManual);
  if (badLine) throw new Refusal(encodingFault(path, encoding), badLine);
  if (text !== (before ?? "")) throw new Refusal("it has changed since it was read");
  const canWrite: (name: string) => boolean = iconv.encodingExists;
  if (!canWrite(encoding)) throw new Refusal(`Partbook cannot write ${encoding.toUpperCase()}`);
  // A file that is all ASCII so far looks like UTF-8, but other programs go by what it declares.
  const isUnicode = encoding.startsWith("utf") && !(encoding === "utf-8" && isAscii(bytes));
  const declared = isUnicode ? undefined : (declaredEncoding(text) ?? ofManual);
  const target = declared && canWrite(declared) ? declared : encoding;

  const raw = iconv.decode(bytes, encoding, { stripBOM: false });
  const lineEnd = /\r\n?|\n/.exec(raw)?.[0] ?? "\n";
  const byteOffset = (offset: number): number => {
    let at = raw.startsWith("\uFEFF") ? 1 : 0;
    for (let count = 0; count < offset; count++) at += raw.startsWith("\r\n", at) ? 2 : 1;
    return iconv.encode(raw.slice(0, at), encoding).length;
  };
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.from - b.from)) {
    const inserted = encoded(edit.text.replaceAll("\n", lineEnd), target, lineAt(text, edit.from));
    parts.push(bytes.subarray(copied, byteOffset(edit.from)), inserted);
    copied = byteOffset(edit.to);
  }
  const result = Buffer.concat([...parts, bytes.subarray(copied)]);
  if (decodeText(result, ofManual).text !== applyEdits(text, edits))
    throw new Refusal("it would not read back as it was written; save it as UTF-8");
  return result;
}

/** Returns the errors. If there is any, nothing has been changed. */
export function reviseSources(root: string, revisions: readonly Revision[], dryRun = false): Diagnostic[] {
  const results = new Map<string, Buffer>();
  const errors: Diagnostic[] = [];
  for (const revision of revisions) {
    try {
      const [place, bytes] = [placeOf(revision, root), revised(revision)];
      if (results.get(place)?.equals(bytes) === false)
        throw new Refusal(`it is also ${place}, which needs another change`);
      if (!revision.isRemoved) results.set(place, bytes);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const message = `cannot write this file, so none was changed: ${error.message}`;
      errors.push({ severity: "error", file: revision.path, line: error.line, column: 1, message });
    }
  }
  if (errors.length > 0 || dryRun) return errors;
  Folder.replace(results);
  for (const { path, isRemoved } of revisions)
    if (isRemoved) new Folder(dirname(path)).remove(basename(path));
  return errors;
}
