import { dirname, join, resolve } from "node:path";
import { isFile } from "../../../engine/source/searchPath.js";
import type { Report } from "../../document/diagnostics.js";
import type { Data } from "../../markdown/Data.js";
import type { SourceFile } from "../../texinfo/options.js";
import type { Tool } from "./Tool.js";

const scripts = (name: string): string[] => ["mjs", "js", "ts", "mts"].map((ending) => `${name}.${ending}`);
const generators = (): Promise<typeof import("./generators.js")> => import("./generators.js");

/** The files that show a folder to be the root of each tool's book. */
const table = {
  mdBook: { signs: ["book.toml", "src/SUMMARY.md"], load: async () => (await import("./mdBook.js")).mdBook },
  MkDocs: { signs: ["mkdocs.yml", "mkdocs.yaml"], load: async () => (await import("./mkDocs.js")).mkDocs },
  GitBook: {
    signs: ["book.json", ".gitbook.yaml"],
    load: async () => (await import("./summary.js")).gitBook,
  },
  Hugo: {
    signs: ["hugo.toml", "hugo.yaml", "config.toml", "config.yaml"],
    load: async () => (await generators()).hugo,
  },
  Jekyll: { signs: ["_config.yml"], load: async () => (await generators()).jekyll },
  Astro: { signs: scripts("astro.config"), load: async () => (await generators()).astro },
  Docusaurus: { signs: scripts("docusaurus.config"), load: async () => (await generators()).docusaurus },
} satisfies Record<string, { signs: string[]; load(): Promise<Tool> }>;

/** Whose book an edition is. */
export interface BookSettings {
  tool: keyof typeof table;
  root: string;
  file: string;
}

export function toolsAt(root: string): BookSettings[] {
  return Object.entries(table).flatMap(([tool, { signs }]) => {
    const file = signs.map((name) => join(root, name)).find(isFile);
    return file ? { tool: tool as BookSettings["tool"], root, file } : [];
  });
}

/** Settings that are a program count as empty. */
export async function loadTool(
  book: BookSettings,
  read: (path: string) => SourceFile,
  report: Report,
): Promise<{ tool: Tool; settings: Data }> {
  const { readData } = await import("../../markdown/Data.js");
  const tool: Tool = await table[book.tool].load();
  const settingsIn = (file: string, heirs: readonly string[]): Data => {
    const source = read(file);
    const own = readData(
      /\.(?:ya?ml|toml|json)$/.test(file) ? source : { ...source, text: "" },
      report,
      "error",
    );
    const name = tool.inheritsBy && own.get(tool.inheritsBy).text;
    const base = name && resolve(dirname(file), name);
    return base && !heirs.includes(base) ? own.over(settingsIn(base, [...heirs, file])) : own;
  };
  return { tool, settings: settingsIn(book.file, []) };
}
