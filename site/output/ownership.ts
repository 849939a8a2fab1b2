/** The one rule for every folder and target: only a file that is still as Partbook left it is replaced or deleted. */
import { digest } from "../../engine/cache/files.js";
import { counted } from "../../engine/counted.js";
import { SetupError } from "../../engine/errors.js";

export type Kind = "file" | "folder" | "link" | "device";

/** What stands in a folder or at a target. Paths start at its root, and have slashes on every system. */
export interface Survey {
  /** For messages. */
  readonly name: string;
  readonly ignoresCase: boolean;
  /** Asked only if all above the path are folders. */
  kindOf(path: string): Kind | undefined;
  read(path: string): Buffer;
}

/** By path, the digests that a file of Partbook's may have: two while a run is changing it. */
export type Ledger = ReadonlyMap<string, readonly string[]>;

/** Stands for the digest of a file that an earlier release listed without one. */
export const anyContent = "";

export interface Changes {
  /** The digests of the files to write. */
  wanted: ReadonlyMap<string, string>;
  stale?: Iterable<string>;
  /** Other files of Partbook's, which remain. */
  staying?: Iterable<string>;
}

export interface Plan {
  /** What must go before anything is written. */
  clear: string[];
  write: string[];
  remove: string[];
  /** What is left undone, for the user. */
  notes: string[];
}

/** A manifest travels with the site, so it must not be able to name a file outside it. */
export function isOwnPath(path: unknown): path is string {
  return (
    typeof path === "string" && path.split(/[\\/]/).every((step) => !/^(?:\.{0,2}|\.git)$|\0/i.test(step))
  );
}

/** Equal for the names that macOS and Windows do not tell apart. */
export function folded(path: string): string {
  return path.normalize().toLowerCase();
}

export function foldersAbove(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

/** What stands at the path, or in the place of a folder above it. No link is followed. */
export function occupantOf(survey: Survey, path: string): { path: string; kind: Kind } | undefined {
  for (const step of [...foldersAbove(path), path]) {
    const kind = survey.kindOf(step);
    if (kind !== "folder" || step === path) return kind && { path: step, kind };
  }
  return undefined;
}

export function hasFile(survey: Survey, path: string): boolean {
  const occupant = occupantOf(survey, path);
  return occupant?.path === path && occupant.kind === "file";
}

export function digestAt(survey: Survey, path: string): string | undefined {
  return hasFile(survey, path) ? digest(survey.read(path)) : undefined;
}

function isListed(digests: readonly string[] | undefined, found: string | undefined): boolean {
  return found !== undefined && (digests?.some((one) => one === anyContent || one === found) ?? false);
}

/** Whether the path is vacant, or holds a file that is as Partbook left it. */
export function isFree(survey: Survey, ledger: Ledger, path: string): boolean {
  return !occupantOf(survey, path) || isListed(ledger.get(path), digestAt(survey, path));
}

const mostNamed = 100;

/** One line each, and a count for those beyond what anybody reads. */
export function listed(lines: readonly string[]): string {
  const rest = lines.length > mostNamed ? [`and ${lines.length - mostNamed} more`] : [];
  return [...lines.slice(0, mostNamed), ...rest].map((line) => `\n  ${line}`).join("");
}

/** `causes` say, by path, why each cannot be replaced. */
export function conflictError(
  where: string,
  causes: ReadonlyMap<string, string>,
  advice = "Move these away, or add --force to replace them.",
): SetupError {
  const lines = [...causes].map(([path, cause]) => `${path} ${cause}`).sort();
  return new SetupError(
    `nothing was changed, because ${where} has ${counted(lines.length, "file")} that would be lost:${listed(lines)}\n${advice}`,
  );
}

/** Where case is ignored, names that differ only in it are one file: the first claim holds, and any of them shows that it is ours. */
function withoutTwins(ledger: Ledger, changes: Changes, notes: string[]): [Ledger, Changes] {
  const holders = new Map([...(changes.staying ?? [])].map((path) => [folded(path), path]));
  for (const path of changes.wanted.keys())
    if (holders.get(folded(path)) === path) holders.delete(folded(path));
  const wanted = [...changes.wanted].filter(([path]) => {
    const holder = holders.get(folded(path));
    if (holder) notes.push(`${path} is left out, since this disk cannot tell it from ${holder}`);
    else holders.set(folded(path), path);
    return !holder;
  });
  const digests = new Map<string, string[]>();
  for (const [path, own] of ledger) digests.set(folded(path), [...(digests.get(folded(path)) ?? []), ...own]);
  const paths = [...ledger.keys(), ...changes.wanted.keys()].filter((path) => digests.has(folded(path)));
  return [
    new Map(paths.map((path) => [path, digests.get(folded(path)) ?? []])),
    {
      wanted: new Map(wanted),
      stale: [...(changes.stale ?? [])].filter((path) => !holders.has(folded(path))),
    },
  ];
}

/**
 * Throws if anybody else's file, edit or link is in the way. With `force`, such a file or link is replaced,
 * though a folder never is. A file that has the wanted content already is in nobody's way.
 */
export function planChanges(survey: Survey, known: Ledger, given: Changes, force = false): Plan {
  const notes: string[] = [];
  const [ledger, { wanted, stale = [] }] = survey.ignoresCase
    ? withoutTwins(known, given, notes)
    : [known, given];
  const remove = new Set<string>();
  for (const path of stale) {
    if (isListed(ledger.get(path), digestAt(survey, path))) remove.add(path);
    else if (occupantOf(survey, path)?.path === path)
      notes.push(`${path} in ${survey.name} is no longer needed, but it was changed, so it stays`);
  }
  const [clear, write] = [new Set<string>(), [] as string[]];
  const [conflicts, folders] = [new Map<string, string>(), new Map<string, string>()];
  for (const [path, own] of wanted) {
    const occupant = occupantOf(survey, path);
    if (occupant?.kind === "folder") {
      folders.set(path, "is a folder");
    } else if (occupant?.path === path && occupant.kind === "file") {
      const found = digest(survey.read(path));
      if (found === own) continue;
      if (!isListed(ledger.get(path), found))
        conflicts.set(path, ledger.has(path) ? "was changed after Partbook wrote it" : "is not Partbook's");
    } else if (occupant) {
      if (!remove.has(occupant.path)) conflicts.set(occupant.path, `is a ${occupant.kind}`);
      clear.add(occupant.path);
    }
    write.push(path);
  }
  if (conflicts.size > 0 && !force && folders.size === 0) throw conflictError(survey.name, conflicts);
  if (folders.size > 0)
    throw conflictError(
      survey.name,
      new Map([...folders, ...(force ? [] : conflicts)]),
      "Move these away: --force replaces files and links, but no folder.",
    );
  return { clear: [...clear], write, remove: [...remove].filter((path) => !clear.has(path)), notes };
}
