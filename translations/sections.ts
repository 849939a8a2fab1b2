/** Cuts a source file into sections without expanding it, since an old version's includes and macros are gone. */
import { withoutAttributes } from "../builder/markdown/attributes.js";
import { fenceOf, isLilyPond } from "../builder/markdown/Fence.js";
import { endOfMusic } from "../builder/texinfo/expand/musicSyntax.js";
import { readBareHeader, readHeader } from "../engine/source/header.js";

export interface MusicSpan {
  from: number;
  to: number;
  /** Its source without what does not count as a change. */
  key: string;
}

export interface Section {
  /** "" for what stands before the first node. */
  name: string;
  translationOf?: string;
  untranslated?: boolean;
  line: number;
  /** Where the line after its `@node` and sectioning command starts. */
  bodyStart: number;
  /** Its words, separated by single spaces, without comments. */
  prose: string;
  music: MusicSpan[];
}

function normalized(text: string): string {
  return text
    .replace(/\\version\s*"[\d.]+"/g, "\\version")
    .replace(/\s+/g, " ")
    .trim();
}

/** An example may gain or lose its `\version`, too. */
function musicKey(text: string): string {
  return normalized(text.replace(/\\version\s*"[\d.]+"/g, ""));
}

class Cutter {
  readonly sections: Section[] = [];
  private copied = 0;
  private counted = { offset: 0, line: 1 };

  constructor(private readonly text: string) {
    this.start("", 0, 0);
  }

  get current(): Section {
    return this.sections.at(-1) as Section;
  }

  /** Leaves a stretch out of the prose. */
  skip(from: number, to: number): void {
    this.current.prose += `${this.text.slice(this.copied, from)} `;
    this.copied = to;
  }

  music(from: number, to: number): void {
    this.skip(from, to);
    this.current.music.push({ from, to, key: musicKey(this.text.slice(from, to)) });
  }

  start(name: string, at: number, bodyStart: number): void {
    if (this.sections.length) this.skip(at, at);
    for (
      let next = this.text.indexOf("\n", this.counted.offset);
      next >= 0 && next < at;
      next = this.text.indexOf("\n", next + 1)
    )
      this.counted.line++;
    this.counted.offset = at;
    this.sections.push({ name, line: this.counted.line, bodyStart, prose: "", music: [] });
  }

  finish(): Section[] {
    this.skip(this.text.length, this.text.length);
    for (const section of this.sections) section.prose = normalized(section.prose);
    return this.sections;
  }
}

const texinfoMark =
  /@@|@c(?:omment)?(?![\w-]).*|^[ \t]*@(?<block>ignore|verbatim)[ \t]*$|^@node[ \t]+(?<node>[^,\n]*).*\n?(?=(?<heading>\s*@(?:top|chapter|unnumbered\w*|appendix\w*|(?:sub)*section)\b.*\n?)?)|^@translationof[ \t{]+(?<original>.*)|^@untranslated\b|@lilypond(?:file)?(?![\w-])/gm;

function nodeName(written: string): string {
  return normalized(written.replace(/(?<!@)@c(?:omment)?\s.*/, ""));
}

function texinfoSections(text: string): Section[] {
  const cutter = new Cutter(text);
  const mark = new RegExp(texinfoMark);
  for (let match = mark.exec(text); match; match = mark.exec(text)) {
    const { 0: found, index } = match;
    const { block, node, heading = "", original } = match.groups ?? {};
    if (found === "@@") continue;
    if (block) {
      const closer = new RegExp(`^[ \\t]*@end[ \\t]+${block}\\b`, "gm");
      closer.lastIndex = index;
      mark.lastIndex = closer.test(text) ? closer.lastIndex : text.length;
      if (block === "ignore") cutter.skip(index, mark.lastIndex);
    } else if (found.startsWith("@lilypond")) {
      const end = endOfMusic(text, index);
      if (end) cutter.music(index, end);
      mark.lastIndex = end ?? mark.lastIndex;
    } else {
      if (node !== undefined) cutter.start(nodeName(node), index, mark.lastIndex + heading.length);
      if (original)
        cutter.current.translationOf = nodeName(
          found.includes("translationof{") ? original.replace(/\}\s*$/, "") : original,
        );
      if (found === "@untranslated") cutter.current.untranslated = true;
      cutter.skip(index, mark.lastIndex);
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

function markdownSections(text: string): Section[] {
  const cutter = new Cutter(text);
  for (const { 0: found, index, groups = {} } of text.matchAll(markdownMark)) {
    const end = index + found.length;
    const title = groups.title ?? groups.underlined;
    if (title !== undefined) {
      cutter.start(
        normalized(
          withoutAttributes(title.replace(/\s#+\s*$/, ""))
            .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
            .replace(/[`*]/g, ""),
        ),
        index,
        end,
      );
    } else if (isMusicFence(groups.language)) {
      cutter.music(index, end);
    } else if (!groups.fence) {
      cutter.current.translationOf ??= /@?translationof:?\s+(.+?)\s*-->/.exec(found)?.[1];
      cutter.current.untranslated ||= /^<!--\s*@?untranslated\s*-->/.test(found);
      cutter.skip(index, end);
    }
  }
  return cutter.finish();
}

function whole(prose: string, music: MusicSpan[] = []): Section[] {
  return [{ name: "", line: 1, bodyStart: 0, prose, music }];
}

/** Of a snippet, only the title and description are translated. Its header ends long before its music does. */
function snippetSections(text: string): Section[] {
  const end = text.indexOf("begin verbatim");
  const early = end < 0 ? undefined : readHeader(text.slice(0, end));
  const header = early?.has("texidoc") && early.has("doctitle") ? early : readHeader(text);
  const [title, description] = ["doctitle", "texidoc"].map(
    (name) => texinfoSections(header.get(name)?.value ?? "")[0]?.prose ?? "",
  );
  return whole(`${title} ${description}`.trim());
}

/** `translation` is the name of the translated file, which tells what counts; `isOriginal` which side `text` is. */
export function sectionsOf(text: string, translation: string, isOriginal = true): Section[] {
  if (translation.endsWith(".texidoc")) {
    return isOriginal
      ? snippetSections(text)
      : whole(normalized([...readBareHeader(text).values()].map(({ value }) => value).join(" ")));
  }
  if (translation.endsWith(".md")) return markdownSections(text);
  if (/\.i?html$/.test(translation)) return whole(normalized(text.replace(/<!--[\s\S]*?-->/g, " ")));
  if (/\.i?ly$/.test(translation))
    return whole("", [{ from: 0, to: text.length, key: musicKey(text.replace(/^%.*/gm, "")) }]);
  return texinfoSections(text);
}

/** Sections by name; a second of one name, as in two conditionals, gets a number. */
export function byName(sections: readonly Section[]): Map<string, Section> {
  const named = new Map<string, Section>();
  for (const section of sections) {
    const wanted = section.translationOf ?? section.name;
    let name = wanted;
    for (let count = 2; named.has(name); count++) name = `${wanted} ${count}`;
    named.set(name, section);
  }
  return named;
}

export function countWords(prose: string): number {
  return prose ? prose.split(" ").length : 0;
}
