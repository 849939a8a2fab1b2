import { isSignificant, type Token, tokenize } from "./lexer.js";

export interface HeaderField {
  value: string;
  /** Where the value starts in the source, after its opening quote. */
  offset: number;
}

const escapes: Record<string, string> = { n: "\n", t: "\t", "\\": "\\", '"': '"', "'": "'" };

/** The value of a string token. A backslash that starts no escape stays, as in LilyPond. */
export function stringValue(token: string): string {
  return token
    .replace(/^"|"$/g, "")
    .replace(/\\([nt\\"'])/g, (_, character: string) => escapes[character] ?? "");
}

export function significantTokens(source: string): Token[] {
  return tokenize(source).filter(isSignificant);
}

function readFields(source: string, bare: boolean): Map<string, HeaderField> {
  const fields = new Map<string, HeaderField>();
  const tokens = significantTokens(source);
  let depth = bare ? 1 : 0;
  tokens.forEach((token, index) => {
    if (token.text === "{" && (depth > 0 || tokens[index - 1]?.text === "\\header")) depth++;
    else if (token.text === "}" && depth > 0) depth--;
    else if (token.text === "=" && depth === 1) {
      const name = tokens[index - 1]?.text;
      const value = tokens[index + (tokens[index + 1]?.text === "#" ? 2 : 1)];
      if (name && value?.kind === "string" && !fields.has(name)) {
        fields.set(name, { value: stringValue(value.text), offset: value.offset + 1 });
      }
    }
  });
  return fields;
}

/** The string fields of a file's `\header` blocks; the first of a name counts. */
export function readHeader(source: string): Map<string, HeaderField> {
  return readFields(source, false);
}

/** The fields of a `.texidoc` file, which is the inside of a `\header` block. */
export function readBareHeader(source: string): Map<string, HeaderField> {
  return readFields(source, true);
}
