import { readText } from "../../engine/source/decode.js";
import { isFile } from "../../engine/source/searchPath.js";
import { isPage } from "../document/fileNames.js";
import type { Project } from "./Project.js";

/** What a main file's `@setfilename` says, without a folder or an ending, and its line. */
export function declaredName(text: string): { name: string; line: number } | undefined {
  const found = /^@setfilename[ \t]+(?:\S*\/)?(\S+?)(?:\.(?:info|xml))?(?:\s|$)/m.exec(text);
  return found
    ? { name: found[1] as string, line: text.slice(0, found.index).split("\n").length }
    : undefined;
}

/** A file that cannot be read is reported when it is built. */
function nameIn(path: string): string | undefined {
  try {
    const name = isPage(path) || !isFile(path) ? undefined : declaredName(readText(path).text)?.name;
    return name && /^[\p{L}\p{N}][\p{L}\p{N}_.+-]{0,99}$/u.test(name) ? name : undefined;
  } catch {
    return undefined;
  }
}

/** Gives a tree's manuals the names of their Info files. A translation has that of its original, and no two manuals have the same. */
export function nameInfoFiles({ editions, preset }: Project): void {
  const names = new Map<string, string>();
  // The source language comes first.
  for (const { manual, path } of editions) {
    if (names.has(manual)) continue;
    const wanted = preset?.infoName(manual) ?? nameIn(path) ?? manual;
    const others = [...names.values(), ...editions.map((one) => one.manual).filter((one) => one !== manual)];
    names.set(manual, others.some((one) => one.toLowerCase() === wanted.toLowerCase()) ? manual : wanted);
  }
  for (const edition of editions) edition.infoName = names.get(edition.manual);
}
