/** The files that a web server and search engines want besides the pages. */
import { languageTag } from "../../builder/document/words.js";
import { h } from "../../builder/html/element.js";
import { toHtml } from "../../builder/html/toHtml.js";

function xml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

/** The most that one sitemap may list. */
const mostUrls = 50_000;

export function sitemap(urls: readonly string[]): string {
  const lines = urls.slice(0, mostUrls).map((url) => `<url><loc>${xml(url)}</loc></url>\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${lines.join("")}</urlset>\n`;
}

export function sitemapIndex(urls: readonly string[]): string {
  const lines = urls.map((url) => `<sitemap><loc>${xml(url)}</loc></sitemap>\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n<sitemapindex xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${lines.join("")}</sitemapindex>\n`;
}

/** It answers for any address, so it can use no relative one. */
export function notFoundPage(title: string, home: string): string {
  const style = h(
    "style",
    {},
    ":root{color-scheme:light dark}body{max-width:36rem;margin:20vh auto;padding:0 1rem;font:1.1rem/1.6 system-ui,sans-serif}",
  );
  const head = h(
    "head",
    {},
    h("meta", { charSet: "utf-8" }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("title", {}, "Page not found"),
    style,
  );
  const main = h(
    "main",
    {},
    h("h1", {}, "Page not found"),
    h(
      "p",
      {},
      "It may have moved, or belong to another version. Try the contents or the search of ",
      h("a", { href: home }, title),
      ".",
    ),
  );
  return `${toHtml([{ type: "doctype" }, h("html", { lang: "en" }, head, h("body", {}, main))])}\n`;
}

/** An address without its ending, such as `notation/index`, gets the page in the reader's language. */
export function apacheFile(
  sourceLanguage: string,
  languages: readonly string[],
  sitePath?: string,
  rules: readonly string[] = [],
): string {
  const others = languages.filter((language) => language !== sourceLanguage);
  return [
    "# Written by Partbook: language negotiation for Apache.",
    "# The server must allow it: AllowOverride FileInfo Indexes Options=MultiViews",
    "Options +MultiViews",
    "DirectoryIndex index index.html",
    "AddCharset utf-8 .html .ly .info .txt",
    "AddType text/plain .ly .info",
    "AddType application/epub+zip .epub",
    `DefaultLanguage ${languageTag(sourceLanguage)}`,
    // Apache knows some language codes as endings of other kinds of file.
    ...others.flatMap((language) => [
      `RemoveType .${language}`,
      `AddLanguage ${languageTag(language)} .${language}`,
    ]),
    `LanguagePriority ${[sourceLanguage, ...others].map(languageTag).join(" ")}`,
    "ForceLanguagePriority Prefer Fallback",
    // The page's address must start at the server's root.
    ...(sitePath ? [`ErrorDocument 404 ${sitePath}404.html`] : []),
    ...rules,
    "",
  ].join("\n");
}
