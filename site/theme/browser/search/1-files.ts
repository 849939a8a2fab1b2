// The scripts of this folder are joined into one, which loads when the reader first opens the search.
// Of the page's script they can use only the types.

/** These two come from site/search/wordsIn.ts. */
declare function folded(text: string): string;
declare function wordsIn(text: string): string[];

/** What `terms.js` says of a manual's sections. The lists of `FullText` go by their numbers. */
type SectionTerms = [url: string, title: string, entries: string[]];

interface FullText {
  version: number;
  /** How many sections' texts each `text-N.js` has. */
  textsPerFile: number;
  isGenerated: boolean;
  /** Words such as "how" and "my". */
  fillers: string[];
  parents: number[];
  /** The sections that rank last, with all below them. */
  last: number[];
  lengths: number[];
  /** See site/search/invert.ts for these two. */
  mostUses: number;
  words: [word: string, ...places: number[]][];
}

const arrived = new Map<string, unknown[]>();
Object.assign(window, { partbookTerms: (key: string, ...values: unknown[]) => arrived.set(key, values) });

/** The files that the build wrote for the search. Each is loaded once, unless that fails. */
class IndexFiles {
  private readonly loading = new Map<string, Promise<boolean>>();

  constructor(private readonly load: ScriptLoader) {}

  /** A manual that an earlier release has published has only headings and index entries. */
  async terms({ folder }: SearchIndex): Promise<[SectionTerms[], FullText | undefined] | undefined> {
    const [sections, text] = await this.values<[SectionTerms[], FullText]>(`${folder}/terms.js`, folder);
    return sections && [sections, text?.version === 1 ? text : undefined];
  }

  async text({ index, number, manual: { textsPerFile } }: Section): Promise<string> {
    if (!textsPerFile) return "";
    const path = `${index.folder}/text-${Math.floor(number / textsPerFile)}.js`;
    const [texts] = await this.values<[string[]]>(path, path);
    return texts?.[number % textsPerFile] ?? "";
  }

  private async values<Values extends unknown[]>(path: string, key: string): Promise<Partial<Values>> {
    if (!this.loading.has(path)) this.loading.set(path, this.load(path));
    if (!(await this.loading.get(path))) this.loading.delete(path);
    return (arrived.get(key) ?? []) as Partial<Values>;
  }
}
