/** One manual in one language, as the build lists it. */
interface SearchIndex {
  manual: string;
  language: string;
  title: string;
  isOriginal: boolean;
  folder: string;
  /** Where the URLs in it start. */
  pages: string;
}

interface Hit {
  index: SearchIndex;
  url: string;
  title: string;
  /** Text, with the matches at the odd places. */
  excerpt(): Promise<string[]>;
}

interface Answer {
  hits: Hit[];
  /** What was searched for, if the manuals lack a word of the query. */
  instead?: string;
  /** Whether every manual's index has arrived. */
  isWhole: boolean;
}

/** `manual` is the only one to look in, if it is not empty. */
type Searcher = (query: string, manual: string) => Promise<Answer>;

declare const partbookIndexes: SearchIndex[] | undefined;
/** The scripts of the folder `search` define it. */
declare const partbookSearcher: (indexes: readonly SearchIndex[], load: ScriptLoader) => Searcher;

/** The reader's language, and the original of each manual that lacks it. */
function indexesFor(language: string): SearchIndex[] {
  const all = typeof partbookIndexes === "undefined" ? [] : partbookIndexes;
  const isOwn = (index: SearchIndex): boolean => index.language.replace("_", "-") === language;
  return all.filter(
    (index) =>
      isOwn(index) ||
      (index.isOriginal && !all.some((other) => other.manual === index.manual && isOwn(other))),
  );
}

/** Starts to load what the search needs. What fails to arrive is asked for again with the next query. */
function searcherFor(indexes: readonly SearchIndex[]): Searcher {
  const open = async (): Promise<Searcher | undefined> =>
    (await loadScript("theme/search.js")) ? partbookSearcher(indexes, loadScript) : undefined;
  let opening = open();
  return async (query, manual) => {
    opening = opening.then((searcher) => searcher ?? open());
    return (await opening)?.(query, manual) ?? { hits: [], isWhole: false };
  };
}
