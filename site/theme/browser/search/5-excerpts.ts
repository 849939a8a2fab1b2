/** In characters. */
const excerptLength = 150;
const excerptLead = 35;
const mostEntries = 4;
const letterRuns = /[\p{L}\p{N}\p{M}]+/gu;

interface Mark {
  start: number;
  end: number;
  term: Term;
}

/** Where the text has the query's words. */
function marksIn(text: string, terms: readonly Term[]): Mark[] {
  const marks: Mark[] = [];
  for (const { 0: run, index } of text.matchAll(letterRuns)) {
    const [own, plain] = [wordsIn(run), folded(run)];
    let from = 0;
    for (const word of own) {
      const at = plain.indexOf(word, from);
      from = at + 1;
      const term = terms.find(({ forms }) => forms.has(word));
      // Folding may change a length, and then only the whole run can be marked.
      const [start, length] = plain.length === run.length ? [index + at, word.length] : [index, run.length];
      if (term) marks.push({ start, end: start + length, term });
    }
  }
  return marks;
}

/** The text between two places, with the marked parts at the odd places. */
function markedParts(text: string, marks: readonly Mark[], from = 0, to = text.length): string[] {
  const cuts = [from];
  for (const { start, end } of marks) {
    if (start < from || end > to) continue;
    if (cuts.length > 1 && start <= Number(cuts.at(-1))) cuts[cuts.length - 1] = end;
    else cuts.push(start, end);
  }
  return cuts.map((cut, place) => text.slice(cut, cuts[place + 1] ?? to));
}

/** The passage that has most of the query. */
function passageOf(text: string, terms: readonly Term[]): string[] {
  const marks = marksIn(text, terms);
  const scale = isDense(text.slice(marks[0]?.start)) ? 0.5 : 1;
  const [length, lead] = [Math.round(excerptLength * scale), Math.round(excerptLead * scale)];
  let [most, anchor] = [0, 0];
  for (const [place, { start }] of marks.entries()) {
    const near = marks.slice(place, place + 20).filter(({ end }) => end <= start + length - lead);
    const weight = [...new Set(near.map(({ term }) => term))].reduce((sum, term) => sum + term.weight, 0);
    if (weight > most + 1e-9) [most, anchor] = [weight, start];
  }
  // Cuts at a space if one is near, and never within a character.
  const cutAt = (place: number): number => {
    if (place <= 0 || place >= text.length) return Math.max(0, Math.min(place, text.length));
    const space = text.slice(place, place + 20).indexOf(" ");
    return place + (space < 0 ? Number(/[\udc00-\udfff]/.test(text.charAt(place))) : space);
  };
  const from = cutAt(anchor - lead);
  const to = cutAt(from + length);
  const parts = markedParts(text, marks, from, to);
  if (from > 0) parts[0] = `…${parts[0]}`;
  if (to < text.length) parts[parts.length - 1] += " …";
  return parts;
}

/** The index entries that led to a hit, unless a passage of its text has more of the query. */
async function excerptOf(
  { section, entries }: Match,
  terms: readonly Term[],
  files: IndexFiles,
): Promise<string[]> {
  const listed = entries
    .slice(0, mostEntries)
    .map(({ text }) => text)
    .join(" · ");
  const marks = marksIn(listed, terms);
  const textHasMore = terms.some(
    (term) => term.uses.has(section) && !marks.some((mark) => mark.term === term),
  );
  return !listed || textHasMore ? passageOf(await files.text(section), terms) : markedParts(listed, marks);
}
