import type { Document } from "../../builder/document/Document.js";
import { type Division, isUntranslated } from "../../builder/document/outline.js";
import type { AnyNode } from "../../builder/document/tree.js";
import { plainText } from "../../builder/document/visit.js";
import { baseLanguage } from "../../builder/document/words.js";
import { digest } from "../../engine/cache/files.js";
import type { HtmlEdition } from "../formats/html/HtmlEdition.js";
import type { SearchRecord } from "./pagefind.js";
import { searchFolder } from "./searchFolder.js";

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

/**
 * The headings and index entries, which the search box ranks above the full text: for each section its
 * URL, its title, and its entries.
 */
function terms(document: Document, urlOf: (division: Division) => string): [string, string, string[]][] {
  const entries = new Map<Division, Set<string>>(document.divisions.map((division) => [division, new Set()]));
  for (const { entry, division } of document.indexEntries) {
    // LilyPond's manuals enter their links to other manuals as variables; those sections define nothing.
    const isLink = entry.index === "vr" && !document.scheme.namesManuals;
    if (!entry.see && !isLink)
      entries.get(division)?.add(entry.terms.map(({ children }) => plainText(children)).join(", "));
  }
  return [...entries]
    .filter(([division]) => !isUntranslated(division))
    .map(([division, own]) => [urlOf(division), plainText(division.title), [...own]]);
}

/** Each edition has an index of its own, so that an edit costs the indexing of one manual. */
export async function writeSearchIndex(site: HtmlEdition): Promise<void> {
  const { document, draft, manual } = site;
  const folder = searchFolder(manual.edition);
  const urlOf = (division: Division): string => site.hrefFromAnywhere(document.locate(division));
  draft.write(
    `${folder}/terms.js`,
    `partbookTerms(${JSON.stringify(folder)},${JSON.stringify(terms(document, urlOf))});\n`,
  );
  const records = document.divisions
    .filter((division) => !isUntranslated(division))
    .map((division): SearchRecord => {
      const title = plainText(division.title);
      return {
        url: urlOf(division),
        title,
        content: `${title}. ${words(division.blocks)}`.replace(/\s+/g, " ").replace(/[\u200b\u00ad]/g, ""),
      };
    });
  const language = baseLanguage(site.language);
  const version = digest(language, JSON.stringify(records));
  if (draft.keepAll(version)) return;
  try {
    for (const { path, content } of await draft.task.run("search", { records, language }))
      draft.write(`${folder}/${path}`, content, version);
  } catch (error) {
    if (!(error instanceof Error) || "code" in error) throw error;
    draft.isProvisional = true;
    draft.build.options.onEvent?.({
      kind: "notice",
      message: `the search covers only headings and index entries: ${error.message}`,
    });
  }
}
