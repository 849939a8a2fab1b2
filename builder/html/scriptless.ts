/** Markup from a stranger is written out anew, from the elements that are known to run nothing. */
import { createRequire } from "node:module";
import type { Token } from "parse5";

const load = createRequire(import.meta.url);

const htmlTags = `a abbr address article aside audio b bdi bdo big blockquote br caption center cite code col colgroup dd
  del details dfn div dl dt em figcaption figure font footer h1 h2 h3 h4 h5 h6 header hr i img ins kbd li mark nav ol p
  picture pre q rp rt ruby s samp section small source span strike strong sub summary sup table tbody td tfoot th thead
  time tr track tt u ul var video wbr`;
const mathTags = `math mfrac mi mn mo mover mpadded mroot mrow mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr
  munder munderover`;
const svgTags = `svg a circle clippath defs desc ellipse g image line lineargradient marker mask path pattern polygon
  polyline radialgradient rect stop switch symbol text textpath tspan use`;

/** None holds raw text, so a browser cannot read what we write in another way than we meant it. */
const inPages = new Set(`${htmlTags} ${mathTags} ${svgTags}`.split(/\s+/));
const inDrawings = new Set(`${svgTags} filter style title`.split(/\s+/));

export interface Filtered {
  markup: string;
  /** Each kind once, as the user would look for it. */
  dropped: string[];
}

/** Users' text stays text: a link must not run a script. */
export function isHarmless(url: string): boolean {
  return !/^(?:javascript|vbscript|data):/i.test(url.replace(/[\0- ]/g, ""));
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function attributesOf(
  tag: string,
  given: readonly { name: string; value: string }[],
  dropped: Set<string>,
): string {
  const kept = given.filter(({ name, value }) => {
    const isPicture = /^(?:img|image)$/.test(tag) && /^data:image\//.test(value);
    const isWords = /^(?:alt|title|aria-.*)$/.test(name);
    const stays = /^(?!on)[a-z][\w:.-]*$/i.test(name) && (isPicture || isWords || isHarmless(value));
    if (!stays) dropped.add(`the attribute ${name}`);
    return stays;
  });
  return kept.map(({ name, value }) => ` ${name}="${escaped(value)}"`).join("");
}

/** Works tag by tag, since an element may open in one piece of an author's HTML and close in another. */
export function scriptlessHtml(html: string): Filtered {
  const { Tokenizer, TokenizerMode }: typeof import("parse5") = load("parse5");
  const dropped = new Set<string>();
  let markup = "";
  let isCode = false;
  const text = ({ chars }: Token.CharacterToken): void => {
    if (!isCode) markup += escaped(chars);
  };
  const ignore = (): void => {};
  const tokenizer: InstanceType<typeof Tokenizer> = new Tokenizer(
    {},
    {
      onStartTag({ tagName, attrs, selfClosing }) {
        if (inPages.has(tagName))
          markup += `<${tagName}${attributesOf(tagName, attrs, dropped)}${selfClosing ? "/" : ""}>`;
        else dropped.add(`<${tagName}>`);
        isCode = tagName === "script" || tagName === "style";
        if (isCode) tokenizer.state = TokenizerMode.RAWTEXT;
      },
      onEndTag({ tagName }) {
        isCode = false;
        if (inPages.has(tagName)) markup += `</${tagName}>`;
      },
      onParseError({ code }) {
        if (code === "eof-in-tag") dropped.add("a tag that is not finished");
      },
      onCharacter: text,
      onWhitespaceCharacter: text,
      onNullCharacter: ignore,
      onComment: ignore,
      onDoctype: ignore,
      onEof: ignore,
    },
  );
  tokenizer.write(html, true);
  return { markup, dropped: [...dropped] };
}

/** In an `<img>` a drawing runs nothing, but a reader can also open it by itself. */
export function scriptlessSvg(svg: string): Filtered {
  const $ = (load("cheerio/slim") as typeof import("cheerio/slim")).load(svg, { xml: true });
  const dropped = new Set<string>();
  const write = (nodes: ReturnType<ReturnType<typeof $.root>["contents"]>[number][]): string =>
    nodes
      .map((node) => {
        if (node.type === "text") return escaped(node.data);
        if (!("attribs" in node)) return "children" in node ? write(node.children) : "";
        const { name, attribs, children } = node;
        if (inDrawings.has(name.toLowerCase()) || /^fe[A-Z][A-Za-z]+$/.test(name)) {
          const given = Object.entries(attribs).map(([key, value]) => ({ name: key, value }));
          return `<${name}${attributesOf(name, given, dropped)}>${write(children)}</${name}>`;
        }
        // What an editor notes for itself draws nothing.
        if (!/^(?:metadata$|sodipodi:|inkscape:)/.test(name)) dropped.add(`<${name}>`);
        return "";
      })
      .join("");
  return { markup: write($.root().contents().toArray()), dropped: [...dropped] };
}

export function droppedMessage(dropped: readonly string[]): string {
  return `--sandbox leaves out ${dropped.join(", ")}, so that no script can run`;
}
