import { existsSync, lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, parse, sep } from "node:path";

/** Beyond so many, the system gives up too. */
const mostLinks = 40;

function isLink(path: string): boolean {
  try {
    return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}

/**
 * Where an absolute path leads, whether or not anything is there, and the real place of each link on the way.
 * `known` spares asking about the same folders again.
 */
export function followLinks(
  path: string,
  known = new Map<string, boolean>(),
): { real: string; links: string[] } {
  const links: string[] = [];
  const follow = (start: string, way: string): string => {
    const { root } = parse(way);
    let real = isAbsolute(way) ? root : start;
    for (const step of way.slice(root.length).split(sep)) {
      real = join(real, step);
      if (!known.has(real)) known.set(real, isLink(real));
      if (links.length < mostLinks && known.get(real)) {
        links.push(real);
        real = follow(dirname(real), readlinkSync(real));
      }
    }
    return real;
  };
  return { real: follow("", path), links };
}

/** The one name of a place, also on a disk that ignores case. */
export function realPlace(path: string): string {
  const spelled = (real: string): string =>
    existsSync(real) || dirname(real) === real
      ? realpathSync.native(real)
      : join(spelled(dirname(real)), basename(real));
  return spelled(followLinks(path).real);
}
