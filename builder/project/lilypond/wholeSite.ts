/** What `make doc` and `make website` publish besides the manuals, and where. */
import { join } from "node:path";
import { readText } from "../../../engine/source/decode.js";
import { isFile, namesIn } from "../../../engine/source/searchPath.js";
import type { Project, WholeSite } from "../Project.js";

const suites = [
  { path: "input/regression" },
  { path: "input/regression/abc2ly", importer: "abc2ly" },
  { path: "input/regression/midi", importer: "midi2ly" },
  { path: "input/regression/musicxml" },
  { path: "input/regression/other" },
] as const;

const readMe = /^(?:README\.md|COPYING(?:\.FDL)?|DEDICATION|ROADMAP|LICENSE(?:\.\w+)?)$/;

/** A checkout has a makefile in each folder of tests. It says their title. */
function titleOf(folder: string): string | undefined {
  const path = join(folder, "GNUmakefile");
  return isFile(path) ? /^TITLE *= *(.*\S)/m.exec(readText(path).text)?.[1] : undefined;
}

export function wholeSite({ root, folder }: Pick<Project, "root" | "folder">, version: string): WholeSite {
  const server = join(folder, "webserver");
  const topDocuments = join(folder, "topdocs");
  const texts = namesIn(topDocuments)
    .filter((name) => name.endsWith(".texi"))
    .map((name) => [name.replace(".texi", ""), join(topDocuments, name)] as const);
  return {
    title: "LilyPond",
    version: `v${version.replace(/\.\d+$/, "")}`,
    front: { manual: "web", flags: { web_version: "" } },
    manualsFolder: "Documentation",
    suites: suites.flatMap((suite) => {
      const title = titleOf(join(root, suite.path));
      return title ? [{ ...suite, title }] : [];
    }),
    texts: [...texts, ["NEWS", join(folder, "en", "changes.tely")] as const].filter(([, path]) =>
      isFile(path),
    ),
    releaseFiles: namesIn(root).flatMap((name) => (readMe.test(name) ? [join(root, name)] : [])),
    rootFiles: namesIn(server).flatMap((name) => (/^\.|htaccess$/.test(name) ? [] : [join(server, name)])),
    serverRules: join(server, "lilypond.org.htaccess"),
  };
}
