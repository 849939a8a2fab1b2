/** What keeps links from outside working that name a place by another page than its own. */
import type { Document, Location } from "./Document.js";
import type { Division } from "./outline.js";
import { PageNames } from "./PageNames.js";
import { longestPageName, type Page, paginate } from "./pages.js";
import type { AnyNode } from "./tree.js";
import { plainText, visit } from "./visit.js";

export interface Redirect {
  page: string;
  id?: string;
  title: string;
}

/** A division that stood on another page under the former scheme. */
export interface Move {
  division: Division;
  /** Its anchors there, and what each is called now. */
  anchors: [former: string, now: string][];
}

export interface Signposts {
  /** By name, the pages that only lead to another. */
  redirects: Map<string, Redirect>;
  /** By the name of the page or redirect that they have left. */
  moves: Map<string, Move[]>;
}

/** Most nodes are of these kinds, which have no anchor. */
const plainTypes = new Set(["text", "style", "paragraph", "item"]);
const knownNodes = new WeakMap<Division, AnyNode[]>();

function nodesOf(division: Division): AnyNode[] {
  const known = knownNodes.get(division);
  if (known) return known;
  const nodes: AnyNode[] = [];
  visit(
    [...(division.section?.children ?? []), ...division.blocks],
    (node) => plainTypes.has(node.type) || nodes.push(node),
  );
  knownNodes.set(division, nodes);
  return nodes;
}

/** Footnotes count through their page. */
function footnotesOf(page: Page): Division[] {
  return page.divisions.flatMap((division) =>
    nodesOf(division).flatMap(({ type }) => (type === "footnote" ? [division] : [])),
  );
}

export function lastingAnchors(document: Document, division: Division): string[] {
  const nodes = nodesOf(division);
  const authored = nodes
    .flatMap((node) => (node.type === "html" ? [...node.value.matchAll(/\s(?:id|name)="([^"]+)"/g)] : []))
    .map(([, id = ""]) => id);
  return [division, ...nodes]
    .flatMap((thing) => [document.idOf(thing) ?? [], document.aliasesOf(thing)].flat())
    .concat(authored);
}

function movesFrom(document: Document, former: Page): Move[] {
  const heir = document.pages.find(({ name }) => name === former.name);
  const left = former.divisions.filter((division) => document.pageOf(division) !== heir);
  if (left.length === 0) return [];
  const notes = footnotesOf(former);
  const ownNotes = heir ? footnotesOf(heir).length : 0;
  // An author's own anchor may stand on several pages, and no page can have it twice.
  const taken = new Set(heir?.divisions.flatMap((division) => lastingAnchors(document, division)));
  return left.map((division) => {
    const anchors = lastingAnchors(document, division)
      .filter((id) => !taken.has(id) && taken.add(id))
      .map((id): [string, string] => [id, id]);
    const first = notes.indexOf(division);
    const shift = first < 0 ? 0 : footnotesOf(document.pageOf(division)).indexOf(division) - first;
    for (const [index, owner] of notes.entries())
      if (owner === division && index >= ownNotes)
        for (const kind of ["FOOT", "DOCF"]) anchors.push([kind + (index + 1), kind + (index + 1 + shift)]);
    return { division, anchors };
  });
}

export function signposts(document: Document): Signposts {
  const { scheme } = document;
  const names = new PageNames(scheme.limits, [
    scheme.contentsPage,
    ...document.pages.map(({ name }) => name),
  ]);
  const redirects = new Map<string, Redirect>();
  const moves = new Map<string, Move[]>();
  const redirect = (name: string, { division, id }: Location, title: string): void => {
    if (name.length <= longestPageName && names.claim(name))
      redirects.set(name, { page: document.pageOf(division).name, id, title });
  };
  const leave = (name: string, more: readonly Move[]): void => {
    if (more.length) moves.set(name, [...(moves.get(name) ?? []), ...more]);
  };

  // Other manuals link to a node or anchor by a page of its name.
  for (const target of scheme.hasRedirects ? document.targets.values() : []) {
    const { division, id } = target;
    if (division === document.top && document.opensPage(target)) continue;
    const name = scheme.pageName(target.originalName);
    redirect(name, target, target.name);
    // Where case is ignored, such a link opens the page that has the name in another case.
    const holder = names.holderOf(name) ?? name;
    if (holder !== name && holder !== document.pageOf(division).name)
      leave(holder, [{ division, anchors: [[id, id]] }]);
  }
  for (const page of scheme.former ? paginate(document.divisions, scheme.former) : []) {
    const [first = document.top] = page.divisions;
    redirect(page.name, document.locate(first), plainText(first.title));
    leave(page.name, movesFrom(document, page));
  }
  for (const { divisions } of document.pages) {
    const [first = document.top] = divisions;
    const name = scheme.formerPageName?.(first);
    if (!name || names.holderOf(name)) continue;
    redirect(name, document.locate(first), plainText(first.title));
    leave(name, movesFrom(document, { name, divisions }));
  }
  const formerContents = scheme.former?.contentsPage;
  if (scheme.contentsPage && formerContents && names.claim(formerContents))
    redirects.set(formerContents, { page: scheme.contentsPage, title: document.title });
  return { redirects, moves };
}
