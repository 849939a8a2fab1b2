import { join } from "node:path";
import type { Revision } from "../../../engine/source/edit.js";
import { startOf } from "../../document/diagnostics.js";
import { didYouMean } from "../../document/suggestions.js";
import type { Collection } from "../Project.js";
import type { Sources } from "../Sources.js";
import { groupByTag, listEnding, listedTags, readList, readSnippets, type Snippet } from "./Snippet.js";

/** The snippet repository marks with these how a snippet got into the documentation; they name no chapter. */
const bookkeepingTags = new Set(["docs"]);

/** The tags that a collection's snippets may have; undefined if it allows any. */
function knownTags({ folder, tags }: Collection, sources: Sources): string[] | undefined {
  const listed = listedTags(folder, sources);
  return tags ?? (listed.length ? listed : undefined);
}

function checkSnippet(snippet: Snippet, known: readonly string[] | undefined, { report }: Sources): void {
  const { path, title, description, version, tags, tagLine } = snippet;
  const lacks = {
    "a title (doctitle)": title,
    "a description (texidoc)": description,
    "a \\version": version,
  };
  for (const [what, value] of Object.entries(lacks))
    if (!value) report("error", startOf(path), `this snippet lacks ${what}`);
  if (tags.length === 0) report("warning", startOf(path), "this snippet has no tags (lsrtags)");
  for (const tag of tags.filter((one) => known && !known.includes(one) && !bookkeepingTags.has(one))) {
    report(
      "error",
      { ...startOf(path), line: tagLine },
      `unknown tag "${tag}"${didYouMean(tag, known ?? [])}`,
    );
  }
}

/** Reports what snippets lack, and where the lists disagree with the tags. */
export function checkCollection(collection: Collection, sources: Sources): number {
  const { folder } = collection;
  const snippets = readSnippets(folder, sources);
  const known = knownTags(collection, sources);
  for (const snippet of snippets) checkSnippet(snippet, known, sources);
  const groups = groupByTag(snippets);
  for (const tag of listedTags(folder, sources)) {
    const names = readList(folder, tag, sources) ?? [];
    const tagged = groups.get(tag) ?? [];
    names.forEach((name, index) => {
      if (!name || (names.indexOf(name) === index && tagged.some((snippet) => snippet.name === name))) return;
      const cause =
        names.indexOf(name) < index
          ? "is listed twice"
          : snippets.some((snippet) => snippet.name === name)
            ? `lacks the tag "${tag}"`
            : "does not exist";
      sources.report(
        "error",
        { ...startOf(join(folder, tag + listEnding)), line: index + 1 },
        `${name} ${cause}`,
      );
    });
    for (const { path, name, tagLine } of tagged.filter((snippet) => !names.includes(snippet.name))) {
      sources.report(
        "error",
        { ...startOf(path), line: tagLine },
        `${name} has the tag "${tag}", but ${tag}${listEnding} lacks it`,
      );
    }
  }
  return snippets.length;
}

/** A line that is no file's name, such as a comment, is the author's. */
function isEntry(line: string): boolean {
  return /^[^#%].*\.ly$/.test(line);
}

/**
 * The changes that make the lists agree with the tags, and the entries that they drop. Snippets keep their
 * order, and a new one goes where its name sorts. One without any tags may have lost them, and stays.
 */
export function listRevisions(
  collection: Collection,
  sources: Sources,
): (Revision & { dropped: string[] })[] {
  const { folder } = collection;
  const snippets = readSnippets(folder, sources);
  const groups = groupByTag(snippets);
  const untagged = snippets.filter(({ tags }) => tags.length === 0).map(({ name }) => name);
  const tags = new Set([
    ...(knownTags(collection, sources) ?? groups.keys()),
    ...listedTags(folder, sources),
  ]);
  return [...tags]
    .filter((tag) => /^[\p{L}\p{N}_-]+$/u.test(tag))
    .flatMap((tag) => {
      const before = sources.open(tag + listEnding, [folder])?.text;
      const old = before ? before.replace(/\n$/, "").split("\n") : [];
      const names = old.map((line) => line.trim());
      const wanted = (groups.get(tag) ?? []).map(({ name }) => name);
      const stays = (name: string, index: number): boolean =>
        !isEntry(name) || (names.indexOf(name) === index && [...wanted, ...untagged].includes(name));
      const lines = old.filter((line, index) => stays(line.trim(), index));
      for (const name of wanted.filter((one) => !names.includes(one))) {
        const last = lines.findLastIndex((line) => isEntry(line.trim()) && line.trim() < name);
        const first = lines.findIndex((line) => isEntry(line.trim()));
        lines.splice(last >= 0 ? last + 1 : first >= 0 ? first : lines.length, 0, name);
      }
      if (lines.join() === old.join()) return [];
      const edit = { from: 0, to: before?.length ?? 0, text: lines.map((line) => `${line}\n`).join("") };
      const dropped = names.filter((name, index) => !stays(name, index));
      return [{ path: join(folder, tag + listEnding), before, edits: [edit], dropped }];
    });
}
