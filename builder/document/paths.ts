import { relative, sep } from "node:path";

/** The way from a folder to a file, with slashes on any system. */
export function slashedWay(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** What references call a file of a manual. macOS may list a name with its accents decomposed. */
export function nameWithin(folder: string, path: string): string {
  return slashedWay(folder, path).normalize();
}
