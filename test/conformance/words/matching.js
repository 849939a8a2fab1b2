// Finds passages in a text that has other line breaks, hyphens and furniture, such as a PDF's.

/** These have no spaces between words, or no order that pdftotext keeps: each letter is a word. */
const single =
  "\\u{1d400}-\\u{1d7ff}\\u210e\\p{Script=Han}\\p{Script=Hiragana}\\p{Script=Katakana}ー\\p{Script=Hebrew}\\p{Script=Arabic}";
const word = new RegExp(`(?=[\\p{L}\\p{N}])[${single}]|(?:(?![${single}])\\p{L}\\p{M}*)+|\\p{N}+`, "gu");
/** So many letters that stand only once on both sides are the same place. */
const anchorLength = 24;
/** Long runs choose first. A footnote may be a page from its mark, but a short word must be beside its neighbours. */
const rounds = [
  { letters: 60, reach: 5000 },
  { letters: 20, reach: 0 },
  { letters: 8, reach: 0 },
  { letters: 20, reach: 5000 },
  { letters: 1, reach: 0 },
  { letters: 8, reach: 5000 },
  { letters: 1, reach: 200 },
];

/** Each word and number as `shown`, with its `letters` free of case, accents and fonts. */
export function wordsOf(text) {
  return [...text.matchAll(word)]
    .map(({ 0: shown, index }) => ({
      shown,
      index,
      // pdftotext gives a letter twice if it is drawn as two glyphs, one being its accent.
      letters: shown
        .replace(/(\p{L}\p{M}+)\1+/gu, "$1")
        .normalize("NFKD")
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]|\p{Lm}/gu, ""),
    }))
    .filter(({ letters }) => letters);
}

/** The words' letters in one string, and the word that starts at each offset. */
function joined(words) {
  const starts = new Map();
  let letters = "";
  for (const [index, one] of words.entries()) {
    starts.set(letters.length, index);
    letters += one.letters;
  }
  return { letters, starts };
}

/** Where each run of letters starts; -1 for one that stands twice. */
function uniqueRuns({ letters, starts }) {
  const runs = new Map();
  for (const at of starts.keys()) {
    const run = letters.slice(at, at + anchorLength);
    runs.set(run, runs.has(run) ? -1 : at);
  }
  return runs;
}

/** The most pairs whose second numbers rise. The others are likely to be alike by chance. */
function rising(pairs) {
  const ends = [];
  for (const pair of pairs) {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle].pair[1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    ends[low] = { pair, before: ends[low - 1] };
  }
  const chosen = [];
  for (let end = ends.at(-1); end; end = end.before) chosen.push(end.pair);
  return chosen.reverse();
}

/**
 * For each of the `wanted` words, the index of the word of `given` that it starts in; -1 if it is missing.
 * No letter is found twice, so a lost sentence is not made up for by an equal one.
 * Words with the same `passage` belong together.
 */
export function findWords(wanted, given) {
  const [needles, text] = [joined(wanted), joined(given)];
  const isTaken = new Uint8Array(text.letters.length + 1);
  const places = new Int32Array(wanted.length).fill(-1);
  const fits = (letters, at) =>
    at >= 0 && text.letters.startsWith(letters, at) && !isTaken.subarray(at, at + letters.length).includes(1);
  const isOpen = (index, { passage }) => places[index] < 0 && wanted[index].passage === passage;
  const isEdge = (at) => at === text.letters.length || text.starts.has(at);

  /** Takes the word `first` at `start`, and the words on both sides for as long as they go on alike. */
  function takeRun(first, start) {
    const endOf = (index, at) => at + wanted[index].letters.length;
    const goesOn = (index, at) => isOpen(index, wanted[first]) && fits(wanted[index].letters, at);
    if (!goesOn(first, start)) return;
    let [low, at] = [first, start];
    while (low > 0 && goesOn(low - 1, at - wanted[low - 1].letters.length))
      at -= wanted[--low].letters.length;
    const run = [];
    for (let index = low; goesOn(index, at); at = endOf(index++, at)) run.push([index, at]);
    // A word must not be the mere start or end of another, but a number may have a footnote's mark after it.
    const isWord = ([index]) => /^\p{L}+$/u.test(wanted[index].letters);
    while (run.length && isWord(run.at(-1)) && !isEdge(endOf(...run.at(-1)))) run.pop();
    while (run.length && isWord(run[0]) && !isEdge(run[0][1])) run.shift();
    for (const [index, own] of run) {
      places[index] = own;
      isTaken.fill(1, own, endOf(index, own));
    }
  }

  function search(first, { letters: least, reach }, before, after) {
    let run = "";
    for (let index = first; run.length < least && isOpen(index, wanted[first]); index++)
      run += wanted[index].letters;
    if (run.length < least) return;
    const [low, high] = [Math.max(0, Math.min(before, after) - reach), Math.max(before, after) + reach];
    const window = text.letters.slice(low, high + run.length);
    for (const from of [before - low, 0])
      for (let at = window.indexOf(run, from); at >= 0; at = window.indexOf(run, at + 1)) {
        const isWhole = run.length >= 8 || (isEdge(low + at) && isEdge(low + at + run.length));
        if (isWhole && fits(run, low + at)) takeRun(first, low + at);
        if (places[first] >= 0) return;
      }
  }

  /** Between the nearest words that are found. If one is in a footnote further on, only that of the word's own passage counts. */
  function bounds(index, last, next) {
    const [before, after] = [places[last] ?? 0, places[next] ?? text.letters.length];
    const isOwn = (other) => wanted[other]?.passage === wanted[index].passage;
    if (before <= after || isOwn(last) || !isOwn(next)) return [before, after];
    const between = wanted.slice(index, next).reduce((sum, { letters }) => sum + letters.length, 0);
    return [Math.max(0, after - between - anchorLength), after];
  }

  const theirs = uniqueRuns(text);
  const anchors = [...uniqueRuns(needles)]
    .filter(([run, own]) => own >= 0 && theirs.get(run) >= 0)
    .map(([run, own]) => [needles.starts.get(own), theirs.get(run)]);
  for (const anchor of rising(anchors)) takeRun(...anchor);
  for (const round of rounds) {
    let [last, next] = [-1, 0];
    for (let index = 0; index < wanted.length; index++) {
      while (next < wanted.length && (next <= index || places[next] < 0)) next++;
      if (places[index] < 0) search(index, round, ...bounds(index, last, next));
      if (places[index] >= 0) last = index;
    }
  }
  // What is left may have moved far, as a notice does to the title page.
  for (const anchor of anchors) takeRun(...anchor);
  return Array.from(places, (at) => {
    while (at > 0 && !text.starts.has(at)) at--;
    return text.starts.get(at) ?? -1;
  });
}
