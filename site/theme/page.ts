import type { ElementContent } from "hast";
import { languageTag, type Words, wordsFor } from "../../builder/document/words.js";
import { languageAttributes } from "../../builder/document/writingDirection.js";
import { type Child, h } from "../../builder/html/element.js";
import { toHtml } from "../../builder/html/toHtml.js";
import { encodePath } from "../../builder/project/Project.js";
import type { Build } from "../context/Build.js";

export const generatorName = "Partbook";
export const themeFiles = {
  style: "theme/partbook.css",
  script: "theme/partbook.js",
  indexes: "theme/indexes.js",
  search: "theme/search.js",
  explore: "theme/explore.js",
};

/** Lists a published site's versions. It stands above them all, so that old versions learn of new ones. */
export const versionsFile = "versions.js";

const icons = {
  menu: "M4 6h16M4 12h16M4 18h16",
  search: "M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0zM15.5 15.5 20.5 20.5",
  theme: "M12 3.5a8.5 8.5 0 1 0 8.5 9.5 6.5 6.5 0 0 1-8.5-9.5z",
};

function icon(name: keyof typeof icons): ElementContent {
  return h(
    "svg",
    { viewBox: "0 0 24 24", ariaHidden: "true", className: "icon" },
    h("path", { d: icons[name] }),
  );
}

export interface PageParts {
  /** From the site's root. */
  path: string;
  title: string;
  language: string;
  description?: string;
  /** The manual that it belongs to. */
  manual?: string;
  /** The same page in each language, its own included. */
  alternates?: { language: string; path: string }[];
  styleSheets?: string[];
  /** In the bar at the top: after the site's name, and among the tools. */
  heading?: Child;
  tools?: Child;
  /** Where the site's name leads, if not to its usual home. */
  home?: string;
  /** Below the bar. */
  menu?: Child;
  sidebar?: Child;
  before?: Child;
  main: Child;
  after?: Child;
}

export function siteTitle({ project }: Pick<Build, "project">, language: string): string {
  return project.config.title ?? project.preset?.title ?? wordsFor(language).manuals;
}

/** Runs before the first paint, so that a dark page does not flash. */
const earlyScript =
  'document.documentElement.className="js";try{document.documentElement.dataset.theme=localStorage.partbookTheme||""}catch{}';

function head(build: Pick<Build, "options">, parts: PageParts, root: string): ElementContent {
  const { baseUrl, version, inner, icon: favicon } = build.options.deployment ?? {};
  const address = (path: string): string => (baseUrl ?? root) + encodePath(path);
  const alternates = (parts.alternates?.length ?? 0) > 1 ? parts.alternates : [];
  return h(
    "head",
    {},
    h("meta", { charSet: "utf-8" }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("meta", { name: "generator", content: generatorName }),
    parts.description && h("meta", { name: "description", content: parts.description }),
    h("title", {}, parts.title),
    baseUrl && h("link", { rel: "canonical", href: address(parts.path) }),
    alternates?.map(({ language, path }) =>
      h("link", { rel: "alternate", hrefLang: languageTag(language), href: address(path) }),
    ),
    h("link", { rel: "icon", href: favicon ? root + favicon : "data:," }),
    [root + themeFiles.style, ...(parts.styleSheets ?? [])].map((href) =>
      h("link", { rel: "stylesheet", href }),
    ),
    h("script", {}, earlyScript),
    version && h("script", { src: `${root}${inner ? "../../" : "../"}${versionsFile}`, defer: true }),
    [themeFiles.indexes, themeFiles.script].map((path) => h("script", { src: root + path, defer: true })),
  );
}

const wordsOfScripts: (keyof Words)[] = [
  "search",
  "noResults",
  "searchedFor",
  "searchNotLoaded",
  "allManuals",
  "copy",
  "copied",
  "source",
  "play",
  "speed",
  "notLoaded",
  "version",
];

/** A whole page in the site's theme. What needs a script is hidden until one runs. No node's anchor is like our ids. */
export function themedPage(build: Pick<Build, "project" | "options">, parts: PageParts): string {
  const root = "../".repeat(parts.path.split("/").length - 1);
  const words = wordsFor(parts.language);
  const { search } = words;
  const bar = h(
    "header",
    { className: "bar" },
    parts.sidebar &&
      h(
        "button",
        {
          type: "button",
          className: "open-contents",
          popoverTarget: "pb_contents",
          ariaLabel: words.contents,
        },
        icon("menu"),
      ),
    h(
      "a",
      { className: "home", href: parts.home ?? root + (build.project.home ?? "index.html") },
      siteTitle(build, parts.language),
    ),
    parts.heading,
    h(
      "div",
      { className: "tools" },
      h(
        "button",
        { type: "button", className: "open-search", ariaLabel: search, ariaKeyShortcuts: "/" },
        icon("search"),
        h("span", {}, search),
        h("kbd", {}, "/"),
      ),
      parts.tools,
      h(
        "button",
        { type: "button", className: "switch-theme", ariaLabel: words.theme, title: words.theme },
        icon("theme"),
      ),
    ),
  );
  const data = {
    dataRoot: root || "./",
    dataManual: parts.manual,
    dataVersion: build.options.deployment?.version,
    dataInner: build.options.deployment?.inner,
  };
  const body = h(
    "body",
    data,
    h("a", { className: "skip", href: "#pb_main" }, words.skip),
    bar,
    parts.menu,
    "\n",
    h("div", { className: "page" }, parts.before, h("main", { id: "pb_main" }, parts.main), parts.after),
    "\n",
    parts.sidebar &&
      h(
        "nav",
        { id: "pb_contents", className: "sidebar", popover: "auto", ariaLabel: words.contents },
        parts.sidebar,
      ),
    h(
      "script",
      { type: "application/json", id: "pb_words" },
      JSON.stringify(words, wordsOfScripts).replaceAll("<", "\\u003c"),
    ),
  );
  return `${toHtml([{ type: "doctype" }, h("html", languageAttributes(parts.language), head(build, parts, root), "\n", body)])}\n`;
}

export function redirectPage(url: string, title: string, language: string, after?: Child): string {
  const top = h(
    "head",
    {},
    h("meta", { charSet: "utf-8" }),
    h("meta", { httpEquiv: "refresh", content: `0; url=${url}` }),
    h("meta", { name: "robots", content: "noindex" }),
    h("title", {}, title),
  );
  return `${toHtml([{ type: "doctype" }, h("html", languageAttributes(language), top, h("body", {}, h("main", {}, h("a", { href: url }, title)), after))])}\n`;
}
