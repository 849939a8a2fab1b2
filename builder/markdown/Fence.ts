import type { Code } from "mdast";
import { wordsIn } from "./attributes.js";

/** What the first line of a fence says. */
export interface Fence {
  /** In lower case; "" if it names none. */
  language: string;
  /** The rest, without its brackets. */
  words: string[];
}

/** Classes with which pandoc asks for something, and that name no language. */
const noLanguage = /^\.(?:number-?lines|line-?anchors|sourceCode|music|listing|ly-.*)$/i;

/** Reads `lilypond quote`, `lilypond[quote]`, `rust,ignore`, `{.lilypond key=value}`, `{lilypond}` and their like. */
export function fenceOf({ lang, meta }: Pick<Code, "lang" | "meta">): Fence {
  const written = `${lang ?? ""} ${meta ?? ""}`.trim();
  const unbracketed = written.replace(
    /^([^\s[{"]*)\s*(?:\[((?:"[^"]*"|[^\]"])*)\]|\{:?((?:"[^"]*"|[^}"])*)\})/,
    "$1 $2$3 ",
  );
  const words = wordsIn(unbracketed);
  const first = /^[^.#][^="]*$/.test(words[0] ?? "") ? 0 : -1;
  const lily = words.findIndex((word) => /^\.(?:lilypond|ly)$/i.test(word));
  const at = [first, lily, words.findIndex((word) => word.startsWith(".") && !noLanguage.test(word))].find(
    (index) => index >= 0,
  );
  const language = at === undefined ? "" : (words.splice(at, 1)[0] as string);
  return { language: language.replace(/^\.|^lang(?:uage)?-/, "").toLowerCase(), words };
}

export function isLilyPond(language: string): boolean {
  return /^(?:lilypond|lily|i?ly)$/.test(language);
}
