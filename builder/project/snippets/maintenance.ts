import { join } from "node:path";
import { writeAtomically } from "../../../engine/cache/files.js";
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

/** Rewrites the lists from the tags. Snippets keep their order, and a new one goes where its name sorts. Returns the changed lists. */
export function rewriteLists(collection: Collection, sources: Sources): string[] {
  const { folder } = collection;
  const groups = groupByTag(readSnippets(folder, sources));
  const tags = new Set([
    ...(knownTags(collection, sources) ?? groups.keys()),
    ...listedTags(folder, sources),
  ]);
  return [...tags]
    .filter((tag) => /^[\p{L}\p{N}_-]+$/u.test(tag))
    .flatMap((tag) => {
      const before = readList(folder, tag, sources)?.filter(Boolean);
      const wanted = (groups.get(tag) ?? []).map(({ name }) => name);
      const names = [...new Set(before)].filter((name) => wanted.includes(name));
      for (const name of wanted.filter((one) => !names.includes(one)))
        names.splice(names.findLastIndex((other) => other < name) + 1, 0, name);
      if (names.join() === (before ?? []).join()) return [];
      const path = join(folder, tag + listEnding);
      writeAtomically(path, names.map((name) => `${name}\n`).join(""));
      return [path];
    });
}
