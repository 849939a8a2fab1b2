import { posix } from "node:path";
import { load } from "cheerio/slim";
import { digest } from "../../engine/cache/files.js";
import { suffixOf } from "../output/manifest.js";
import type { Release } from "./manifest.js";

const mostMarks = 6;

/** What a page is about: digests of its heading, and of some of its paragraphs. Empty for a page that only redirects. */
export function fingerprintOf(html: string): string[] {
  const $ = load(html);
  const marks = (selector: string): string[] =>
    $(selector)
      .toArray()
      .map((node) =>
        digest(
          $(node)
            .text()
            .replace(/^[\dA-Z.]+ |\s+/g, ""),
        ).slice(0, 8),
      );
  return [...marks("main h1").slice(0, 1), ...marks("main p").sort().slice(0, mostMarks)];
}

/** The same manual and language. */
function familyOf(page: string): string {
  return `${posix.dirname(page)} ${suffixOf(page)}`;
}

function likeness(a: readonly string[], b: readonly string[]): number {
  return a.filter((mark) => b.includes(mark)).length / Math.max(a.length, b.length, 1);
}

/**
 * Where pages that are gone now lead: as the configuration says, as they did before, or to the new page
 * that has most of their text.
 */
export function findRedirects(
  before: Release | undefined,
  fingerprints: Record<string, string[]>,
  configured: Record<string, string>,
): Record<string, string> {
  const redirects = { ...before?.redirects };
  const added = Object.keys(fingerprints).filter((page) => !before?.fingerprints?.[page]?.length);
  for (const [page, marks] of Object.entries(before?.fingerprints ?? {})) {
    const ranked = added
      .filter((other) => familyOf(other) === familyOf(page))
      .map((other) => [other, likeness(marks, fingerprints[other] ?? [])] as const)
      .sort((a, b) => b[1] - a[1]);
    const [best, second] = ranked;
    if (!fingerprints[page] && best && best[1] >= 0.5 && best[1] !== second?.[1]) redirects[page] = best[0];
  }
  Object.assign(redirects, configured);
  const end = (page: string, steps = 20): string =>
    !fingerprints[page] && redirects[page] && steps ? end(redirects[page], steps - 1) : page;
  const resolved = Object.keys(redirects)
    .filter((page) => !fingerprints[page])
    .map((page) => [page, end(page)] as const);
  return Object.fromEntries(
    resolved.filter(([page, to]) => page in configured || fingerprints[to.replace(/#.*/, "")]),
  );
}
