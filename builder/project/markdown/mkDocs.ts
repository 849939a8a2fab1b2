/** MkDocs: `mkdocs.yml`, and the extensions of Python-Markdown that it turns on. */
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { startOf } from "../../document/diagnostics.js";
import { nameWithin } from "../../document/paths.js";
import { type Book, type Chapter, type Dialect, isIndex } from "../../markdown/Book.js";
import type { Data } from "../../markdown/Data.js";
import { languageOf } from "../../markdown/metadata.js";
import { Contents } from "./Contents.js";
import { folderBook } from "./folder.js";
import { snippets } from "./mkDocsSnippets.js";
import { indexAmong, pagesBelow } from "./pages.js";
import type { BookContext, Tool } from "./Tool.js";

/** Partbook reads what these add, or they change only how a site looks or is served. */
const covered = {
  markdown_extensions: new Set(
    `admonition attr_list codehilite def_list extra fenced_code footnotes md_in_html meta sane_lists smarty tables toc
    arithmatex betterem blocks.admonition blocks.details blocks.tab details highlight magiclink saneheaders snippets
    superfences tabbed tasklist mdx_math mdx_truly_sane_lists lilypond`.split(/\s+/),
  ),
  plugins: new Set(
    `search minify offline optimize privacy social glightbox redirects section-index lilypond with-pdf print-site
    git-revision-date git-revision-date-localized git-authors git-committers`.split(/\s+/),
  ),
};

/** A list of names, some with settings, or a mapping from names to settings. */
function named(list: Data): Map<string, Data> {
  const all = list.items.flatMap((item): [string, Data][] =>
    item.text ? [[item.text, item]] : item.entries,
  );
  return new Map(
    all.map(([name, own]) => [name.replace(/^(?:pymdownx|markdown\.extensions)\.|^material\//, ""), own]),
  );
}

/** `!ENV [NAME, default]` stands for its default. */
function textOf(data: Data): string | undefined {
  return data.items.at(-1)?.text;
}

/** Python-Markdown spells an anchor in ASCII, and joins its dashes. */
function slug(title: string): string {
  return title
    .normalize("NFKD")
    .replace(/[^\w\s-]/g, "")
    .trim()
    .toLowerCase()
    .replace(/[-\s]+/g, "-");
}

/** A section's first page stands for it, if that is a folder's index. */
function readNav(nav: Data, contents: Contents, within: readonly string[] = []): Chapter[] {
  const entries = nav.items.flatMap((item): [string | undefined, Data][] =>
    item.text ? [[undefined, item]] : item.entries,
  );
  return entries.flatMap(([label, value]): Chapter[] => {
    const own = { label, kind: "numbered" as const, children: [], place: value.place };
    if (value.text !== undefined || !value.isSet)
      return contents.entry({ ...own, url: value.text ?? "" }, within);
    const children = readNav(value, contents, [...within, label ?? ""]);
    const [first, ...rest] = children;
    if (first?.path && isIndex(first.path) && first.children.length === 0)
      return [{ ...first, label, children: rest }];
    return first ? [{ ...own, children }] : [];
  });
}

/** Patterns as in `.gitignore`. */
function matcher(folder: string, ...patterns: Data[]): (path: string) => boolean {
  const text = patterns.map((one) => one.text ?? "").join("\n");
  if (!text.trim()) return () => false;
  const ignore: () => import("ignore").Ignore = createRequire(import.meta.url)("ignore");
  const rules = ignore().add(text.replace(/[ \t]+#.*/g, ""));
  return (path) => rules.ignores(nameWithin(folder, path));
}

function outline({ folder, settings, sources }: BookContext): Book {
  const isExcluded = matcher(folder, settings.get("exclude_docs"), settings.get("draft_docs"));
  const all = pagesBelow(folder, sources, (name) => name.startsWith(".")).filter((path) => !isExcluded(path));
  const nav = settings.get("nav", "pages");
  if (!nav.isSet) return folderBook(folder, all, sources, { ignoresLinks: true });
  const contents = new Contents(folder, sources);
  const chapters = readNav(nav, contents);
  const home = indexAmong(folder, all);
  const [first] = chapters;
  if (home && first?.path === home) chapters.splice(0, 1, ...first.children);
  const index = home && (first?.path === home || !contents.has(home)) ? home : undefined;
  // MkDocs builds these too, and other pages may link to them.
  const isMeant = matcher(folder, settings.get("not_in_nav"));
  for (const path of all.filter((one) => one !== index && !contents.has(one))) {
    chapters.push({ path, kind: "unnumbered", children: [], place: startOf(path) });
    if (!isMeant(path))
      sources.report(
        "warning",
        startOf(path),
        'this page comes last, since neither "nav" nor "not_in_nav" names it',
      );
  }
  return { index, chapters, links: contents.links };
}

export const mkDocs: Tool = {
  folders: (root, settings) => [resolve(root, textOf(settings.get("docs_dir")) ?? "docs")],
  fits: () => true,
  inheritsBy: "INHERIT",

  read(context) {
    const { root, settings, sources } = context;
    for (const [key, known] of Object.entries(covered))
      for (const [name, { place }] of named(settings.get(key)))
        if (!known.has(name))
          sources.report(
            "warning",
            place,
            `the ${key === "plugins" ? "plugin" : "extension"} "${name}" is not run, so its markup is read as GitHub would`,
          );
    if (settings.get("hooks").isSet)
      sources.report("warning", settings.get("hooks").place, "hooks are not run");
    const extensions = named(settings.get("markdown_extensions"));
    const ofSnippets = extensions.get("snippets");
    const dialect: Dialect = {
      slug,
      hasTightHeadings: !extensions.has("saneheaders"),
      expand: ofSnippets && snippets(root, ofSnippets, sources),
      formulaDelimiters:
        extensions.has("arithmatex") || extensions.has("mdx_math")
          ? [
              ["\\(", "\\)"],
              ["\\[", "\\]"],
            ]
          : [],
    };
    const author = textOf(settings.get("site_author"));
    return {
      ...outline(context),
      title: textOf(settings.get("site_name")),
      authors: author ? [author] : undefined,
      description: textOf(settings.get("site_description")),
      language: languageOf(settings.get("theme").get("language", "locale"), sources.report),
      isByFile: true,
      dialect,
    };
  },
};
