import { runsFromRight } from "../../engine/drawing/direction.js";
import type { Report } from "./diagnostics.js";
import type { Root } from "./tree.js";
import { plainText } from "./visit.js";
import { languageTag } from "./words.js";

/** The codes of ISO 15924 for the scripts in use that run from the right. */
const scripts =
  /^(?:Adlm|Arab|Aran|Armi|Avst|Gara|Hebr|Hung|Mand|Mend|Nkoo|Phnx|Rohg|Samr|Syr[cejn]|Thaa|Yezi)$/;

const known = new Map<string, boolean>();

/** Goes by the script that the tag names, or else by the language's usual one: `az-Arab` is, and `ar-Latn` is not. */
export function isRightToLeft(language: string): boolean {
  const is =
    known.get(language) ?? scripts.test(new Intl.Locale(languageTag(language)).maximize().script ?? "");
  known.set(language, is);
  return is;
}

/** For the root of a page. Left to right goes without saying. */
export function languageAttributes(language: string): { lang: string; dir?: "rtl" } {
  return { lang: languageTag(language), dir: isRightToLeft(language) ? "rtl" : undefined };
}

/** The script alone does not tell the language, so a manual whose headings read from the right is asked for it. */
export function checkDirection({ data, children }: Root, usualLanguage: string, report: Report): void {
  if (data.language) return;
  const headings = children.filter((node) => node.type === "section");
  const [first, ...rest] = headings.filter((heading) => runsFromRight(plainText(heading.children)));
  if (first && 2 * (rest.length + 1) > headings.length && !isRightToLeft(usualLanguage))
    report(
      "warning",
      first.position.start,
      `this manual is set from the left, since its language counts as "${usualLanguage}"; name its own with "lang" in front matter, @documentlanguage, or "sourceLanguage" in partbook.json`,
    );
}
