import { join } from "node:path";
import type { Importer } from "../../engine/lilypond/importers.js";
import { escapeTexinfo } from "../texinfo/escape.js";
import { encodePath, type Generated, type Workbench } from "./Project.js";
import type { Sources } from "./Sources.js";

export const musicXmlFile = /\.(?:xml|musicxml|mxl)$/;

/** The tests in a folder, by name. Included files end in `.ily`, and are none. */
export function testFiles(folder: string, sources: Sources, importer?: Importer): string[] {
  return sources
    .list(folder)
    .filter(
      (name) =>
        !name.startsWith(".") &&
        (importer === "abc2ly" ? name.endsWith(".abc") : name.endsWith(".ly") || musicXmlFile.test(name)) &&
        sources.has(join(folder, name)),
    );
}

/** What a converter makes of a test, as a file that exists only in memory. */
export async function importedTest(
  path: string,
  importer: Importer,
  { sources, scripts }: Workbench,
): Promise<Generated> {
  const { value, failure } = await scripts().imported(importer, sources.bytes(path));
  return value === undefined ? { failure } : sources.invent(`${path}.ly`, value);
}

/** A manual with every test, and the folder's Texinfo files where their names sort among the tests. */
export function collatedSource(
  folder: string,
  sources: Sources,
  title = "Regression tests",
  importer?: Importer,
): string {
  const tests = testFiles(folder, sources, importer);
  const isProse = (name: string): boolean =>
    /\.(?:itely|itexi)$/.test(name) ||
    (name.endsWith(".tely") && !/^(?:\\input|@settitle)/m.test(sources.read(join(folder, name)).text));
  const prose = sources.list(folder).filter((name) => !name.startsWith(".") && isProse(name));
  const isIntroduction = (name: string): boolean => prose.includes(name) && /intro/i.test(name);
  const parts = [...prose, ...tests]
    .sort((a, b) => Number(isIntroduction(b)) - Number(isIntroduction(a)) || (a < b ? -1 : 1))
    .map((name) => {
      if (prose.includes(name)) return `@include ${name.replace(/[@{}]/g, "@$&")}\n`;
      const command = musicXmlFile.test(name) ? "musicxmlfile" : "lilypondfile";
      return `@subheading @uref{${escapeTexinfo(encodePath(name))},@file{${escapeTexinfo(name)}}}@anchor{${escapeTexinfo(name)}}\n\n@${command}[texidoc]{${name}}\n`;
    });
  const top = escapeTexinfo(title);
  const macros = "@macro q{TEXT}\n‘\\TEXT\\’\n@end macro\n@macro qq{TEXT}\n“\\TEXT\\”\n@end macro\n";
  return `@settitle ${top}\n@afourpaper\n${macros}@node Top\n@top ${top}\n\n${parts.join("\n")}`;
}
