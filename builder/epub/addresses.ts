/** A book cannot link to files beside it, only to its own places and to the web. */
import type { Location } from "../document/Document.js";
import { type Destination, decodeUrl } from "../document/links.js";
import type { AnyNode } from "../document/tree.js";
import { visit } from "../document/visit.js";
import type { EpubSurroundings } from "./State.js";

/** Those that a reading system can be expected to know. */
const schemes = /^(?:https?|ftp|mailto|news|irc|tel):$/;

/** Undefined unless it is a whole address. Reading systems are stricter than browsers about its characters. */
function webAddress(url: string | undefined): string | undefined {
  if (url === undefined || !URL.canParse(url)) return undefined;
  const { href, origin, protocol } = new URL(url);
  if (!schemes.test(protocol) || href === protocol) return undefined;
  const start = href.startsWith(origin) ? origin : protocol;
  const [path = "", ...fragments] = href
    .slice(start.length)
    .replace(/%(?![\da-f]{2})|[ "<>[\\\]^`{|}]/gi, encodeURIComponent)
    .split("#");
  return start + path + (fragments.length ? `#${fragments.join("%23")}` : "");
}

export function outside(
  book: EpubSurroundings,
  destination: Destination & { kind: "site" | "external" },
): string | undefined {
  const isRelative = destination.kind === "site" || destination.isRelative;
  return webAddress(isRelative ? book.published(destination.split) : destination.split);
}

/** Where a link leads that the author wrote for a page of the manual's own folder on the site. */
export function authored(book: EpubSurroundings, url: string): Location | string | undefined {
  if (url.startsWith("#")) return book.document.find(decodeUrl(url));
  return webAddress(
    /^[a-z][\w+.-]*:/i.test(url)
      ? url
      : url.startsWith("//")
        ? `https:${url}`
        : book.published(url.startsWith("/") ? url : `${book.name}/${url}`),
  );
}

function addressesIn(book: EpubSurroundings, node: AnyNode): string[] {
  if (node.type === "link") return [node.url];
  const links = node.type === "music" ? book.example(node).flatMap((drawing) => drawing.links) : [];
  return [...new Set(links.flatMap(({ target }) => (typeof target === "string" ? target : [])))];
}

/** Says which links stay plain text. Each manual is named once. */
export function reportLostLinks(book: EpubSurroundings): void {
  const { document, links, report } = book;
  const advice = 'give the site\'s address as "publish.baseUrl" in partbook.json';
  const named = new Set<string | undefined>();
  for (const reference of [...document.references, ...document.menuReferences]) {
    const destination = links.resolve(reference);
    if (
      !destination ||
      destination.kind === "here" ||
      outside(book, destination) ||
      named.has(reference.manual)
    )
      continue;
    named.add(reference.manual);
    const other = reference.manual === undefined ? "another language" : `the manual "${reference.manual}"`;
    report(
      "warning",
      reference.position.start,
      `in the EPUB, references to ${other} stay plain text; ${advice}`,
    );
  }
  visit([...document.settings.copying, ...document.settings.titlePage, document.root], (node) => {
    for (const url of addressesIn(book, node).filter((one) => !authored(book, one))) {
      const hint = /^(?:#|[a-z][\w+.-]*:)/i.test(url) ? "" : `; ${advice}`;
      report("warning", node.position.start, `in the EPUB, the link to "${url}" stays plain text${hint}`);
    }
  });
}
