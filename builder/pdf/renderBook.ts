import { pointsPerMillimetre } from "../../engine/options.js";
import type { Document } from "../document/Document.js";
import type { Division } from "../document/outline.js";
import type { Block, Inline, Place } from "../document/tree.js";
import { plainText } from "../document/visit.js";
import { languageTag } from "../document/words.js";
import { isRightToLeft } from "../document/writingDirection.js";
import { blockHandlers } from "./blocks.js";
import { reportOmissions } from "./omissions.js";
import { phraseHandlers } from "./phrases.js";
import { namedPlace } from "./places.js";
import type { Handlers, PdfSurroundings, State } from "./State.js";
import { array, call, content, points, quoted, text } from "./syntax.js";
import { titlePages } from "./titlePages.js";
import { type Mark, opensWithPages, piecesIn, takesPages, wholePages } from "./wholePages.js";

export const templatePath = "/template.typ";
/** Above and below the text, as a share of the paper's height. */
const verticalMargin = 0.085;

/** Names that a project's own template may be too old to have. */
const newerNames =
  "margin-note, unshaped, first-unknown, link-area, score-page, unseen-heading, score-chapter";

/** Typst knows the direction of only some languages. */
const asFromRight = "#set text(dir:rtl)\n#show math.equation: set text(dir:ltr)\n";

/** The room for a picture on an empty page, in points. */
export function pictureRoom({ settings }: Document): number {
  return settings.paper.height * (1 - 2 * verticalMargin) * pointsPerMillimetre - 20;
}

function render<Node extends Block | Inline>(state: State, handlers: Handlers<Node>, node: Node): string {
  const markup = (handlers[node.type as Node["type"]] as (state: State, node: Node) => string)(state, node);
  if (markup) state.shown.add(node);
  return markup;
}

/** A mark goes into the text that follows it, so that a page break cannot part them. */
function blocks(state: State, nodes: readonly Block[], opening?: string): string {
  let markup = "";
  const marks: Mark[] = opening ? [{ markup: opening }] : [];
  const plain = (): string => marks.splice(0).reduce((all, mark) => all + mark.markup, "");
  for (const node of nodes) {
    if (node.type === "music" && takesPages(state, node)) {
      markup += wholePages(state, node, marks.splice(0));
      state.shown.add(node);
      continue;
    }
    const own = render(state, blockHandlers, node);
    if (node.type === "anchor") marks.push({ markup: own });
    else if (node.type === "indexEntry")
      marks.push({ markup: own, piece: plainText(node.terms.at(-1)?.children ?? []) });
    else if (own && !(node.type === "pageBreak" && opening && !markup)) markup += `${plain()}${own}\n\n`;
  }
  return markup + plain();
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
    height: pictureRoom(surroundings.document),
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

function body(state: State, division: Division, opening?: string): string {
  state.division = division;
  const own = blocks(state, division.blocks, opening);
  return own + division.children.map((child) => section(state, child)).join("");
}

function title(state: State, division: Division): string {
  return content(
    state.inline(division.section?.children.length ? division.section.children : division.title),
  );
}

function section(state: State, division: Division): string {
  const label = labelOf(state, division);
  const isUnseen = opensWithPages(state, division);
  const start = division.section
    ? call(
        isUnseen ? "unseen-heading" : "section",
        `${division.depth}`,
        quoted(division.number ?? ""),
        title(state, division),
        label,
      )
    : namedPlace(label);
  return isUnseen ? body(state, division, start) : `${start}\n\n${body(state, division)}`;
}

function chapter(state: State, division: Division): string {
  const { section: start, number = "" } = division;
  if (!start) return section(state, division);
  if (start.kind === "part")
    return call("part", title(state, division), labelOf(state, division)) + body(state, division);
  const caption =
    number && (start.kind === "appendix" ? state.words.appendix : state.words.chapter).replace("{}", number);
  if (opensWithPages(state, division))
    return `${call("score-chapter", quoted(caption), content(state.inline(division.title)), content(section(state, division)))}\n`;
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
  const line = (depth: number, label: string, number: string, markup: string): string =>
    array([`${depth}`, label, quoted(number), content(markup)]);
  const lines = state.document.divisions.flatMap((division) => {
    const { section: start, depth, number = "" } = division;
    return [
      ...(start && depth > 0 && depth <= deepest
        ? [line(depth, labelOf(state, division), number, state.inline(division.title))]
        : []),
      ...(depth < deepest ? piecesIn(state, division) : []).map((piece) =>
        line(depth + 1, piece.label, "", text(piece.title)),
      ),
    ];
  });
  return lines.length ? `${call("contents", quoted(heading), `short:${deepest === 1}`, array(lines))}\n` : "";
}

/** A manual as Typst source, and the characters in it that a font may lack. */
export function renderBook(surroundings: PdfSurroundings): {
  source: string;
  characters: Map<string, Place>;
  setup: string;
  fromRight: boolean;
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
  const fromRight = isRightToLeft(state.language);
  const setup = `#import "/default.typ": ${newerNames}\n#import ${quoted(templatePath)}: *\n#let on-page = page-note.with(${words.page.split("{}").map(quoted).join(",")})\n#show: book.with(${settings.join(",")})\n${fromRight ? asFromRight : ""}`;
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
  const unknown = source.includes("unshaped(") ? call("first-unknown") : "";
  return { source: setup + unknown + source, characters: state.characters, setup, fromRight };
}
