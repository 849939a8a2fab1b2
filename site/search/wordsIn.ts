/** The browser's search script holds this file too, so it may import nothing. */

/** Without case, and without accents where those are optional to a reader: not so the marks of kana or Devanagari. */
export function folded(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .toLowerCase();
}

/** A script that has no spaces gives each two neighbouring characters, which needs no dictionary. */
export function wordsIn(text: string): string[] {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const unspaced = /([\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}]+)/u;
  return (folded(text).match(/[\p{L}\p{N}\p{M}]+/gu) ?? []).flatMap((run) =>
    run.split(unspaced).flatMap((part, place) => {
      const letters = [...part];
      if (place % 2 === 0 || letters.length === 1) return part || [];
      return letters.slice(1).map((letter, before) => letters[before] + letter);
    }),
  );
}
