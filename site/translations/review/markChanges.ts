/** Marks in a rendered section the words that have come and gone. */
import { diffArrays } from "diff";
import type { Element, ElementContent, Text } from "hast";
import { h, text } from "../../../builder/html/element.js";
import { type Span, squeezed } from "../../../translations/source/Cutter.js";
import { essenceOf, tokenPattern } from "../../../translations/source/sameWords.js";
import type { Wording } from "../../../translations/source/Wording.js";

interface Token extends Span {
  key: string;
}

type Mark = Span & { removed?: string };

/** Beyond this many differences a section counts as rewritten. */
const mostEdits = 3000;
const notProse = ["music", "score", "number", "menu"];

function tokensOf(value: string): Token[] {
  return [...value.matchAll(tokenPattern)].map(({ 0: token, index }) => ({
    from: index,
    to: index + token.length,
    key: essenceOf(token) || token,
  }));
}

/** Punctuation counts only in code. */
function wordsOf({ text: value, code }: Wording): Token[] {
  return tokensOf(value).filter(
    ({ from, key }) => essenceOf(key) || code.some((one) => one.from <= from && from < one.to),
  );
}

/** For each of `some`, its place among the `others`. */
function align(some: readonly Token[], others: readonly Token[]): (number | undefined)[] {
  const parts = diffArrays(
    some.map(({ key }) => key),
    others.map(({ key }) => key),
    { maxEditLength: mostEdits },
  );
  let place = 0;
  return (parts ?? []).flatMap(({ value, added, removed }) => {
    if (added) place += value.length;
    return added ? [] : value.map(() => (removed ? undefined : place++));
  });
}

export function hasClass({ properties: { className } }: Element, names: readonly string[]): boolean {
  return [className].flat().some((name) => names.includes(name as string));
}

function textsIn(parent: Element): { parent: Element; node: Text }[] {
  return parent.children.flatMap((node) =>
    node.type === "text"
      ? { parent, node }
      : node.type === "element" && !hasClass(node, notProse)
        ? textsIn(node)
        : [],
  );
}

function marked(value: string, marks: readonly Mark[]): ElementContent[] {
  const content: ElementContent[] = [];
  let copied = 0;
  for (const { from, to, removed } of marks) {
    content.push(text(value.slice(copied, from)));
    content.push(removed ? h("del", {}, removed) : h("ins", {}, value.slice(from, to)));
    copied = to;
  }
  return [...content, text(value.slice(copied))];
}

/**
 * The old version cannot be rendered, since its macros are gone. So the two wordings are compared, and today's is
 * then found in the rendered text, which has further words from macros, references and snippets.
 */
export function markChanges(rendered: Element, before: Wording, after: Wording): void {
  const [old, now] = [wordsOf(before), wordsOf(after)];
  const texts = textsIn(rendered);
  const shown = texts.flatMap(({ node }) => tokensOf(node.value).map((token) => ({ ...token, node })));
  const places = align(now, shown).map((place) => (place === undefined ? undefined : shown[place]));
  const earlier = align(now, old);
  const marks = new Map<Text, Mark[]>(texts.map(({ node }) => [node, []]));
  let [next, last] = [0, undefined as (typeof shown)[number] | undefined];
  /** The old words from `next` up to `end` are gone. They stand before the word `place`, or else after the last one. */
  const strike = (end: number, place: typeof last): void => {
    const [at, node] = place ? [place.from, place.node] : [last?.to ?? 0, last?.node];
    const removed = squeezed(before.text.slice(old[next]?.from, old[end - 1]?.to));
    if (end > next && node) marks.get(node)?.push({ from: at, to: at, removed });
    next = Math.max(next, end);
  };
  for (const index of now.keys()) {
    const [place, isNew] = [places[index], earlier[index] === undefined];
    const startsRun = isNew && (index === 0 || earlier[index - 1] !== undefined);
    if (startsRun)
      strike(
        earlier.slice(index).find((one) => one !== undefined) ?? old.length,
        place ?? (last ? undefined : shown[0]),
      );
    else if (!isNew) strike(earlier[index] as number, last ? undefined : (place ?? shown[0]));
    if (!isNew) next++;
    const own = place && isNew ? marks.get(place.node) : undefined;
    const open = startsRun ? undefined : own?.at(-1);
    if (place && open && open.to === last?.to && !open.removed) open.to = place.to;
    else if (place) own?.push({ from: place.from, to: place.to });
    last = place ?? last;
  }
  strike(old.length, undefined);
  for (const { parent, node } of texts) {
    const own = marks.get(node) ?? [];
    if (own.length) parent.children.splice(parent.children.indexOf(node), 1, ...marked(node.value, own));
  }
}
