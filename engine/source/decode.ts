import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export interface DecodedText {
  /** Lines end in `\n`, and there is no byte-order mark. */
  text: string;
  encoding: string;
  /** The first line with bytes that the encoding does not have. */
  badLine?: number;
}

function encodingOf(bytes: Buffer, fallback: string): string {
  const mark = bytes.toString("hex", 0, 4);
  if (mark === "fffe0000") return "utf-32le";
  if (mark === "0000feff") return "utf-32be";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero byte of each ASCII character.
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0) return "utf-16be";
  // ISO-2022 has no byte above 127, and shifts with an escape.
  const isUnicode = isUtf8(bytes);
  if (isUnicode && !bytes.includes("\x1b$")) return "utf-8";
  const declared = /^@documentencoding[ \t]+([\w-]+)/m.exec(bytes.toString("latin1"))?.[1] ?? fallback;
  return isUnicode && !/2022/.test(declared) ? "utf-8" : declared;
}

function iconv(): typeof import("iconv-lite") {
  return createRequire(import.meta.url)("iconv-lite");
}

/** An encoding's usual name; UTF-8 for one that is not known. */
function usualName(label: string): string {
  try {
    return /^utf-32[lb]e$/.test(label) ? label : new TextDecoder(label).encoding;
  } catch {
    return iconv().encodingExists(label) ? label.toLowerCase() : "utf-8";
  }
}

/** Node.js 20 takes windows-1252 for Latin-1, and its other tables depend on how it was built. */
function decode(bytes: Buffer, encoding: string): string {
  if (!/^utf-(?:8|16)/.test(encoding) && iconv().encodingExists(encoding))
    return iconv().decode(bytes, encoding);
  return new TextDecoder(encoding).decode(bytes);
}

/**
 * The one place where a source file's bytes become text. `fallback` is the manual's encoding, for a file
 * that is no Unicode and declares nothing itself.
 */
export function decodeText(bytes: Buffer, fallback = "utf-8"): DecodedText {
  const encoding = usualName(encodingOf(bytes, fallback));
  const decoded = decode(bytes, encoding);
  const text = decoded.includes("\r") ? decoded.replace(/\r\n?/g, "\n") : decoded;
  const bad = encoding === "utf-8" && isUtf8(bytes) ? -1 : text.indexOf("\uFFFD");
  return bad < 0 ? { text, encoding } : { text, encoding, badLine: text.slice(0, bad).split("\n").length };
}

export function readText(path: string): DecodedText {
  return decodeText(readFileSync(path));
}

/** What to say at a file's `badLine`. Only Texinfo has a way to name an encoding. */
export function encodingFault(path: string, encoding: string): string {
  const cure = /\.(?:i?te(?:ly|xi)|texinfo|txi)$/i.test(path)
    ? ", or name its encoding with @documentencoding"
    : ', with your editor or with a command such as "iconv -f windows-1252 -t utf-8"';
  return `this line has bytes that are not ${encoding.toUpperCase()}; save the file as UTF-8${cure}`;
}
