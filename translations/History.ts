import type { Change, Repository } from "./Repository.js";

/** A question about an original: what was it at `commit`, and what has happened to it since? */
export interface Lineage {
  commit: string;
  /** Its names, today's first. */
  paths: string[];
  /** The blob that it was at the commit; absent if it did not exist yet. */
  blob?: string;
}

const mostRenames = 20;

/** Follows files through a repository's history, for many files and commits at once. */
export class History {
  private readonly byPath = new Map<string, Change[]>();
  private readonly renames = new Map<string, Change[]>();
  private readonly reachable = new Map<string, Uint8Array>();
  private readonly order = new Map<string, number>();
  private readonly parents: number[][];
  private readonly covered = new Set<string>();

  private constructor(
    private readonly repository: Repository,
    private readonly graph: string[][],
    private readonly isCovered: (path: string) => boolean,
  ) {
    graph.forEach((line, index) => void this.order.set(line[0] as string, index));
    this.parents = graph.map((line) => line.slice(1).map((hash) => this.order.get(hash) ?? graph.length));
  }

  /** Reads what changed since any of `commits`, in `folder` less the folders `skipped`. */
  static async read(
    repository: Repository,
    commits: readonly string[],
    folder: string,
    skipped: readonly string[],
  ): Promise<History> {
    const isCovered = (path: string): boolean =>
      (folder === "." || path.startsWith(`${folder}/`)) && !skipped.some((one) => path.startsWith(`${one}/`));
    const tips = [repository.head, ...commits];
    // What lies below the oldest commit is of no interest, provided that all the others descend from it.
    const floor = await repository.oldest(commits);
    const isBounded = floor !== undefined && floor !== repository.head;
    const recent = await repository.graph(tips, isBounded ? floor : undefined);
    let history = new History(repository, isBounded ? [...recent, [floor]] : recent, isCovered);
    if (isBounded && !tips.every((tip) => history.reachedFrom(tip)[recent.length]))
      history = new History(repository, [...recent, ...(await repository.graph([floor]))], isCovered);
    for (const tip of tips) history.reachedFrom(tip);
    await history.load([`:(literal)${folder}`, ...skipped.map((one) => `:(exclude,literal)${one}`)]);
    return history;
  }

  /** Finds each file's earlier names, until it is found at its commit. */
  async traceBack(lineages: readonly Lineage[]): Promise<void> {
    let open = lineages.filter(({ blob }) => !blob);
    const staged = open.length ? await this.repository.stagedRenames() : [];
    for (let round = 0; open.length > 0 && round < mostRenames; round++) {
      const births = open.map((lineage) =>
        this.since(lineage.commit, lineage.paths.slice(-1)).filter(({ status }) => status === "A"),
      );
      await this.detectRenames(births.flat());
      open = open.filter(({ paths }, index) => {
        const candidates = [
          ...staged,
          ...(births[index] ?? []).flatMap(({ commit }) => this.renames.get(commit) ?? []),
        ];
        const from = candidates.find(
          (change) => change.path === paths.at(-1) && !paths.includes(change.from ?? ""),
        )?.from;
        return from !== undefined && paths.push(from);
      });
      const blobs = await this.repository.resolve(
        open.map(({ commit, paths }) => `${commit}:${paths.at(-1)}`),
      );
      open.forEach((lineage, index) => void Object.assign(lineage, { blob: blobs[index] }));
      open = open.filter(({ blob }) => !blob);
      // Each reading goes through all the commits, so it takes every path that is known so far.
      if (open.some(({ paths }) => this.isUnread(paths.at(-1) as string))) await this.cover(lineages);
    }
    await this.cover(lineages);
  }

