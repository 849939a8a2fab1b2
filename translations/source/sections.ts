/** Cuts a source file into sections without expanding it, since an old version's includes and macros are gone. */
import { withoutAttributes } from "../../builder/markdown/attributes.js";
import { fenceOf, isLilyPond } from "../../builder/markdown/Fence.js";
import { frontMatterOf } from "../../builder/markdown/frontMatter.js";
import { endOfMusic } from "../../builder/texinfo/expand/musicSyntax.js";
import { readHeader } from "../../engine/source/header.js";
import { Cutter, type Section, type Span, squeezed } from "./Cutter.js";

const sectioning = "top|chapter|unnumbered\\w*|appendix\\w*|(?:sub)*section";
const texinfoMark = new RegExp(
  [
    "@@",
    "@c(?:omment)?(?![\\w-]).*",
    "^[ \\t]*@(?<block>ignore|verbatim)[ \\t]*$",
    `^@node[ \\t]+(?<node>[^,\\n]*).*\\n?(?=(?<title>\\s*@(?:${sectioning}|\\w*heading)\\b.*\\n?)?)`,
    `^@(?:(?<section>${sectioning})|(?<heading>\\w*heading))\\b`,
    "^@translationof[ \\t{]+(?<original>.*)",
    "^@untranslated\\b",
    "@lilypond(?:file)?(?![\\w-])",
  ].join("|"),
  "gm",
);

/** The name that starts `written`, which stands at `from`. */
function nameAt(written: string, from: number): [string, Span] {
  const name = written.replace(/(?<!@)@c(?:omment)?\s.*/, "").trimEnd();
  return [squeezed(name), { from, to: from + name.length }];
}

const closers = new Map<string, RegExp>();

/** Where the line that closes a block ends. */
export function endOfBlock(text: string, name: string, from: number, limit = text.length): number {
  const closer = closers.get(name) ?? new RegExp(`^[ \\t]*@end[ \\t]+${name}\\b`, "gm");
  closers.set(name, closer);
  closer.lastIndex = from;
  return closer.test(text) ? Math.min(limit, closer.lastIndex) : limit;
}

function texinfoSections(text: string): Section[] {
  const cutter = new Cutter(text, "texinfo");
  const mark = new RegExp(texinfoMark);
  // As in the parser, a `@translationof` below a further title is about that, and not about the node.
  let titles = 0;
  for (let match = mark.exec(text); match; match = mark.exec(text)) {
    const { 0: found, index } = match;
    if (found === "@@") continue;
    const { block, node, title = "", section, heading, original } = match.groups ?? {};
    const { current } = cutter;
    if (block) {
      mark.lastIndex = endOfBlock(text, block, index);
      if (block === "ignore") cutter.skip(index, mark.lastIndex);
    } else if (found.startsWith("@lilypond")) {
      const end = endOfMusic(text, index);
      if (end) cutter.music(index, end);
      mark.lastIndex = end ?? mark.lastIndex;
    } else if (section || heading) {
      titles += section || index < current.bodyStart ? 1 : 2;
    } else if (node !== undefined) {
      const [name, place] = nameAt(node, index + found.indexOf(node, "@node ".length));
      cutter.start(name, index, mark.lastIndex + title.length);
      cutter.current.places.name = place;
      cutter.skip(index, mark.lastIndex);
      titles = 0;
    } else {
      if (original && titles <= 1 && current.name && !current.translationOf)
        [current.translationOf, current.places.translationOf] = nameAt(
          found.includes("translationof{") ? original.replace(/\}\s*$/, "") : original,
          mark.lastIndex - original.length,
        );
      if (found === "@untranslated") current.places.untranslated = { from: index, to: mark.lastIndex };
      cutter.comment(index, mark.lastIndex);
    }
  }
  return cutter.finish();
}

const markdownMark =
  /^ {0,3}(?<fence>`{3,}|~{3,})(?<language>.*)\n[\s\S]*?(?:^ {0,3}\k<fence>[`~]*[ \t]*$|(?![\s\S]))|<!--[\s\S]*?-->|^#{1,6}[ \t]+(?<title>.*)\n?|^(?<underlined>[^\s|>#<-].*)\n(?:=+|-+)[ \t]*(?:\n|$)/gm;

