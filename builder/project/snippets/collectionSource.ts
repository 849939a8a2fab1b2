/** Writes the Texinfo that shows a collection's snippets. */
import { basename, join } from "node:path";
import { startOf } from "../../document/diagnostics.js";
import { escapeTexinfo } from "../../texinfo/escape.js";
import type { SourceFile } from "../../texinfo/options.js";
import type { Collection } from "../Project.js";
import type { Sources } from "../Sources.js";
import { groupByTag, listEnding, readList, readSnippet, readSnippets, type Snippet } from "./Snippet.js";

function nodeName(snippet: Snippet): string {
  return snippet.title?.replace(/(?<!@),/g, "@comma{}") ?? escapeTexinfo(snippet.name);
}

/** The anchor is the file's name, which is what links from outside use. */
function example(snippet: Snippet, path: string, titleStartsPage = false): string {
  const anchor = `@html\n<span id="${snippet.name.replace(/[^\w.-]/g, "_")}"></span>\n@end html\n`;
  const music = `@lilypondfile[doctitle,texidoc,verbatim]{${path}}\n`;
  return `${titleStartsPage ? music + anchor : anchor + music}\n`;
}

/** One chapter of LilyPond's Snippets manual: the tag's introduction, with its list in place of `@lysnippets`. */
export function chapterSource(
  folder: string,
  tag: string,
  sources: Sources,
  titleStartsPage: boolean,
): SourceFile | undefined {
  const introduction = sources.open(`${tag}-intro.itely`, [folder]);
  const names = readList(folder, tag, sources);
  if (!introduction || !names) return undefined;
  const examples = names.map((name, index) => {
    if (!name) return "";
    if (!sources.has(join(folder, name))) {
      sources.report(
        "error",
        { ...startOf(join(folder, tag + listEnding)), line: index + 1 },
        `cannot find the snippet "${name}"`,
      );
      return "";
    }
    const snippet = readSnippet(join(folder, name), sources);
    // From 2.25.25 on, the manual names a snippet's node apart from its translated title.
    const node = `@ifcommanddefined lynode\n@lynode{${nodeName(snippet).replaceAll("\\", "\\\\")}}\n@end ifcommanddefined\n`;
    return node + example(snippet, `${basename(folder)}/${name}`, titleStartsPage);
  });
  return sources.invent(
    introduction.path,
    introduction.text.replace(/^@lysnippets\b.*/m, () => examples.join("")),
  );
}

function heading(tag: string): string {
  return escapeTexinfo(tag.replaceAll("-", " ").replace(/^./u, (first) => first.toUpperCase()));
}

/** A whole manual: a chapter per tag, in the order of the tag's list where it has one. */
export function collectionSource({ name, folder, title, tags }: Collection, sources: Sources): string {
  const snippets = readSnippets(folder, sources);
  const groups = groupByTag(snippets);
  const shown = (tags ?? [...groups.keys()]).filter((tag) => groups.has(tag));
  const rest = snippets.filter((snippet) => !snippet.tags.some((tag) => shown.includes(tag)));
  const chapters = [
    ...shown.map((tag) => [tag, groups.get(tag) ?? []] as const),
    ...(rest.length ? [["other-snippets", rest] as const] : []),
  ];
  const text = chapters.map(([tag, members]) => {
    const order = readList(folder, tag, sources) ?? [];
    const rank = (snippet: Snippet): number =>
      order.includes(snippet.name) ? order.indexOf(snippet.name) : order.length;
    const sections = members
      .toSorted((a, b) => rank(a) - rank(b))
      .map((snippet) => {
        const start = `@node ${heading(tag)}: ${escapeTexinfo(basename(snippet.name, ".ly"))}\n`;
        return (
          start +
          (snippet.title ? "" : `@unnumberedsec ${nodeName(snippet)}\n`) +
          example(snippet, snippet.name)
        );
      });
    const introduction =
      sources
        .open(`${tag}-intro.itely`, [folder])
        ?.text.replace(/^@(?:node|unnumbered|lysnippets)\b.*/gm, "") ?? "";
    return `@node ${heading(tag)}\n@unnumbered ${heading(tag)}\n\n${introduction}\n${sections.join("")}`;
  });
  const top = title ? escapeTexinfo(title) : heading(name);
  return `@settitle ${top}\n@afourpaper\n@macro lydoctitle{TEXT}\n@unnumberedsec \\TEXT\\\n@end macro\n@node Top\n@top ${top}\n\n${text.join("")}`;
}
