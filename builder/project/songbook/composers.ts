import type { Fields } from "../../../engine/source/contents.js";

const lifeOrYear = /\s*\([^)]*\d[^)]*\)|,?\s+(?:(?:ca?|b|d|fl)\.\s*)?\d{3,4}\b.*$|,\s*\d.*$/g;
const role = /^(?:[\p{L} &]{1,25}:|attr\.(?: to)?|(?:music |composed )?by )\s*/iu;
const givenName = /^(?:\p{Lu}[\p{L}\p{M}.'’-]*|v[ao]n|de[lnr]?|d[aiu]|l[ae]|zu)$/u;
const noPerson =
  /^(?:trad|anon|arr|from|after)\b|^(?:traditional|anonymous)|\b(?:melody|tune|carol|song|hymn|psalter|chant|spiritual|air)$/i;

/** As an index has it: without dates, and a person's last name first. The field `indexcomposer` is taken as it is. */
export function composerOf(fields: Fields): string | undefined {
  const written = fields.get("composer");
  if (fields.has("indexcomposer") || !written) return fields.get("indexcomposer");
  const name = written.replace(role, "").replace(lifeOrYear, "").replace(/,\s*$/, "").trim() || written;
  const given = name.replace(/\.(?=\p{Lu}\p{Ll})/gu, ". ").split(" ");
  const last = given.pop() ?? "";
  const isPerson =
    given.length > 0 &&
    given.length < 5 &&
    given.every((word) => givenName.test(word)) &&
    /^\p{Lu}[\p{L}\p{M}'’-]*\p{Ll}$/u.test(last) &&
    !noPerson.test(name);
  return isPerson ? `${last}, ${given.join(" ")}` : name;
}