function isMusicFence(firstLine: string | undefined): boolean {
  const { language } = fenceOf({ lang: firstLine });
  return language === "lilypondfile" || isLilyPond(language);
}

function headingName(title: string): string {
  return squeezed(
    withoutAttributes(title.replace(/\s#+\s*$/, ""))
      .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
      .replace(/[`*]|\b_+|_+\b/g, ""),
  );
}

function markdownSections(text: string): Section[] {
  const cutter = new Cutter(text, "markdown");
  const bodyStart = frontMatterOf(text).end;
  for (const { 0: found, index, groups = {} } of text.matchAll(markdownMark)) {
    const place = { from: index, to: index + found.length };
    const title = groups.title ?? groups.underlined;
    const { current } = cutter;
    if (title !== undefined) {
      if (index >= bodyStart) cutter.start(headingName(title), index, place.to);
    } else if (isMusicFence(groups.language)) {
      cutter.music(index, place.to);
    } else if (!groups.fence) {
      const [, lead = "", original] = /^(<!--\s*@?translationof:?\s+)(.+?)\s*-->/.exec(found) ?? [];
      if (original && current.name && !current.translationOf) {
        current.translationOf = original;
        current.places.translationOf = {
          from: index + lead.length,
          to: index + lead.length + original.length,
        };
      }
      if (/^<!--\s*@?untranslated\s*-->/.test(found)) current.places.untranslated = place;
      cutter.comment(index, place.to);
    }
  }
  return cutter.finish();
}

/** Of a snippet, only the title and description are translated. Its header ends long before its music does. */
function snippetText(text: string): string {
  const end = text.indexOf("begin verbatim");
  const early = end < 0 ? undefined : readHeader(text.slice(0, end));
  const header = early?.has("texidoc") && early.has("doctitle") ? early : readHeader(text);
  return ["doctitle", "texidoc"].map((name) => header.get(name)?.value ?? "").join("\n\n");
}

/** `translation` is the name of the translated file, which tells what counts; `isOriginal` which side `text` is. */
export function sectionsOf(text: string, translation: string, isOriginal = true): Section[] {
  if (translation.endsWith(".md")) return markdownSections(text);
  if (translation.endsWith(".texidoc")) return texinfoSections(isOriginal ? snippetText(text) : text);
  if (!/\.i?(?:html|ly)$/.test(translation)) return texinfoSections(text);
  const cutter = new Cutter(text, translation.endsWith("ly") ? "music" : "html");
  if (translation.endsWith("ly")) cutter.music(0, text.length, text.replace(/^%.*/gm, ""));
  else
    for (const { 0: found, index } of text.matchAll(/<!--[\s\S]*?-->/g))
      cutter.skip(index, index + found.length);
  return cutter.finish();
}

/** A section's source as words with single spaces, without comments, music and the stretches `without`. */
export function sourceOf({ text, from, to, unseen }: Section, without: readonly Span[] = []): string {
  let [source, copied] = ["", from];
  for (const gap of without.length ? [...unseen, ...without].sort((a, b) => a.from - b.from) : unseen) {
    source += `${text.slice(copied, gap.from)} `;
    copied = Math.max(copied, gap.to);
  }
  return squeezed((source + text.slice(copied, to)).replace(/\\version\s*"[\d.]+"/g, "\\version"));
}

export function sameMusic({ music: some }: Section, { music: others }: Section): boolean {
  return (
    some.length === others.length &&
    some.every((one, index) => one.source === others[index]?.source || one.key === others[index]?.key)
  );
}

export function rawText({ text, from, to }: Section): string {
  return text.slice(from, to);
}

/** Whether two versions differ in more than comments and layout. */
export function differ(before: readonly Section[], after: readonly Section[]): boolean {
  return (
    before.length !== after.length ||
    before.some((old, index) => {
      const now = after[index] as Section;
      if (rawText(old) === rawText(now)) return false;
      return old.name !== now.name || !sameMusic(old, now) || sourceOf(old) !== sourceOf(now);
    })
  );
}
