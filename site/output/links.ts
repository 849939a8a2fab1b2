import { lstatSync, readlinkSync } from "node:fs";
import { dirname, isAbsolute, join, parse, sep } from "node:path";

/** Beyond so many, the system gives up too. */
const mostLinks = 40;

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** Where an absolute path leads, whether or not anything is there, and the real place of each link on the way. */
export function followLinks(path: string): { real: string; links: string[] } {
  const links: string[] = [];
  const follow = (start: string, way: string): string => {
    const { root } = parse(way);
    let real = isAbsolute(way) ? root : start;
    for (const step of way.slice(root.length).split(sep)) {
      real = join(real, step);
      if (links.length < mostLinks && isLink(real)) {
        links.push(real);
        real = follow(dirname(real), readlinkSync(real));
      }
    }
    return real;
  };
  return { real: follow("", path), links };
}
