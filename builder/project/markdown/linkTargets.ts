/** What the path in a link means. */
import { basename, dirname, join, posix, resolve } from "node:path";
import { isWithin } from "../../../engine/source/searchPath.js";
import { isPage } from "../../document/fileNames.js";
import { nameWithin } from "../../document/paths.js";
import type { MarkdownOptions, Owner } from "../../markdown/State.js";
import type { Edition, Project } from "../Project.js";
import type { Sources } from "../Sources.js";

/** The files of which a site generator makes the page at this address, such as `warm.html` or `rhythm/`. */
function sourcesOf(path: string): string[] {
  const stem = path.replace(/\.(?:html?|md)$/, "");
  const folder = /^(?:index|README)$/.test(basename(stem)) ? dirname(stem) : stem;
  return [
    `${stem}.md`,
    `${stem}.markdown`,
    ...["index", "README", "_index"].map((name) => join(folder, `${name}.md`)),
  ];
}

export function linkTargets(
  project: Project,
  edition: Edition,
  sources: Sources,
): Pick<MarkdownOptions, "linked" | "fromRoot"> {
  const ownerOf = (path: string): Owner | undefined => {
    const owner = [edition, ...project.editions].find((one) => isWithin(path, one.path));
    return (
      owner && {
        manual: owner.manual === edition.manual ? undefined : owner.manual,
        file: nameWithin(owner.path, path),
      }
    );
  };
  const fromRoot = (path: string): string | undefined => sources.find(`.${path}`, edition.folders);

  /** Beside the page, below it if it is served as a folder, and in a book that is published beside this one. */
  const places = (written: string, from: string): string[] => {
    // A site may serve its pages below their folder's name, as in `/docs/warm`.
    if (written.startsWith("/"))
      return [edition.path, edition.book?.root ?? []].flat().map((top) => join(top, written));
    const [first, ...rest] = posix
      .join(edition.manual, nameWithin(edition.path, dirname(from)), written)
      .split("/");
    const neighbour = project.editions.find(({ manual, book }) => book && manual === first);
    const own = [dirname(from), from.replace(/\.\w+$/, "")].map((folder) => resolve(folder, written));
    return neighbour ? [...own, join(neighbour.path, ...rest)] : own;
  };

  const linked: MarkdownOptions["linked"] = (written, from) => {
    if (!written) return ownerOf(from);
    const isRooted = written.startsWith("/");
    const plain = isRooted ? undefined : resolve(dirname(from), written);
    if (plain ? sources.has(plain) : !isPage(written) && fromRoot(written))
      return plain ? ownerOf(plain) : undefined;
    const owner = plain ? ownerOf(plain) : undefined;
    // In a tree, an address of HTML is one of Partbook's own pages.
    const mayBePage = !project.isTree || !(isRooted || /\.html?$/.test(written));
    const page = (mayBePage ? places(written, from) : [])
      .flatMap(sourcesOf)
      .find((path) => ownerOf(path) && sources.has(path));
    if (page) return ownerOf(page);
    // The linker reports a missing page.
    if (owner && (!owner.file || isPage(written))) return owner;
    return edition.book && written !== "/" ? "nothing" : undefined;
  };
  return { linked, fromRoot };
}
