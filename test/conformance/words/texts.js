// The words of a big page, a PDF and a syntax tree.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { load } from "cheerio";
import { buildIndex } from "../../../dist/builder/document/indices.js";
import { wordsFor } from "../../../dist/builder/document/words.js";
import { wordsOf } from "./matching.js";

/** What leads the reader around the HTML, and has other forms on paper. */
const navigation = "nav, .menu, .notice, .back, .footnotes > h2, script, style, .index-entries li > a";
const inlineTags =
  /^(?:a|abbr|b|cite|code|dfn|em|i|kbd|s|samp|small|span|strong|sub|sup|tt|u|var|wbr|math|m[a-z]+)$/;

/** Stands for what a tree does not spell out. Letters beside it may be only a piece of a word. */
const gap = "\ufffc";

function numbered(passages) {
  return passages.flatMap((words, passage) => words.map((word) => Object.assign(word, { passage })));
}

/** A footnote follows the passage with its mark, and a category its definition, as they do in print. */
export function htmlWords(path) {
  const $ = load(readFileSync(path));
  const main = $("main");
  main.find(navigation).remove();
  for (const category of main.find("dt > .category")) $(category.parent).append(" ", category);
  const notes = new Map(
    main
      .find(".footnotes > ol > li")
      .remove()
      .toArray()
      .map((note) => [note.attribs.id.replace("FOOT", "DOCF"), note]),
  );
  const passages = [];
  const read = (root) => {
    let [text, waiting] = ["", []];
    const end = () => {
      passages.push(wordsOf(text));
      text = "";
      for (const note of waiting.splice(0)) read(note);
    };
    const walk = (node) => {
      if (node.type === "text") text += /^m[ion]$/.test(node.parent.name) ? ` ${node.data} ` : node.data;
      else if (notes.has(node.attribs?.id)) {
        text += " ";
        waiting.push(notes.get(node.attribs.id));
      } else if (node.children) {
        const isBlock = !inlineTags.test(node.name);
        if (isBlock) end();
        node.children.forEach(walk);
        if (isBlock) end();
      }
    };
    walk(root);
  };
  read(main[0]);
  return numbered(passages);
}

/** Without the contents, whose pages have Roman numbers, the running heads, and the page numbers after references. */
export function pdfWords(path, language) {
  const pageNote = new RegExp(`\\(${wordsFor(language).page.replace(/ ?\{\} ?/, "\\s*\\d+\\s*")}\\)`, "g");
  const options = { encoding: "utf8", maxBuffer: 1 << 30, stdio: ["ignore", "pipe", "ignore"] };
  const pages = execFileSync("pdftotext", ["-raw", path, "-"], options).split("\f");
  const first = pages.findIndex((page) => /(?:^|\n)1\s*$/.test(page));
  const kept = pages.map((page, index) => {
    if (index < first) return /\n[ivxl]+\s*$/.test(page) ? "" : page;
    return page.replace(new RegExp(`^.* ${index - first + 1}\\n`), "");
  });
  return wordsOf(kept.join("\n").replace(pageNote, " "));
}

function termsOf(document, index) {
  const terms = (items) => items.flatMap(({ term, children }) => [term, ...terms(children)]);
  return buildIndex(document, index, document.settings.language ?? "en").flatMap(({ items }) => terms(items));
}

/**
 * Each word with the `lines` that it was written in. With `isLiteral`, only those that a reader sees as they are
 * written: no formula's source, no node's name.
 */
export function treeWords(blocks, document, isLiteral) {
  const { settings } = document;
  const passages = [];
  const read = (nodes) => {
    const [parts, later] = [[], []];
    let text = "";
    const add = (value, { start, end }) => {
      parts.push({ at: text.length, lines: { file: start.file, from: start.line, to: end.line } });
      text += value;
    };
    const walk = (node) => {
      const isFormula = node.isMath || (node.type === "style" && node.name === "math");
      const isName = node.type === "node" || (node.type === "reference" && !node.isLabelled);
      if (node.type === "menu" || (isLiteral && (isFormula || isName || node.type === "html"))) text += gap;
      else if (node.type === "text") add(node.value.replace(/[\u00ad\u200b]/g, ""), node.position);
      else if (node.type === "html") add(node.value.replace(/<[^>]*>/g, " "), node.position);
      else if (node.type === "music") add(node.options.verbatim ? ` ${node.shown} ` : " ", node.position);
      else if (node.type === "insertCopying")
        later.push(settings.copying.filter((one) => one.type !== node.type));
      else if (node.type === "printIndex" && !isLiteral) later.push(...termsOf(document, node.index));
      else if (/^(?:style|link|reference)$/.test(node.type)) node.children.forEach(walk);
      else {
        text += " ";
        later.push(
          node.category ? [...node.children, { type: "break" }, ...node.category] : (node.children ?? []),
        );
      }
    };
    for (const node of nodes) {
      walk(node);
      if (/^(?:text|html|style|link|reference|footnote|break|anchor|indexEntry|image)$/.test(node.type))
        continue;
      end();
    }
    end();
    function end() {
      const linesAt = (index) => parts.findLast(({ at }) => at <= index).lines;
      const isWhole = ({ index, shown }) => text[index - 1] !== gap && text[index + shown.length] !== gap;
      passages.push(
        wordsOf(text)
          .filter(isWhole)
          .map((word) => Object.assign(word, { lines: linesAt(word.index) })),
      );
      [text, parts.length] = ["", 0];
      later.splice(0).forEach(read);
    }
  };
  read(blocks);
  return numbered(passages);
}
