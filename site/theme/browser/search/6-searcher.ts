/** In characters. Each word costs a pass over the vocabulary, and a pasted page must not stop the browser. */
const longestQuery = 200;

/** The query with each word that the manuals lack corrected, or left out. What stands in quotes stays. */
function correctedQuery(query: string, vocabulary: Vocabulary): string {
  return query
    .replace(/(["“„«「][^"“”»」]*["“”»」]?)|[\p{L}\p{N}\p{M}]+/gu, (run, quoted) => {
      if (quoted) return run;
      const [word, ...more] = wordsIn(run);
      const corrected = word && more.length === 0 ? vocabulary.corrected(word) : word;
      return corrected === word ? run : (corrected ?? "");
    })
    .replace(/ {2,}/g, " ")
    .trim();
}

/** The vocabulary has no accents, so a corrected word takes them from a section that has it. */
async function spelledAsIn(section: Section, query: string, files: IndexFiles): Promise<string> {
  const phrases = [section.title, ...section.entries].map(({ text }) => text);
  const runs = [...phrases, await files.text(section)].join(" ").toLowerCase().match(letterRuns) ?? [];
  return query.replace(letterRuns, (word) => runs.find((run) => folded(run) === word) ?? word);
}

function createSearcher(indexes: readonly SearchIndex[], load: ScriptLoader): Searcher {
  const files = new IndexFiles(load);
  const loaded = new Map<SearchIndex, Manual>();
  let vocabulary: Vocabulary | undefined;
  const loadManuals = async (): Promise<Manual[]> => {
    await Promise.all(
      indexes.map(async (index) => {
        const terms = await files.terms(index);
        if (!terms || loaded.has(index)) return;
        loaded.set(index, new Manual(index, ...terms));
        vocabulary = undefined;
      }),
    );
    return indexes.flatMap((index) => loaded.get(index) ?? []);
  };
  loadManuals();

  return async (typed, only) => {
    const manuals = await loadManuals();
    // It is that of all manuals, so that a word which the chosen one lacks is not taken for a typo.
    vocabulary ??= new Vocabulary(manuals);
    const query = correctedQuery(typed.slice(0, longestQuery), vocabulary);
    const terms = termsOf(query, manuals, vocabulary);
    const sections = manuals
      .flatMap((manual) => manual.sections)
      .filter(({ index }) => !only || index.manual === only);
    const matches = query ? bestMatches(sections, query, terms) : [];
    const hits = matches.map((match): Hit => {
      const { index, url, title } = match.section;
      return { index, url, title: title.text, excerpt: () => excerptOf(match, terms, files) };
    });
    const isChanged = wordsIn(query).join() !== wordsIn(typed).join();
    const instead = isChanged && matches[0] ? await spelledAsIn(matches[0].section, query, files) : undefined;
    return { hits, instead, isWhole: manuals.length === indexes.length };
  };
}

Object.assign(window, { partbookSearcher: createSearcher });
