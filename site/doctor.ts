import { join, resolve } from "node:path";
import { configName, readConfig } from "../builder/project/config.js";
import { inScratchFolder } from "../engine/cleanUp.js";
import { compose } from "../engine/compose.js";
import { counted } from "../engine/counted.js";
import { Engraver } from "../engine/Engraver.js";
import { errorMessage } from "../engine/errors.js";
import { findProgram, runProgramSync } from "../engine/programs.js";
import { Sandbox } from "../engine/sandbox.js";
import { cacheStats } from "./cache.js";
import type { BuildOptions } from "./options.js";
import { indexRecords } from "./search/pagefind.js";
import { cacheFolderOf, Tools } from "./Tools.js";

export interface Finding {
  name: string;
  /** `lacking`: only some commands or languages need it. */
  state: "fine" | "lacking" | "broken";
  text: string;
}

type Examination = [name: string, ifFailing: Finding["state"], examine: () => string | Promise<string>];

function program(name: string, purpose: string, debianPackage: string): string {
  const path = findProgram(name);
  if (!path)
    throw new Error(`not found; needed for ${purpose} (on Debian: apt-get install ${debianPackage})`);
  return `${/\d+\.\d+[\w.]*/.exec(runProgramSync(path, ["--version"]).output.toString())?.[0] ?? ""} at ${path}`;
}

function font(language: string, debianPackage: string): string {
  const { output, failure } = runProgramSync("fc-list", [`:lang=${language}`, "family"]);
  const families = [
    ...new Set(
      output
        .toString()
        .split("\n")
        .map((line) => line.replace(/,.*/, ""))
        .filter(Boolean),
    ),
  ].sort();
  if (failure) throw new Error(`cannot tell: fc-list ${failure}`);
  if (families.length === 0)
    throw new Error(
      `none, so PDFs and lyrics in this script show boxes (on Debian: apt-get install ${debianPackage})`,
    );
  return families.slice(0, 2).join(", ") + (families.length > 2 ? ` and ${families.length - 2} more` : "");
}

async function trialEngraving(options: BuildOptions): Promise<string> {
  const root = resolve(options.path ?? ".");
  const config = await readConfig(join(root, configName));
  return inScratchFolder(async (cache) => {
    let way = "on the fast path";
    const tools = new Tools(
      { root, config },
      {
        ...options,
        cache,
        onEvent: () => {
          way = "through its public output only, which is slow";
        },
      },
    );
    try {
      const { text } = compose("{ c'4 }", {}, { lineWidth: 100, exampleIndent: 0 });
      const { size, messages } = await new Engraver({ cacheFolder: cache, pool: tools.pool() }).engrave({
        text,
        folders: [],
      });
      if (!size) throw new Error(`cannot engrave a note: ${messages[0]?.text}`);
      return `${tools.lilypond()?.version} at ${tools.lilypond()?.path}; engraves ${way}`;
    } finally {
      tools.close();
    }
  });
}

/** Tries each tool for real. */
export async function examine(options: BuildOptions): Promise<Finding[]> {
  const examinations: Examination[] = [
    ["Node.js", "broken", () => process.versions.node],
    ["LilyPond", "broken", () => trialEngraving(options)],
    [
      "Typst",
      "broken",
      async () => {
        const { NodeCompiler } = await import("@myriaddreamin/typst-ts-node-compiler");
        return `sets ${counted(NodeCompiler.create().compile({ mainFileContent: "A" }).result?.numOfPages ?? 0, "trial page")}`;
      },
    ],
    ["sharp", "broken", async () => (await import("sharp")).default.versions.sharp ?? "loads"],
    [
      "Pagefind",
      "lacking",
      async () =>
        `writes ${counted((await indexRecords([{ url: "a", title: "A", content: "a" }], "en")).length, "file")} for a trial index`,
    ],
    ["Ghostscript", "lacking", () => program("gs", "embedded PostScript and EPS pictures", "ghostscript")],
    ["git", "lacking", () => program("git", "translation checks and publishing to a branch", "git")],
    ["rsync", "lacking", () => program("rsync", "publishing to a server", "rsync")],
    ["convert-ly", "lacking", () => program("convert-ly", "--convert", "lilypond")],
    ["musicxml2ly", "lacking", () => program("musicxml2ly", "MusicXML", "lilypond")],
    [
      "bubblewrap",
      "lacking",
      () => `can confine LilyPond to ${new Sandbox(resolve(options.path ?? ".")).tree}`,
    ],
    ["Japanese fonts", "lacking", () => font("ja", "fonts-noto-cjk")],
    ["Chinese fonts", "lacking", () => font("zh-cn", "fonts-noto-cjk")],
    ["Cyrillic fonts", "lacking", () => font("ru", "fonts-dejavu-core")],
    [
      "Cache",
      "broken",
      () => {
        const folder = cacheFolderOf(options);
        const { entries, bytes } = cacheStats(folder);
        return `${folder}, ${counted(entries, "file")}, ${(bytes / 2 ** 20).toFixed(1)} MB`;
      },
    ],
  ];
  const findings: Finding[] = [];
  for (const [name, ifFailing, run] of examinations) {
    try {
      findings.push({ name, state: "fine", text: await run() });
    } catch (error) {
      findings.push({ name, state: ifFailing, text: errorMessage(error).split("\n")[0] ?? "" });
    }
  }
  return findings;
}
