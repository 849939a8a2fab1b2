/** The two halves of the review page. */
import type { Element, ElementContent } from "hast";
import { languageTag } from "../../../builder/document/words.js";
import { type Child, h } from "../../../builder/html/element.js";
import type { Tie } from "../../../translations/Copy.js";
import { twinsOf } from "../../../translations/difference.js";
import type { Keyed, Section } from "../../../translations/source/Cutter.js";
import { rawText } from "../../../translations/source/sections.js";
import type { Wordings } from "../../../translations/source/Wordings.js";
import type { Excerpt } from "./Excerpts.js";
import { hasClass, markChanges } from "./markChanges.js";

function elementsIn(nodes: readonly ElementContent[]): Element[] {
  return nodes.flatMap((node) => (node.type === "element" ? [node, ...elementsIn(node.children)] : []));
}

/** Both halves have the same anchors, and stand below the page's own headings. */
function fitIn(content: readonly ElementContent[], prefix: string): void {
  for (const element of elementsIn(content)) {
    const { properties, tagName } = element;
    properties.id = properties.id ? prefix + properties.id : undefined;
    if (typeof properties.href === "string") properties.href = properties.href.replace(/^#/, `#${prefix}`);
    if (/^h\d$/.test(tagName)) element.tagName = `h${Math.min(6, Number(tagName[1]) + 2)}`;
    element.children = element.children.filter(
      (child) => child.type !== "element" || !hasClass(child, ["permalink"]),
    );
  }
}

/** What no manual shows as it stands, such as a macro, is shown as its source. */
function bodyOf(excerpt: Excerpt | undefined, section: Section, language: string, prefix: string): Element {
  fitIn(excerpt?.content ?? [], prefix);
  return h(
    "div",
    { lang: languageTag(language) },
    excerpt?.content ?? h("pre", { tabIndex: 0 }, rawText(section).trim()),
  );
}

/** Those examples that are not `known` to the translator. */
function markMusic(body: Element, { examples }: Excerpt, known: readonly Keyed[], after: Section): void {
  const lineOf = (at: number): number => after.line + after.text.slice(after.from, at).split("\n").length - 1;
  const lines = after.music.filter((one) => twinsOf(one, known).length === 0).map(({ from }) => lineOf(from));
  const sources = [...examples].flatMap(([music, { source }]) =>
    lines.includes(music.position.start.line) ? source : [],
  );
  for (const figure of elementsIn([body]).filter(({ tagName }) => tagName === "figure"))
    if (elementsIn([figure]).some(({ properties }) => sources.includes(properties.href as string)))
      figure.children.unshift(
        h("p", { className: "changed-example" }, h("ins", {}, "This example has changed.")),
      );
}

/** `isMarked`: some of its words are. */
export function originalBody(
  { own, before, after, merge }: Tie,
  excerpt: Excerpt | undefined,
  language: string,
  wordings: Wordings,
): { body: Child; isMarked: boolean } {
  if (!after) {
    const text = before && wordings.of(before).text;
    const fate = merge
      ? `This text is now part of “${merge.host.name}”.`
      : "The original no longer has this section.";
    return {
      body: [h("p", { className: "absent" }, fate), h("p", {}, merge ? text : h("del", {}, text))],
      isMarked: true,
    };
  }
  const body = bodyOf(excerpt, after, language, "original-");
  if (before) markChanges(body, wordings.of(before), wordings.of(after));
  const isMarked = elementsIn([body]).some(({ tagName }) => tagName === "ins" || tagName === "del");
  if (before && excerpt) markMusic(body, excerpt, [...before.music, ...(own?.music ?? [])], after);
  return { body, isMarked };
}

export function translatedBody({ own }: Tie, excerpt: Excerpt | undefined, language: string): Child {
  return own
    ? bodyOf(excerpt, own, language, "translation-")
    : h("p", { className: "absent" }, "The translation lacks this section.");
}
