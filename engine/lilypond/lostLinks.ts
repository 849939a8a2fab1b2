import type { Picture } from "../drawing/picture.js";
import { readText } from "../source/decode.js";
import { findFile } from "../source/searchPath.js";
import { inlineIncludes } from "../source/standalone.js";
import type { Job } from "./job.js";
import type { LogMessage } from "./log.js";
import type { Output } from "./ways.js";

/** An address without a scheme counts as one of the web. */
function isFollowable(target: string | number): boolean {
  if (typeof target === "number") return true;
  const base = "https://localhost/";
  return URL.canParse(target, base) && /^(?:https?|ftp|mailto|tel):$/.test(new URL(target, base).protocol);
}

/** The other ways of drawing show no trace of a link, so this goes by the source and the project's includes. */
function asksForLinks({ text, folders }: Job): boolean {
  const whole = inlineIncludes(text, (name, beside) => {
    const path = findFile(name, beside ? [beside, ...folders] : folders);
    return path ? { path, text: readText(path).text } : undefined;
  });
  return /\b(?:with-url|with-link|page-link)\b/.test(whole);
}

/** Takes out the links that could run code in a reader's browser, and tells of all that the picture lacks. */
export function lostLinks(picture: Picture, job: Job, output: Output): LogMessage[] {
  const causes = new Set<string>();
  if (output !== "drawing" && asksForLinks(job))
    causes.add("the example's links are lost, since it is not drawn on the fast path");
  for (const system of picture.systems) {
    for (const { target } of system.links?.filter((link) => !isFollowable(link.target)) ?? [])
      causes.add(`leaving out the link to "${target}": expected an address of the web, mailto: or tel:`);
    system.links &&= system.links.filter(({ target }) => target !== "" && isFollowable(target));
  }
  return [...causes].map((text) => ({ severity: "warning", text }));
}
