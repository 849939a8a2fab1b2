import { pointsPerMillimetre } from "../../engine/options.js";
import type { Division } from "../document/outline.js";
import type { Block, Inline, Place } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { languageTag } from "../document/words.js";
import { blockHandlers } from "./blocks.js";
import { reportOmissions } from "./omissions.js";
import { phraseHandlers } from "./phrases.js";
import { namedPlace } from "./places.js";
import type { Handlers, PdfSurroundings, State } from "./State.js";
import { array, call, content, points, quoted } from "./syntax.js";
import { titlePages } from "./titlePages.js";

export const templatePath = "/template.typ";
/** Above and below the text, as a share of the paper's height. */
const verticalMargin = 0.085;

function render<Node extends Block | Inline>(state: State, handlers: Handlers<Node>, node: Node): string {
  const markup = (handlers[node.type as Node["type"]] as (state: State, node: Node) => string)(state, node);
  if (markup) state.shown.add(node);
  return markup;
}

/** A mark goes into the text that follows it, so that a page break cannot part them. */
function blocks(state: State, nodes: readonly Block[]): string {
  let markup = "";
  let marks = "";
  for (const node of nodes) {
    const own = render(state, blockHandlers, node);
    if (node.type === "anchor" || node.type === "indexEntry") marks += own;
    else if (own) {
      markup += `${marks}${own}\n\n`;
      marks = "";
    }
  }
  return markup + marks;
}

function createState(surroundings: PdfSurroundings): State {
  const { paper } = surroundings.document.settings;
  const width = Math.min(paper.lineWidth, paper.width - 20) * pointsPerMillimetre;
  // Typst names a heading's place after its label, and other books link there by these names.
  const names = [...surroundings.document.targets.values()]
    .map(({ id }) => id)
    .filter((id) => /^[\w-]+$/.test(id));
  const labels = new Map(names.map((id) => [id, `<${id}>`]));
  const state: State = {
    ...surroundings,
    division: surroundings.document.top,
    width,
    margin: (paper.width * pointsPerMillimetre - width) / 2,
    height: paper.height * (1 - 2 * verticalMargin) * pointsPerMillimetre - 20,
    isNested: false,
    isInLink: false,
    characters: new Map(),
    shown: new Set(),
    label({ id }) {
      if (!labels.has(id)) labels.set(id, `<l.${labels.size.toString(36)}>`);
      return labels.get(id) as string;
    },
    inline: (nodes) => nodes.map((node) => render(state, phraseHandlers, node)).join(""),
    blocks: (nodes) => blocks(state, nodes),
  };
  return state;
}

function labelOf(state: State, division: Division): string {
  return state.label(state.document.locate(division));
}

function body(state: State, division: Division): string {
  state.division = division;
  const own = state.blocks(division.blocks);
  return own + division.children.map((child) => section(state, child)).join("");
}

function title(state: State, division: Division): string {
  return content(
    state.inline(division.section?.children.length ? division.section.children : division.title),
  );
}

function section(state: State, division: Division): string {
  const label = labelOf(state, division);
  const start = division.section
    ? call("section", `${division.depth}`, quoted(division.number ?? ""), title(state, division), label)
    : namedPlace(label);
  return `${start}\n\n${body(state, division)}`;
}

function chapter(state: State, division: Division): string {
  const { section: start, number = "" } = division;
  if (!start) return section(state, division);
  if (start.kind === "part")
    return call("part", title(state, division), labelOf(state, division)) + body(state, division);
  const caption =
    number && (start.kind === "appendix" ? state.words.appendix : state.words.chapter).replace("{}", number);
  const names = [
    quoted(caption),
    quoted(start.kind === "appendix" && state.document.scheme.namesAppendices ? caption : number),
    title(state, division),
    content(state.inline(division.title)),
    labelOf(state, division),
  ];
  return `${call("chapter", ...names, content(body(state, division)))}\n`;
}

function contents(state: State, heading: string, deepest: number): string {
  const listed = state.document.divisions.filter(
    ({ section: start, depth }) => start && depth > 0 && depth <= deepest,
  );
  const lines = listed.map((division) =>
    array([
      `${division.depth}`,
      labelOf(state, division),
      quoted(division.number ?? ""),
      content(state.inline(division.title)),
    ]),
  );
  return lines.length ? `${call("contents", quoted(heading), `short:${deepest === 1}`, array(lines))}\n` : "";
}

/** A manual as Typst source, and the characters in it that a font may lack. */
export function renderBook(surroundings: PdfSurroundings): {
  source: string;
  characters: Map<string, Place>;
  setup: string;
} {
  const state = createState(surroundings);
  const { document, words } = state;
  const { paper, titlePage } = document.settings;
  const [language = "en", ...subtags] = languageTag(state.language).split("-");
  const region = subtags.find((one) => /^[A-Z]{2}$/.test(one));
  const authors = titlePage.flatMap((block) =>
    block.type === "container" && block.name === "author" && block.children[0]?.type === "paragraph"
      ? [quoted(plainText(block.children[0].children))]
      : [],
  );
  const settings = [
    `title:${quoted(document.title)}`,
    `authors:${array(authors)}`,
    `language:${quoted(language.length <= 3 ? language : "en")}`,
    `region:${region ? quoted(region) : "none"}`,
    `width:${points(paper.width * pointsPerMillimetre)}`,
    `height:${points(paper.height * pointsPerMillimetre)}`,
    `line-width:${points(state.width)}`,
    `margin:${points(paper.height * verticalMargin * pointsPerMillimetre)}`,
  ];
  // A project's own template may be older than these.
  const setup = `#import "/default.typ": admonition, margin-note\n#import ${quoted(templatePath)}: *\n#let on-page = page-note.with(${words.page.split("{}").map(quoted).join(",")})\n#show: book.with(${settings.join(",")})\n`;
  const deepest = Math.max(...document.divisions.map(({ depth }) => depth));
  const isLong = deepest > 1 && document.divisions.length > 60;
  const front =
    titlePages(state) +
    (isLong ? contents(state, words.shortContents, 1) : "") +
    contents(state, words.contents, 4);
  state.division = document.top;
  const top = `#metadata(none)${labelOf(state, document.top)}${state.blocks(document.top.blocks)}`;
  const chapters = document.top.children.map((division) => chapter(state, division)).join("");
  const hasText = document.top.blocks.some(
    ({ type }) => !/^(?:menu|anchor|indexEntry|contents|pageBreak|htmlBlock|space)$/.test(type),
  );
  const source =
    hasText || !chapters
      ? `${front}#show: main-matter\n${top}${chapters}`
      : `${front}${top}#show: main-matter\n${chapters}`;
  reportOmissions(document, state.shown, state.report);
  return { source: setup + source, characters: state.characters, setup };
}
