import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";

export interface DecodedText {
  /** Lines end in `\n`, and there is no byte-order mark. */
  text: string;
  encoding: string;
  /** The first line with bytes that the encoding does not have. */
  badLine?: number;
}

function encodingOf(bytes: Buffer, fallback: string): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero byte of each ASCII character.
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[3] === 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0) return "utf-16be";
  if (isUtf8(bytes)) return "utf-8";
  return /^@documentencoding[ \t]+([\w-]+)/m.exec(bytes.toString("latin1"))?.[1] ?? fallback;
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding);
  } catch {
    return new TextDecoder();
  }
}

/**
 * The one place where a source file's bytes become text. `fallback` is the manual's encoding, for a file
 * that is no Unicode and declares nothing itself.
 */
export function decodeText(bytes: Buffer, fallback = "utf-8"): DecodedText {
  const decoder = decoderFor(encodingOf(bytes, fallback));
  const { encoding } = decoder;
  const decoded = decoder.decode(bytes);
  const text = decoded.includes("\r") ? decoded.replace(/\r\n?/g, "\n") : decoded;
  const bad = encoding === "utf-8" && isUtf8(bytes) ? -1 : text.indexOf("\uFFFD");
  return bad < 0 ? { text, encoding } : { text, encoding, badLine: text.slice(0, bad).split("\n").length };
}

export function readText(path: string): DecodedText {
  return decodeText(readFileSync(path));
}
