// Holds Partbook's big page against texi2any's.
import { load } from "cheerio";

/** What is a matter of design: navigation, menus, the marks of footnotes, and formulas, which we set and it quotes. */
const theirs = {
  root: "body",
  index: ".printindex",
  aside: `.nav-panel, .region-contents, .region-shortcontents, .mini-toc, .menu, .copiable-link, a.footnote,
    .footnotes-heading, .footnote-body-heading, em.math, .displaymath, .index-letters-header-printindex,
    .index-letters-footer-printindex, .index-letter-header-printindex, script, style`,
};
const ours = {
  root: "main",
  index: ".index-entries",
  aside: "nav, .menu, .permalink, sup[id^=DOCF], .footnotes > h2, .letter, math, script, style",
};
const blocks = /^(?:p|div|pre|h\d|li|d[dtl]|t[dhr]|br|blockquote|figure|figcaption|table|[ou]l|hr)$/;

function textOf(node) {
  if (node.type === "text") return node.data;
  if (node.name === "img") return node.attribs.alt ?? "";
  const text = (node.children ?? []).map(textOf).join("");
  return blocks.test(node.name ?? "") ? ` ${text} ` : text;
}

function wordsOf(nodes) {
  const text = nodes.toArray().map(textOf).join(" ").normalize("NFKC").toUpperCase().toLowerCase();
  return text.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [];
}

function read(html, { root, index, aside }) {
  const $ = load(html);
  const anchors = (selector) =>
    $(selector)
      .toArray()
      .map(({ attribs }) => attribs.id);
  const ids = anchors("[id]");
  const places = anchors(
    ":is(h1, h2, h3, h4, h5, h6, [class$=-level-extent], a.node, a.anchor, a.namedanchor)[id]",
  );
  $(aside).remove();
  // We give a term once, with all its places, so an index's words count once.
  const indexed = [...new Set(wordsOf($(index)))];
  $(index).remove();
  return { words: wordsOf($(root)), indexed, ids, places };
}

/** Each word of `less` cancels one of `words`. */
function without(words, less) {
  const counts = new Map();
  for (const word of less) counts.set(word, (counts.get(word) ?? 0) + 1);
  return words.filter((word) => counts.set(word, (counts.get(word) ?? 0) - 1).get(word) < 0);
}

/** The words that our page lacks, those that only it has, and the anchors of nodes and headings that it lacks. */
export function comparePages(ourHtml, theirHtml) {
  const [own, wanted] = [read(ourHtml, ours), read(theirHtml, theirs)];
  return {
    missing: [...without(wanted.words, own.words), ...without(wanted.indexed, own.indexed)],
    surplus: without(own.words, wanted.words),
    anchors: without([...new Set(wanted.places)], own.ids),
  };
}
