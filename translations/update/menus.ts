/** Lets a translation's menus list the nodes that it has after the update. */
import type { Copy, Tie } from "../Copy.js";
import { ofKind } from "../difference.js";
import { type Section, squeezed } from "../source/Cutter.js";
import type { Fixture } from "../source/Wording.js";
import { claimOf } from "../ties.js";
import type { Desk, Held } from "./Desk.js";
import { retired } from "./retire.js";

/** An entry with the lines that go on with it, or any other line. */
interface Line {
  text: string;
  node?: string;
  tie?: Tie;
}

function linesOf({ text }: Section, { from, to }: Fixture): Line[] {
  const lines = text.slice(from, to).match(/^\* .*\n(?:[ \t]+[^\s@].*\n)*|.*\n|.+/gm) ?? [];
  return lines.map((line) => {
    const [, short, long] = /^\* +(?:(.+?)::|[^:]+:\s+(.+?)(?:[,\t\n]|\.\s))/.exec(line) ?? [];
    return { text: line, node: squeezed(short ?? long ?? "") || undefined };
  });
}

/** Whether there is more in it than a node's name. */
function hasText({ text }: Line): boolean {
  return !/^(?:\* .*::|@(?:end )?\w*menu)?\s*$/.test(text);
}

/** An entry as it is to be. One that goes leaves its description as a comment. */
function mendEntry(desk: Desk, line: Line, tie: Held, isDropped: boolean): Line {
  const { text, node = "" } = line;
  if (isDropped || desk.retired.has(tie))
    return { text: hasText(line) ? text.replace(/^(?=.)/gm, "@c ") : "" };
  const at = text.indexOf(node, text.includes(`${node}::`) ? 0 : text.indexOf(":"));
  const isStale = desk.renamed.has(tie) && node === claimOf(tie.own) && at >= 0;
  return {
    text: isStale ? text.slice(0, at) + desk.nodeOf(tie) + text.slice(at + node.length) : text,
    node,
    tie,
  };
}

/** `old` and `now` are the original's menu. */
function mendMenu(
  desk: Desk,
  copy: Copy,
  lines: readonly Line[],
  old: readonly Line[],
  now: readonly Line[],
): string {
  const ties = desk.beside(copy);
  const wanted = now.flatMap(
    ({ node }) => (node && desk.tieTo(desk.survey.follower.named(node, copy))) || [],
  );
  const former: Tie[] = old.flatMap(
    ({ node }) => (node && ties.find(({ before }) => before?.name === node)) || [],
  );
  const entries = lines.map((line) => {
    const tie =
      line.node &&
      (ties.find(({ own }) => own.name === line.node) ?? ties.find(({ own }) => claimOf(own) === line.node));
    return tie
      ? mendEntry(desk, line, tie, former.includes(tie) && !wanted.includes(tie) && !desk.left.has(tie))
      : line;
  });
  const kept = former.filter((tie) => wanted.includes(tie));
  const isReordered = wanted.filter((tie) => former.includes(tie)).some((tie, index) => tie !== kept[index]);
  const rank = ({ tie }: Line): number => (tie && isReordered ? wanted.indexOf(tie) : -1);
  const sorted = entries.filter((entry) => rank(entry) >= 0).sort((a, b) => rank(a) - rank(b));
  const result = entries.map((entry) => (rank(entry) >= 0 ? (sorted.shift() ?? entry) : entry));
  let place = Math.max(
    1,
    lines.findIndex(({ node }) => node),
  );
  for (const tie of wanted) {
    const name = tie.own ? desk.nodeOf(tie as Held) : tie.after?.name;
    const present = result.findIndex((entry) => entry.tie === tie || entry.node === name);
    const isNew = (tie.own || desk.arrivals.has(tie)) && !former.includes(tie) && !desk.left.has(tie);
    if (present >= 0) place = present + 1;
    else if (isNew) result.splice(place++, 0, { text: `* ${name}::\n`, tie });
  }
  return result.map(({ text }) => text).join("");
}

/** Returns whether the original's menus have no change that is left for the translator. */
export function mendMenus(desk: Desk, tie: Tie): boolean {
  const { own, before, after, copy } = tie;
  const [present = [], old = [], now = []] = [own, before, after].map((section) =>
    section
      ? ofKind(desk.listing.wordings.of(section).fixtures, "menu").map((menu) => ({
          menu,
          lines: linesOf(section, menu),
        }))
      : [],
  );
  const sheet = desk.sheetOf(tie);
  const isChosen = desk.isChosen(copy) && before && after;
  const isParallel = isChosen && old.length === now.length && now.length === present.length;
  const isDropped = isChosen && old.length > 0 && now.length === 0;
  for (const [index, { menu, lines }] of present.entries()) {
    const written = lines.map(({ text }) => text).join("");
    const [was = [], is = []] = isParallel ? [old[index]?.lines, now[index]?.lines] : [];
    const text = !isDropped
      ? mendMenu(desk, copy, lines, was, is)
      : lines.some(hasText)
        ? retired(written, false).trimEnd()
        : "";
    if (text !== written && sheet.edit(menu, text))
      sheet.note("menu", menu.from, isDropped ? "dropped a menu, as the original has" : "updated a menu");
  }
  const isSame =
    old.length === now.length && old.every(({ menu }, index) => menu.key === now[index]?.menu.key);
  return (
    present.length === 0 ||
    isSame ||
    (now.length <= present.length && !now.some(({ lines }) => lines.some(hasText)))
  );
}
