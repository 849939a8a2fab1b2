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
  excerpt: string[];
  score: number;
}

type SectionTerms = [url: string, title: string, entries: string[]];

interface Pagefind {
  search(query: string): Promise<{
    results: {
      score: number;
      data(): Promise<{ raw_url: string; excerpt: string; meta: { title: string } }>;
    }[];
  }>;
}

declare const partbookIndexes: SearchIndex[] | undefined;

const mostHits = 20;
const mostTermHits = 8;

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

const termsByFolder = new Map<string, Promise<SectionTerms[]>>();
const termsArriving = new Map<string, (terms: SectionTerms[]) => void>();
Object.assign(window, {
  partbookTerms: (folder: string, terms: SectionTerms[]) => termsArriving.get(folder)?.(terms),
});

/** They come as a script, which also loads from file://. */
function termsOf({ folder }: SearchIndex): Promise<SectionTerms[]> {
  const terms =
    termsByFolder.get(folder) ??
    new Promise<SectionTerms[]>((done) => {
      termsArriving.set(folder, done);
      const script = element("script", { src: new URL(`${folder}/terms.js`, siteRoot).href });
      script.addEventListener("error", () => done([]));
      document.head.append(script);
    });
  termsByFolder.set(folder, terms);
  return terms;
}

function folded(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/[\\@]/g, "").trim();
}

function closeness(text: string, query: string): number {
  const own = folded(text);
  if (own === query || own === `${query}s`) return 100;
  if (own.startsWith(query)) return 50;
  return own.includes(/^[!-~]/.test(query) ? ` ${query}` : query) ? 25 : 0;
}

/** The section that defines a thing has it in its title, or has many entries about it. */
async function termHits(index: SearchIndex, typed: string): Promise<Hit[]> {
  const query = folded(typed);
  return (await termsOf(index)).flatMap(([url, title, entries]) => {
    const matches = entries
      .map((entry) => [entry, closeness(entry, query) + Number(entry === typed) * 10] as const)
      .filter(([, score]) => score > 0)
      .sort((a, b) => b[1] - a[1]);
    const inTitle = closeness(title, query);
    if (matches.length === 0 && inTitle < 50) return [];
    const score =
      (matches[0]?.[1] ?? 0) +
      0.6 * inTitle +
      3 * Math.min(8, matches.length) +
      (index.manual === document.body.dataset.manual ? 8 : 0);
    return [
      {
        index,
        url,
        title,
        score,
        excerpt: matches.slice(0, 4).flatMap(([entry], place) => [place ? " · " : "", entry]),
      },
    ];
  });
}

const pagefinds = new Map<string, Promise<Pagefind | undefined>>();

async function openPagefind({ folder }: SearchIndex): Promise<Pagefind | undefined> {
  if (location.protocol === "file:") return undefined;
  const basePath = new URL(`${folder}/`, siteRoot).href;
  const pagefind = await import(`${basePath}pagefind.js`);
  await pagefind.options({ basePath, excerptLength: 22, noWorker: true });
  return pagefind;
}

async function textHits(indexes: readonly SearchIndex[], query: string): Promise<Hit[]> {
  const found = await Promise.all(
    indexes.map(async (index) => {
      if (!pagefinds.has(index.folder))
        pagefinds.set(
          index.folder,
          openPagefind(index).catch(() => undefined),
        );
      const answer = await (await pagefinds.get(index.folder))?.search(query).catch(() => undefined);
      const weight = index.manual === document.body.dataset.manual ? 1.5 : 1;
      return (
        answer?.results
          .slice(0, mostHits)
          .map((result) => ({ index, result, score: result.score * weight })) ?? []
      );
    }),
  );
  const best = found
    .flat()
    .sort((a, b) => b.score - a.score)
    .slice(0, mostHits);
  return Promise.all(
    best.map(async ({ index, result, score }) => {
      const { raw_url: url, excerpt, meta } = await result.data();
      // The excerpt is a manual's text, in which only the marks are markup.
      return {
        index,
        url,
        title: meta.title,
        score,
        excerpt: excerpt
          .split(/<\/?mark>/)
          .map((part) => part.replaceAll("&lt;", "<").replaceAll("&gt;", ">")),
      };
    }),
  );
}

/** Yields the headings and index entries at once, and then with the full text below them. */
async function* findHits(
  indexes: readonly SearchIndex[],
  query: string,
): AsyncGenerator<{ hits: Hit[]; isFinal: boolean }> {
  const fromText = textHits(indexes, query);
  const fromTerms = folded(query)
    ? (await Promise.all(indexes.map((index) => termHits(index, query)))).flat()
    : [];
  const first = fromTerms
    .sort((a, b) => b.score - a.score)
    .slice(0, location.protocol === "file:" ? mostHits : mostTermHits);
  yield { hits: first, isFinal: false };
  // A snippet stands in several chapters, and is one hit.
  const isSame = (a: Hit, b: Hit): boolean =>
    a.index === b.index &&
    (a.url === b.url || (a.title === b.title && a.excerpt.join() === b.excerpt.join()));
  const rest = (await fromText).filter(
    (hit, place, all) => ![...first, ...all.slice(0, place)].some((other) => isSame(hit, other)),
  );
  yield { hits: [...first, ...rest], isFinal: true };
}
