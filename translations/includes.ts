import { dirname } from "node:path";
import type { Edition } from "../builder/project/Project.js";
import type { Sources } from "../builder/project/Sources.js";
import { decodeText } from "../engine/source/decode.js";

const includeLine = /^[ \t]*@(?:ignore[ \t]*$[\s\S]*?^[ \t]*@end[ \t]+ignore|include[ \t]+(\S+))/gm;

/** The file that an `@include` in `from` means. */
export function includedFile(
  name: string,
  from: string,
  edition: Edition,
  sources: Sources,
): string | undefined {
  return sources.find(name, [...edition.folders, dirname(from)]);
}

/** A Texinfo edition's main file, and all that it includes under any condition, as far as they are `wanted`. */
export function filesOf(
  edition: Edition,
  sources: Sources,
  wanted = (_path: string): boolean => true,
): string[] {
  const files = new Set([edition.path]);
  for (const file of files) {
    const bytes = sources.bytes(file);
    // Most files include nothing, and need no decoding to show that; one in UTF-16 does.
    const mayInclude = bytes.includes("@include") || bytes.includes(0);
    for (const [, name] of mayInclude ? decodeText(bytes, sources.encoding).text.matchAll(includeLine) : []) {
      const path = name && includedFile(name, file, edition, sources);
      if (path && wanted(path)) files.add(path);
    }
  }
  return [...files];
}
