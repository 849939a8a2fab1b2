import type { Picture } from "../drawing/picture.js";
import type { LogMessage } from "./log.js";
import type { Output } from "./ways.js";

/** An address without a scheme counts as one of the web. */
function isFollowable(target: string | number): boolean {
  if (typeof target === "number") return true;
  const base = "https://localhost/";
  return URL.canParse(target, base) && /^(?:https?|ftp|mailto|tel):$/.test(new URL(target, base).protocol);
}

/** Takes out the links that could run code in a reader's browser, and tells of all that the picture lacks. */
export function lostLinks(picture: Picture, source: string, output: Output): LogMessage[] {
  const causes = new Set<string>();
  if (output !== "drawing" && /\\(?:with-url|with-link|page-link)\b/.test(source))
    causes.add("the example's links are lost, since it is not drawn on the fast path");
  for (const system of picture.systems) {
    for (const { target } of system.links?.filter((link) => !isFollowable(link.target)) ?? [])
      causes.add(`leaving out the link to "${target}": expected an address of the web, mailto: or tel:`);
    system.links &&= system.links.filter(({ target }) => target !== "" && isFollowable(target));
  }
  return [...causes].map((text) => ({ severity: "warning", text }));
}
