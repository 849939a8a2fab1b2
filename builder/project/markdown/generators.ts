/** Site generators. Their folders and front matter order the pages; their templates are not run. */
import { join } from "node:path";
import type { Book, Dialect } from "../../markdown/Book.js";
import { readData } from "../../markdown/Data.js";
import { factsOf, readMetadata } from "../../markdown/metadata.js";
import { type FolderRules, folderBook } from "./folder.js";
import { isHidden, pagesBelow } from "./pages.js";
import { hasPagesBelow } from "./signs.js";
import type { BookContext, Tool } from "./Tool.js";

interface SiteRules extends FolderRules {
  dialect?: Dialect;
  skips?(name: string): boolean;
}

/** For tags that plain Markdown can stand for. */
function rewriting(...rules: [tag: RegExp, markdown: string][]): Dialect {
  return {
    expand: (lines) =>
      lines.map((line) => ({
        ...line,
        text: rules.reduce((text, rule) => text.replace(...rule), line.text),
      })),
  };
}

function site(
  { folder, settings, sources }: BookContext,
  { dialect, skips, ...rules }: SiteRules = {},
): Book {
  const published = pagesBelow(folder, sources, skips).filter((path) => {
    const { draft } = readMetadata(sources.read(path), () => {}).metadata;
    if (draft) sources.report("warning", draft, "leaving out this page, which is marked as a draft");
    return !draft;
  });
  return { ...folderBook(folder, published, sources, rules), ...factsOf(settings, sources.report), dialect };
}

export const jekyll: Tool = {
  folders: (root, settings) => [join(root, settings.get("source").text ?? "")],
  read(context) {
    const { settings } = context;
    const collections = settings.get("collections");
    const names = [
      ...collections.entries.map(([name]) => name),
      ...collections.items.map(({ text }) => text),
    ];
    const shown = ["posts", ...names].map((name) => `_${name}`);
    const excluded = ["vendor", ...settings.get("exclude").items.map(({ text }) => text?.replace(/\/$/, ""))];
    const liquid = rewriting(
      [/\{\{-?\s*site\.(?:baseurl|url)\s*-?\}\}|\{%-?\s*(?:end)?raw\s*-?%\}/g, ""],
      [/\{\{\s*["']([^"']*)["']\s*\|\s*(?:relative|absolute)_url\s*\}\}/g, "$1"],
      [/\/?\{%\s*link\s+\/?(\S+)\s*%\}/g, "/$1"],
      [/\/?\{%\s*post_url\s+\/?(\S+)\s*%\}/g, "/_posts/$1"],
      [/^(\s*)\{%\s*highlight\s+(\S+).*%\}\s*$/, "$1~~~~~ $2 listing"],
      [/^(\s*)\{%\s*endhighlight\s*%\}\s*$/, "$1~~~~~"],
    );
    return site(context, {
      dialect: liquid,
      skips: (name) => excluded.includes(name) || (isHidden(name) && !shown.includes(name)),
    });
  },
};

/** Zola's folders are the same. */
export const hugo: Tool = {
  folders: (root, settings) => [
    join(root, settings.get("contentDir").text ?? "content"),
    join(root, "static"),
  ],
  read: (context) =>
    site(context, {
      dialect: rewriting(
        [/\{\{[<%]\s*(?:rel)?ref\s+"([^"]*)"\s*[>%]\}\}/g, "$1"],
        [/^(\s*)\{\{<\s*highlight\s+"?([^\s">]+).*>\}\}\s*$/, "$1~~~~~ $2 listing"],
        [/^(\s*)\{\{<\s*\/\s*highlight\s*>\}\}\s*$/, "$1~~~~~"],
      ),
    }),
};

export const astro: Tool = {
  folders: (root) => [
    ["src/content/docs", "src/content"].map((name) => join(root, name)).find((one) => hasPagesBelow(one)) ??
      join(root, "src/pages"),
    join(root, "public"),
  ],
  read: site,
};

export const docusaurus: Tool = {
  folders: (root) => [join(root, "docs"), join(root, "static")],
  read(context) {
    const { sources } = context;
    return site(context, {
      about(folder) {
        const file = ["json", "yml", "yaml"]
          .map((ending) => join(folder, `_category_.${ending}`))
          .find((path) => sources.has(path));
        const category = file ? readData(sources.read(file), sources.report, "warning") : undefined;
        const position = Number(category?.get("position").text);
        return { label: category?.get("label").text, weight: Number.isNaN(position) ? undefined : position };
      },
    });
  },
};