  /** For each file that is gone, given by the names it may have had, the last name that it was renamed to. */
  async successors(names: readonly string[][]): Promise<(string | undefined)[]> {
    const chains = names.map((paths) => ({
      tried: new Set(paths),
      open: paths,
      last: undefined as string | undefined,
    }));
    const staged = chains.length ? await this.repository.stagedRenames() : [];
    for (let round = 0; round < mostRenames && chains.some(({ open }) => open.length); round++) {
      const deaths = chains.map(({ open }) =>
        open.flatMap((path) => this.byPath.get(path) ?? []).filter(({ status }) => status === "D"),
      );
      await this.detectRenames(deaths.flat());
      chains.forEach((chain, index) => {
        const candidates = [
          ...staged,
          ...(deaths[index] ?? []).flatMap(({ commit }) => this.renames.get(commit) ?? []),
        ];
        const next = candidates.find(
          ({ from = "", path }) => chain.open.includes(from) && !chain.tried.has(path),
        )?.path;
        chain.open = next ? [next] : [];
        chain.last = next ?? chain.last;
        if (next) chain.tried.add(next);
      });
    }
    return chains.map(({ last }) => last);
  }

  /** The edits of a file since its commit, the newest first. A rename counts with the text before it. */
  edits({ commit, paths }: Lineage): Change[] {
    const changes = this.since(commit, paths);
    return changes
      .filter(({ status }) => status !== "D")
      .map((change) => ({
        ...change,
        before:
          changes.find((other) => other.commit === change.commit && other.status === "D")?.before ??
          change.before,
      }))
      .filter(({ before, after }) => before !== after);
  }

  private since(commit: string, paths: readonly string[]): Change[] {
    const reached = this.reachedFrom(commit);
    const place = (change: Change): number => this.order.get(change.commit) ?? 0;
    return paths
      .flatMap((path) => this.byPath.get(path) ?? [])
      .filter((change) => !reached[place(change)])
      .sort((a, b) => place(a) - place(b));
  }

  private reachedFrom(commit: string): Uint8Array {
    let reached = this.reachable.get(commit);
    if (reached) return reached;
    reached = new Uint8Array(this.graph.length + 1);
    const start = this.order.get(commit) ?? this.graph.length;
    reached[start] = 1;
    for (let index = start; index < this.graph.length; index++)
      if (reached[index]) for (const parent of this.parents[index] ?? []) reached[parent] = 1;
    this.reachable.set(commit, reached);
    return reached;
  }

  /** Two processes share the commits, since comparing trees is what takes the time. */
  private async load(pathspecs: readonly string[]): Promise<void> {
    const sets = [...this.reachable.values()];
    const head = this.reachedFrom(this.repository.head);
    const commits = this.graph
      .filter(
        (line, index) =>
          line.length <= 2 && head[index] && (sets.length === 1 || sets.some((set) => !set[index])),
      )
      .map(([hash = ""]) => hash);
    const half = commits.length > 500 ? commits.length >> 1 : 0;
    const parts = await Promise.all(
      [commits.slice(0, half), commits.slice(half)].map((part) => this.repository.changes(part, pathspecs)),
    );
    for (const change of parts.flat()) {
      if (!this.byPath.has(change.path)) this.byPath.set(change.path, []);
      this.byPath.get(change.path)?.push(change);
    }
  }

  private isUnread(path: string): boolean {
    return this.repository.holds(path) && !this.isCovered(path) && !this.covered.has(path);
  }

  private async cover(lineages: readonly Lineage[]): Promise<void> {
    const fresh = [...new Set(lineages.flatMap(({ paths }) => paths.slice(1)))].filter((path) =>
      this.isUnread(path),
    );
    for (const path of fresh) this.covered.add(path);
    if (fresh.length) await this.load(fresh.map((path) => `:(literal)${path}`));
  }

  private async detectRenames(changes: readonly Change[]): Promise<void> {
    const commits = [...new Set(changes.map(({ commit }) => commit))].filter(
      (commit) => !this.renames.has(commit),
    );
    for (const commit of commits) this.renames.set(commit, []);
    for (const change of await this.repository.changes(commits, [], true))
      if (change.from) this.renames.get(change.commit)?.push(change);
  }
}
