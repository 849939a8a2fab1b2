import { basename, dirname, resolve } from "node:path";
import { slug } from "github-slugger";
import { decodeUrl } from "../builder/document/links.js";
import type { Sources } from "../builder/project/Sources.js";
import type { Version } from "./Copy.js";
import type { Pair } from "./pairs.js";
import type { Section } from "./source/Cutter.js";
import { Macros } from "./source/Macros.js";
import { sectionsOf } from "./source/sections.js";
import type { Fixture } from "./source/Wording.js";
import { Wordings } from "./source/Wordings.js";

/** The file and fragment that a Markdown link in `from` leads to; undefined for another site. */
export function linkTarget(url: string, from: string): { path: string; fragment: string } | undefined {
  const [, path = "", fragment = ""] = /^([^#]*)#?(.*)$/s.exec(decodeUrl(url)) ?? [];
  return /^(?:[a-z][\w+.-]*:|\/)/i.test(url)
    ? undefined
    : { path: path ? resolve(dirname(from), path) : from, fragment };
}

/** What links call a section. */
export function keyOf({ name, syntax }: Section): string {
  return syntax === "markdown" ? `#${slug(name)}` : name;
}

/** The key of the section that a link leads to, if it leads to one. */
export function targetOf({ kind, target = "" }: Fixture): string | undefined {
  const fragment = kind === "url" && linkTarget(target, "")?.fragment;
  return kind === "reference" ? target : fragment ? `#${fragment}` : undefined;
}

/** Today's originals, read once for all languages. */
export class Originals {
  /** Of nodes and headings. */
  readonly names: Set<string>;
  private readonly anchors: Set<string>;
  private links: Map<string, number> | undefined;

  private constructor(
    private readonly files: Map<string, { text: string; sections: Section[] }>,
    private readonly withNodes: Set<string>,
    readonly wordings: Wordings,
  ) {
    this.names = new Set([...files.values()].flatMap(({ sections }) => sections.map(({ name }) => name)));
    const anchors = [...files.values()].flatMap(({ text }) => [...text.matchAll(/@anchor\{([^{}]*)\}/g)]);
    this.anchors = new Set(anchors.map(([, name = ""]) => name));
    for (const [path, { sections }] of files) if (sections.length > 1) withNodes.add(basename(path));
  }

  static async read(pairs: readonly Pair[], sources: Sources): Promise<Originals> {
    const files: Originals["files"] = new Map();
    for (const { path, original } of pairs) {
      if (files.has(original) || !sources.has(original)) continue;
      const { text } = sources.read(original);
      files.set(original, { text, sections: sectionsOf(text, path) });
      // Git is working meanwhile, and must be fed.
      if (!path.endsWith(".texidoc")) await new Promise(setImmediate);
    }
    const withNodes = new Set<string>();
    const macros = new Macros(
      [...files.values()].map(({ text }) => text),
      (name) => withNodes.has(name),
    );
    const hasMarkdown = pairs.some(({ path }) => path.endsWith(".md"));
    return new Originals(files, withNodes, await Wordings.create(macros, hasMarkdown));
  }

  textOf(path: string): string | undefined {
    return this.files.get(path)?.text;
  }

  sectionsOf(path: string): Section[] {
    return this.files.get(path)?.sections ?? [];
  }

  /** Cuts an old text. That its file had nodes then tells what an old `@include` of it meant. */
  version(whose: Omit<Version, "sections">, text: string): Version {
    const sections = sectionsOf(text, whose.copy.pair.path);
    if (sections.length > 1) this.withNodes.add(basename(whose.original));
    return { ...whose, sections };
  }

  /** Whether the first target is no more, and the second is a node or anchor; or both are one heading in two files. */
  tookOver(from: Fixture, to: Fixture): boolean {
    const [was, is] = [targetOf(from), targetOf(to)];
    const exists = (name: string): boolean => this.names.has(name) || this.anchors.has(name);
    if (!was || !is) return false;
    return from.kind === "url" ? was === is : !exists(was) && exists(is);
  }

  linksTo(section: Section): number {
    this.links ??= this.countLinks();
    return (section.name && this.links.get(keyOf(section))) || 0;
  }

  private countLinks(): Map<string, number> {
    const links = new Map<string, number>();
    for (const section of [...this.files.values()].flatMap(({ sections }) => sections))
      for (const key of this.wordings.of(section).fixtures.map(targetOf))
        if (key) links.set(key, (links.get(key) ?? 0) + 1);
    return links;
  }
}
