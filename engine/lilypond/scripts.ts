import { copyFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { digest, entryPath, readEntry, shelvesIn, writeEntry } from "../cache/files.js";
import { inScratchFolder } from "../cleanUp.js";
import { runProgram } from "../programs.js";
import { loading } from "./driver.js";
import { type Importer, importers } from "./importers.js";
import type { Installation } from "./installation.js";
import { readLeftover } from "./leftovers.js";
import { lastLine, type Result, runConverter, runScript } from "./runScript.js";
import { isOlderSeries } from "./versions.js";
import { driverFolder } from "./Workshop.js";

export const scriptSection = "scripts-1";

export type Documentation = Result<Record<string, string>>;

/** The programs that come with LilyPond. Their results are cached per engine. */
export class Scripts {
  private readonly shelves: string[];
  private readonly results = new Map<string, Promise<Result<unknown>>>();
  private readonly waiting: (() => void)[] = [];
  private knownDocumentation: Documentation | undefined;
  private free: number;

  /** Without an engine, only the cache answers. */
  constructor(
    cacheFolder: string,
    private readonly lilypond: Installation | undefined,
    jobs: number,
  ) {
    const root = join(cacheFolder, scriptSection);
    this.shelves = (lilypond ? [lilypond.id] : shelvesIn(root)).map((name) => join(root, name));
    this.free = jobs;
  }

  /** What `documentation` gives, if that takes no run of LilyPond. */
  storedDocumentation(version: string): Documentation | undefined {
    const [newest] = this.shelves;
    if (newest && isOlderSeries(basename(newest), version))
      return { failure: `only LilyPond ${version} or later can write it` };
    this.knownDocumentation ??= this.lookUp(digest("documentation"));
    return this.knownDocumentation;
  }

  /** The Internals Reference and the appendices that LilyPond writes about itself, by file name; at once if they are cached. */
  documentation(version: string): Documentation | Promise<Documentation> {
    return (
      this.storedDocumentation(version) ??
      this.cached(["documentation"], async (lilypond, folder) => {
        writeFileSync(join(folder, "start.ly"), '\\include "generate-documentation.ly"\n');
        const parts = ["hooks", "documentation"];
        for (const name of parts)
          copyFileSync(join(driverFolder, `${name}.scm`), join(folder, `${name}.scm`));
        const flags = [
          "--loglevel=WARN",
          "-e",
          parts.map((name) => loading(`${name}.scm`)).join(" "),
          "start.ly",
        ];
        // Without `env`, since compiled procedures would print the paths of the machine that built LilyPond.
        const { sandbox } = lilypond;
        const run = await runProgram(lilypond.path, flags, { folder, seconds: 600, sandbox });
        if (run.failure) return { failure: `LilyPond ${run.failure}: ${lastLine(run.log)}` };
        const names = readdirSync(folder).filter((name) => /\.i?te(?:ly|xi)$/.test(name));
        return {
          value: Object.fromEntries(names.map((name) => [name, readLeftover(join(folder, name)).toString()])),
        };
      })
    );
  }

  /** A MusicXML file, plain or compressed, as LilyPond source. */
  fromMusicXml(bytes: Uint8Array, flags: readonly string[]): Promise<Result<string>> {
    return this.cached(["musicxml2ly", bytes, ...flags], async (lilypond, folder) => {
      const input = bytes[0] === 0x50 && bytes[1] === 0x4b ? "music.mxl" : "music.xml";
      writeFileSync(join(folder, input), bytes);
      return runConverter(lilypond, "musicxml2ly", [...flags, "--output=music.ly", input], folder);
    });
  }

  /** A test of one of LilyPond's other converters, as LilyPond source. */
  imported(importer: Importer, bytes: Uint8Array): Promise<Result<string>> {
    return this.cached([importer, bytes], (lilypond, folder) => importers[importer](bytes, lilypond, folder));
  }

  /** Old music in today's syntax. Starting Python costs more than converting, so one run takes all that the cache lacks. */
  async upgrade(sources: readonly { text: string; version: string }[]): Promise<Result<string>[]> {
    const keys = sources.map(({ text, version }) => digest("convert-ly", text, version));
    const results = keys.map((key): Result<string> | undefined => this.lookUp(key));
    const missing = [...sources.entries()].filter(([index]) => !results[index]);
    await Promise.all(
      [...new Set(missing.map(([, { version }]) => version))].map((version) =>
        this.withEngine(async (lilypond, folder) => {
          const batch = missing.filter(([, source]) => source.version === version);
          for (const [index, { text }] of batch) writeFileSync(join(folder, `${index}.ly`), text);
          const flags = [
            "--edit",
            "--no-version",
            `--from=${version}`,
            ...batch.map(([index]) => `${index}.ly`),
          ];
          const run = await runScript(lilypond, "convert-ly", flags, folder, 600);
          for (const [index] of batch) {
            const value = readLeftover(join(folder, `${index}.ly`)).toString();
            const isDone = !run.failure || readLeftover(join(folder, `${index}.ly~`)).length > 0;
            results[index] = isDone
              ? this.store(keys[index] as string, value)
              : { failure: `convert-ly ${run.failure}: ${lastLine(run.log)}` };
          }
          return { value: true };
        }),
      ),
    );
    return results.map((result) => result ?? { failure: "LilyPond is not installed" });
  }

  private lookUp<Value>(key: string): Result<Value> | undefined {
    for (const shelf of this.shelves) {
      const entry = readEntry<{ value: Value }>(entryPath(shelf, key));
      if (entry) return entry.head;
    }
    return undefined;
  }

  private store<Value>(key: string, value: Value): Result<Value> {
    writeEntry(entryPath(this.shelves[0] as string, key), { value });
    return { value };
  }

  private cached<Value>(
    inputs: (string | Uint8Array)[],
    make: (lilypond: Installation, folder: string) => Promise<Result<Value>>,
  ): Promise<Result<Value>> {
    const key = digest(...inputs);
    const obtain = async (): Promise<Result<Value>> => {
      const found = this.lookUp<Value>(key);
      const made = found ?? (await this.withEngine(make));
      return found || made.failure !== undefined ? made : this.store(key, made.value);
    };
    const result = (this.results.get(key) as Promise<Result<Value>> | undefined) ?? obtain();
    this.results.set(key, result);
    result.catch(() => {});
    return result;
  }

  private async withEngine<Value>(
    work: (lilypond: Installation, folder: string) => Promise<Result<Value>>,
  ): Promise<Result<Value>> {
    const { lilypond } = this;
    if (!lilypond) return { failure: "LilyPond is not installed" };
    if (this.free-- <= 0) await new Promise<void>((resume) => this.waiting.push(resume));
    try {
      return await inScratchFolder((folder) => work(lilypond, folder));
    } finally {
      this.free++;
      this.waiting.shift()?.();
    }
  }
}
