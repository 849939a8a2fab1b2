import { join, resolve } from "node:path";
import { configName, readConfig } from "../builder/project/config.js";
import { inScratchFolder } from "../engine/cleanUp.js";
import { compose } from "../engine/compose.js";
import { counted } from "../engine/counted.js";
import { Engraver } from "../engine/Engraver.js";
import { errorMessage } from "../engine/errors.js";
import type { Installation, ScriptName } from "../engine/lilypond/installation.js";
import type { Pool } from "../engine/lilypond/Pool.js";
import { runScript } from "../engine/lilypond/runScript.js";
import { describeWay } from "../engine/lilypond/ways.js";
import { findGhostscript, findProgram, runProgramSync } from "../engine/programs.js";
import { Sandbox } from "../engine/sandbox.js";
import { cacheFolderOf, Machine } from "../site/context/Machine.js";
import type { BuildOptions } from "../site/options.js";
import { cacheStats } from "./cache.js";

export interface Finding {
  name: string;
  /** `lacking`: only some commands or languages need it. */
  state: "fine" | "lacking" | "broken";
  text: string;
}

type Examination = [name: string, ifFailing: Finding["state"], examine: () => string | Promise<string>];

function versionIn(output: Buffer): string {
  return /\d+\.\d+[\w.]*/.exec(output.toString())?.[0] ?? "";
}

function program(path: string | undefined, purpose: string, debianPackage: string): string {
  if (!path)
    throw new Error(`not found; needed for ${purpose} (on Debian: apt-get install ${debianPackage})`);
  return `${versionIn(runProgramSync(path, ["--version"]).output)} at ${path}`;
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

/** With an empty cache, so that nothing is taken on trust. */
async function withMachine(
  options: BuildOptions,
  examine: (machine: Machine) => Promise<string>,
): Promise<string> {
  const root = resolve(options.path ?? ".");
  const config = await readConfig(join(root, configName));
  return inScratchFolder((cache) => {
    const machine = new Machine({ root, config }, { ...options, cache, music: true });
    return examine(machine).finally(() => machine.close());
  });
}

/** The pool's own trial comes first, and shows which way of engraving works. */
async function trialEngraving(machine: Machine): Promise<string> {
  const pool = machine.pool() as Pool;
  const { version, path, root } = pool.lilypond;
  const { text } = compose("{ c'4 }", {}, { lineWidth: 100, exampleIndent: 0 }, version);
  const { size, messages } = await new Engraver({ cacheFolder: machine.cacheFolder, pool }).engrave({
    text,
    folders: [root],
  });
  if (!size) throw new Error(`cannot engrave a note: ${messages[0]?.text}`);
  return `${version} at ${path}; engraves ${describeWay(pool.way)}`;
}

/** The script that a build with this engine would run. */
async function script(machine: Machine, name: ScriptName, purpose: string): Promise<string> {
  const lilypond = machine.lilypond() as Installation;
  const path = lilypond.scripts[name];
  if (!path) throw new Error(`not found beside ${lilypond.path} or on PATH; needed for ${purpose}`);
  const { output, failure } = await inScratchFolder((folder) =>
    runScript(lilypond, name, ["--version"], folder, 30),
  );
  if (failure) throw new Error(`${path} ${failure}; needed for ${purpose}`);
  const version = versionIn(output);
  if (version !== lilypond.version)
    throw new Error(`${version} at ${path} is not of LilyPond ${lilypond.version}, which has none beside it`);
  return `${version} at ${path}`;
}

/** Tries each tool for real. */
export async function examine(options: BuildOptions): Promise<Finding[]> {
  const examinations: Examination[] = [
    ["Node.js", "broken", () => process.versions.node],
    ["LilyPond", "broken", () => withMachine(options, trialEngraving)],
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
      "Ghostscript",
      "lacking",
      () => program(findGhostscript(), "embedded PostScript and EPS pictures", "ghostscript"),
    ],
    [
      "git",
      "lacking",
      () => program(findProgram("git"), "translation checks and publishing to a branch", "git"),
    ],
    ["rsync", "lacking", () => program(findProgram("rsync"), "publishing to a server", "rsync")],
    [
      "convert-ly",
      "lacking",
      () => withMachine(options, (machine) => script(machine, "convert-ly", "--convert")),
    ],
    [
      "musicxml2ly",
      "lacking",
      () => withMachine(options, (machine) => script(machine, "musicxml2ly", "MusicXML")),
    ],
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
  for (const [name, ifFailing, build] of examinations) {
    try {
      findings.push({ name, state: "fine", text: await build() });
    } catch (error) {
      findings.push({ name, state: ifFailing, text: errorMessage(error).split("\n")[0] ?? "" });
    }
  }
  return findings;
}
