import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { load } from "cheerio/slim";
import { decodeUrl } from "../../builder/document/links.js";

export interface BrokenLink {
  page: string;
  url: string;
}

/** The relative links of these pages that lead to no file or anchor of the site. `elsewhere` are files that the site can count on. */
export function brokenLinks(
  folder: string,
  pages: readonly string[],
  elsewhere: readonly string[] = [],
): BrokenLink[] {
  const anchors = new Map<string, Set<string>>();
  const links = pages.flatMap((page) => {
    const ids = new Set<string>();
    const urls = new Set<string>();
    for (const node of load(readFileSync(join(folder, page), "utf8"))("[id], [name], [href], [src]")) {
      const { id, name, href, src } = "attribs" in node ? node.attribs : ({} as Record<string, string>);
      // Cutting a copy keeps a short string from holding on to its whole page.
      for (const one of [id, name]) if (one) ids.add(Buffer.from(one).toString());
      for (const one of [href, src])
        if (one && !/^(?:[a-z][\w+.-]*:|\/)/i.test(one)) urls.add(Buffer.from(one).toString());
    }
    anchors.set(page, ids);
    return [...urls].map((url) => ({ page, url }));
  });
  return links.filter(({ page, url }) => {
    const [, written = "", fragment = ""] = /^([^?#]*)[^#]*#?(.*)$/s.exec(url) ?? [];
    const path = written ? posix.join(posix.dirname(page), decodeUrl(written)) : page;
    const ids = anchors.get(path);
    if (ids) return fragment !== "" && !ids.has(fragment) && !ids.has(decodeUrl(fragment));
    return !elsewhere.includes(path) && (path.startsWith("../") || !existsSync(join(folder, path)));
  });
}
