import type { Document } from "../../builder/document/Document.js";
import { type Division, isUntranslated } from "../../builder/document/outline.js";
import type { AnyNode } from "../../builder/document/tree.js";
import { plainText } from "../../builder/document/visit.js";
import { digest } from "../../engine/cache/files.js";
import type { HtmlEdition } from "../formats/html/HtmlEdition.js";
import { fillersOf } from "./fillers.js";
import { invert, mostUses } from "./invert.js";
import { lastInSearch } from "./lastInSearch.js";
import { searchFolder } from "./searchFolder.js";

/** A hit's excerpt costs the reader one such file. */
const textsPerFile = 8;

const phrases = new Set(["style", "link", "reference"]);

/** Of music, the commands are what someone would search for. */
function words(nodes: readonly AnyNode[]): string {
  let text = "";
  for (const node of nodes) {
    if (node.type === "text") text += node.value;
    else if (node.type === "break") text += " ";
    else if (node.type === "music")
      text += node.options.verbatim
        ? ` ${[...new Set(node.shown.match(/\\[A-Za-z][\w-]+|\b[A-Z]\w+\.[\w.-]+/g))].join(" ")} `
        : " ";
    else if (node.type !== "menu" && "children" in node)
      text += words(node.children) + (phrases.has(node.type) ? "" : " ");
  }
  return text;
}

function entriesOf(document: Document): Map<Division, Set<string>> {
  const entries = new Map<Division, Set<string>>(document.divisions.map((division) => [division, new Set()]));
  for (const { entry, division } of document.indexEntries) {
    // LilyPond's manuals enter their links to other manuals as variables; those sections define nothing.
    const isLink = entry.index === "vr" && !document.scheme.namesManuals;
    if (!entry.see && !isLink)
      entries.get(division)?.add(entry.terms.map(({ children }) => plainText(children)).join(", "));
  }
  return entries;
}

/**
 * Each edition has an index of its own, so that an edit costs the indexing of one manual. Its files are scripts,
 * which also load from file://. The theme's `search/1-files.ts` says what they hold.
 */
export function writeSearchIndex(site: HtmlEdition): void {
  const { document, draft, manual } = site;
  const folder = searchFolder(manual.edition);
  const write = (path: string, ...values: unknown[]): void => {
    const script = `partbookTerms(${JSON.stringify(values).slice(1, -1)});\n`;
    const version = digest(script);
    if (!draft.keep(path, version)) draft.write(path, script, version);
  };
  const divisions = document.divisions.filter((division) => !isUntranslated(division));
  const numbers = new Map<Division | undefined, number>(
    divisions.map((division, number) => [division, number]),
  );
  const [entries, last] = [entriesOf(document), lastInSearch(site)];
  const sections = divisions.map((division) => [
    site.hrefFromAnywhere(document.locate(division)),
    plainText(division.title),
    [...(entries.get(division) ?? [])],
  ]);
  const texts = divisions.map(({ blocks }) =>
    words(blocks)
      .replace(/[\u200b\u00ad]/g, "")
      .replace(/\s{2,}|[^\S ]/g, " ")
      .trim(),
  );
  for (let file = 0; file * textsPerFile < texts.length; file++) {
    const path = `${folder}/text-${file}.js`;
    write(path, path, texts.slice(file * textsPerFile, (file + 1) * textsPerFile));
  }
  write(`${folder}/terms.js`, folder, sections, {
    version: 1,
    textsPerFile,
    mostUses,
    fillers: fillersOf(site.language),
    isGenerated: manual.edition.generated !== undefined,
    parents: divisions.map(({ parent }) => numbers.get(parent) ?? -1),
    last: [...last].flatMap((division) => numbers.get(division) ?? []),
    lengths: texts.map(({ length }) => length),
    words: invert(texts),
  });
}
