import { readFileSync } from "node:fs";
import { join } from "node:path";
import { brokenLinks } from "../../dist/site/publish/checkLinks.js";
import { filesBelow } from "./project.js";

export function brokenLinksIn(folder, pages) {
  return brokenLinks(pages, filesBelow(folder), (page) => readFileSync(join(folder, page)));
}
