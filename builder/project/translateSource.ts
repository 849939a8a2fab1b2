import { join } from "node:path";
import { errorMessage } from "../../engine/errors.js";
import { tokenize } from "../../engine/source/lexer.js";
import { startOf } from "../document/diagnostics.js";
import type { Music } from "../document/tree.js";
import type { Project } from "./Project.js";
import type { Sources } from "./Sources.js";

type Translate = (text: string) => string;

/** LilyPond's translators of these languages keep the English names of variables. */
const keepsNames = new Set(["cs", "ja", "zh"]);

function translateNames(source: string, translate: Translate): Map<string, string> {
  const variables = [...source.matchAll(/^([A-Za-z]+)[ \t]*=/gm)];
  const contexts = [...source.matchAll(/\\(?:new|context)\s+\w+\s*=\s*"?([A-Za-z]+)\b/g)];
  const pairs = [...variables, ...contexts].map(([, name = ""]) => [name, translate(name)] as const);
  return new Map(pairs.filter(([, translated]) => /^\p{L}+$/u.test(translated)));
}

function translated(source: string, translate: Translate, withNames: boolean): string {
  const names = withNames ? translateNames(source, translate) : new Map<string, string>();
  const tokens = tokenize(source).map(({ kind, text }) => {
    if (kind === "comment")
      return text.replace(/^(%+[ \t]*)(.*\S)/, (_, mark: string, words: string) => mark + translate(words));
    if (kind === "text" || kind === "keyword") return text;
    return text.replace(
      /^([\\"]?)([A-Za-z]+)("?)$/,
      (_, before: string, name: string, after: string) => before + (names.get(name) ?? name) + after,
    );
  });
  return tokens.join("");
}

/** Translates the comments and variable names in the source that is shown, from `po/<language>.po`. */
export async function translateSources(
  all: readonly Music[],
  project: Project,
  language: string,
  sources: Sources,
): Promise<void> {
  const shown = all.filter(({ options }) => options.verbatim && options.gettext !== false);
  const path = join(project.folder, "po", `${language}.po`);
  // LilyPond's own build has its PO files, but has long shown the examples untranslated.
  const isWanted = project.config.translateExamples ?? !project.preset;
  if (!isWanted || shown.length === 0 || language === project.sourceLanguage || !sources.has(path)) return;
  const { po } = await import("gettext-parser");
  try {
    const entries = Object.values(po.parse(sources.bytes(path)).translations[""] ?? {});
    const known = new Map(
      entries
        .filter(({ comments }) => !comments?.flag?.includes("fuzzy"))
        .map(({ msgid, msgstr }) => [msgid, msgstr[0]]),
    );
    for (const music of shown)
      music.shown = translated(music.shown, (text) => known.get(text) || text, !keepsNames.has(language));
  } catch (error) {
    sources.report("warning", startOf(path), `cannot read this PO file: ${errorMessage(error)}`);
  }
}
