import { posix } from "node:path";
import { load } from "cheerio/slim";
import { decodeUrl } from "../../builder/document/links.js";
import { foldersAbove } from "../output/ownership.js";

export interface BrokenLink {
  page: string;
  url: string;
  /** Where it leads, from the same root as `page`. */
  path: string;
}

/** The relative links of these pages that lead neither to one of `files` nor to an anchor that the page there has. */
export function brokenLinks(
  pages: readonly string[],
  files: Iterable<string>,
  read: (page: string) => Buffer,
): BrokenLink[] {
  const existing = new Set([".", ...[...files].flatMap((path) => [path, ...foldersAbove(path)])]);
  const anchors = new Map<string, Set<string>>();
  const links = pages.flatMap((page) => {
    const ids = new Set<string>();
    const urls = new Set<string>();
    for (const node of load(read(page).toString())("[id], [name], [href], [src]")) {
      const { id, name, href, src } = "attribs" in node ? node.attribs : ({} as Record<string, string>);
      // Cutting a copy keeps a short string from holding on to its whole page.
      for (const one of [id, name]) if (one) ids.add(Buffer.from(one).toString());
      for (const one of [href, src])
        if (one && !/^(?:[a-z][\w+.-]*:|\/)/i.test(one)) urls.add(Buffer.from(one).toString());
    }
    anchors.set(page, ids);
    return [...urls].map((url) => ({ page, url }));
  });
  return links.flatMap(({ page, url }) => {
    const [, written = "", fragment = ""] = /^([^?#]*)[^#]*#?(.*)$/s.exec(url) ?? [];
    const path = written ? posix.join(posix.dirname(page), decodeUrl(written)).replace(/\/$/, "") : page;
    const ids = anchors.get(path);
    const holds = ids
      ? fragment === "" || ids.has(fragment) || ids.has(decodeUrl(fragment))
      : existing.has(path);
    return holds ? [] : [{ page, url, path }];
  });
}
