/** The files that tell Texinfo's converters where other manuals are. */
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import type { Sources } from "./Sources.js";

/** A manual's URL for each way that it is split. An empty one says that it is a neighbour of this manual. */
export type Forms = Partial<Record<"node" | "section" | "chapter" | "mono", string>>;

/** The user's and the system's. */
function generalFolders(): string[] {
  const { XDG_CONFIG_HOME: own, XDG_CONFIG_DIRS: others } = process.env;
  return [
    join(own || join(homedir(), ".config"), "texinfo"),
    join(homedir(), ".texinfo"),
    ...(others || "/etc/xdg").split(delimiter).map((folder) => join(folder, "texinfo")),
    "/etc/texinfo",
    "/usr/local/share/texinfo",
    "/usr/share/texinfo",
  ];
}

/** Lines are `MANUAL FORM URL` or `NAME = VALUE`. */
function addLines(text: string, manuals: Map<string, Forms>): void {
  const variables = new Map<string, string>();
  const expand = (value: string): string =>
    value.replace(/\$\{(\w+)\}/g, (_, name: string) => variables.get(name) ?? "");
  for (const line of text.split("\n").filter((one) => !/^\s*#/.test(one))) {
    const [, variable, value = ""] = /^\s*(\w+)\s*=\s*(\S*)/.exec(line) ?? [];
    const [manual = "", form = "", url = ""] = line.trim().split(/\s+/);
    if (variable) variables.set(variable, expand(value));
    else if (/^(?:node|section|chapter|mono)$/.test(form))
      manuals.set(manual, { [form]: expand(url), ...manuals.get(manual) });
  }
}

/** Reads `htmlxref.cnf` and `htmlxref.d/*.cnf`, in the project's folders first. The first line for a manual's form counts. */
export function readHtmlxref(ownFolders: readonly string[], sources: Sources): Map<string, Forms> {
  const manuals = new Map<string, Forms>();
  const own = ownFolders.flatMap((folder) => [folder, join(folder, ".texinfo")]);
  for (const folder of new Set([...own, ...generalFolders()])) {
    const more = sources.list(join(folder, "htmlxref.d")).filter((name) => name.endsWith(".cnf"));
    for (const name of ["htmlxref.cnf", ...more.toSorted().map((one) => join("htmlxref.d", one))])
      addLines(sources.open(name, [folder])?.text ?? "", manuals);
  }
  return manuals;
}
