import { basename, dirname, extname, join, resolve } from "node:path";
import { sourceInFile, sourceInText } from "../builder/document/musicSource.js";
import type { Music, Place } from "../builder/document/tree.js";
import { type Example, Examples, standaloneSource } from "../builder/project/Examples.js";
import { fromMusicXml } from "../builder/project/musicXml.js";
import { Sources } from "../builder/project/Sources.js";
import type { SourceFile } from "../builder/texinfo/options.js";
import { sideRoom, type TextBlock } from "../engine/compose.js";
import type { Engraving } from "../engine/Engraver.js";
import { parseOptions } from "../engine/options.js";
import { runProgram } from "../engine/programs.js";
import type { Build } from "../site/context/Build.js";
import { BookFiles } from "./BookFiles.js";
import type { BookFlags, BookFormat } from "./options.js";
import { pictureFiles } from "./pictures.js";

/** A music command as it stands in a document. */
export interface Written {
  kind: "block" | "inline" | "file" | "musicxml";
  options: string;
  /** The music, or the name of its file. */
  body: string;
  start: Place;
  bodyStart: Place;
}

/** An example whose files are written. Their names are `base` with an ending. */
export interface Snippet {
  music: Music;
  base: string;
  /** False if it failed or draws nothing. */
  hasPicture: boolean;
  hasFailed: boolean;
  /** The names of its PDF files, one per system, without their ending. */
  systems: string[];
}

/** One run of `partbook book`: what all formats of input have in common. */
export class Book {
  readonly sources: Sources;
  readonly statuses = new Map<string, Engraving["status"]>();
  readonly out: string;
  readonly files: BookFiles;
  private readonly examples: Examples;
  private readonly written = new Map<string, Promise<string[]>>();
  /** For each name that `--use-source-file-names` gave, the example that has it. */
  private readonly owners = new Map<string, string>();

  constructor(
    readonly build: Build,
    readonly format: BookFormat,
    readonly flags: BookFlags,
    readonly folders: string[],
  ) {
    this.sources = new Sources(build.disk, build.diagnostics.report);
    this.out = resolve(flags.output ?? ".");
    this.files = new BookFiles(build.options);
    this.examples = new Examples(build.engraver, { folders }, 0, this.sources);
  }

  get version(): string {
    return this.build.machine.lilypond()?.version ?? "";
  }

  /** Nothing shows before `finish`. */
  write(name: string, content: string | Uint8Array, folder = this.out): void {
    this.files.write(folder, name, content);
  }

  /** The files of examples go to `--lily-output-dir` too. */
  writeExampleFile(name: string, content: string | Uint8Array): void {
    const { lilyOutputDir } = this.flags;
    this.write(name, content);
    if (lilyOutputDir) this.write(name, content, resolve(lilyOutputDir));
  }

  /** Lets LilyPond start while something else is waited for. */
  warmUp(): void {
    this.build.machine.pool()?.warmUp();
  }

  /** The music after `--filter`, which is the user's own shell command. */
  async filtered({ body, start }: Written): Promise<string> {
    const { output, failure, log } = await runProgram("sh", ["-c", this.flags.filter ?? "cat"], {
      seconds: 600,
      input: body,
    });
    if (failure)
      this.sources.report("error", start, `the filter ${failure}: ${log.trim().split("\n").at(-1)}`);
    return failure ? body : output.toString();
  }

  /** Undefined if its file is missing. */
  async snippet(written: Written, block: TextBlock): Promise<Snippet | undefined> {
    const ownName = this.ownName(written);
    const music = await this.read(written, { ...block, padding: this.flags.leftPadding });
    if (!music) return undefined;
    const example = (await this.examples.settle([music])).get(music) as Example;
    const { id, status, size } = example.engraving;
    this.statuses.set(id, status);
    const base = ownName ?? `${id.slice(0, 2)}/lily-${id.slice(2, 14)}`;
    const writing = this.written.get(base) ?? this.writeFiles(base, example, music);
    this.written.set(base, writing);
    return {
      music,
      base,
      hasPicture: size !== undefined || status === "skipped",
      hasFailed: status === "failed",
      systems: await writing,
    };
  }

  /** The name of an example's file, if that is asked for and no other example has taken it. */
  private ownName({ kind, body, options }: Written): string | undefined {
    if (!this.flags.useSourceFileNames || kind === "block" || kind === "inline") return undefined;
    const path = body.trim();
    const stem = basename(path, extname(path));
    // TeX must be able to read the name.
    const name = this.format === "latex" || this.format === "docbook" ? stem.replace(/[^\w+-]/g, "-") : stem;
    const example = JSON.stringify([path, options]);
    if (!this.owners.has(name)) this.owners.set(name, example);
    return this.owners.get(name) === example ? name : undefined;
  }

  private async read(
    { kind, options: text, body, start, bodyStart }: Written,
    textBlock: TextBlock,
  ): Promise<Music | undefined> {
    const { sources, build, format } = this;
    const isHtml = format === "html";
    const { options, problems } = parseOptions(text, {
      spaces: isHtml || format === "docbook",
      musicXml: kind === "musicxml",
    });
    for (const problem of problems) sources.report("warning", start, problem);
    // HTML's short form takes bare notes.
    if (isHtml && kind === "inline") options.fragment ??= true;
    const common = {
      type: "music",
      options,
      textBlock,
      isInline: options.inline ?? (kind === "inline" && format !== "latex"),
      position: { start, end: start },
    } as const;
    if (kind === "block" || kind === "inline") return { ...common, ...sourceInText(body, bodyStart) };
    const fileName = body.trim();
    const path = sources.find(fileName, [...this.folders, dirname(start.file)]);
    if (!path) return void sources.report("error", start, `cannot find the music file "${fileName}"`);
    const found = options.converterFlags
      ? await fromMusicXml(path, options.converterFlags, { sources, scripts: () => build.machine.scripts() })
      : sources.read(path);
    const file: SourceFile = "failure" in found ? { path, text: "" } : found;
    return {
      ...common,
      ...sourceInFile(file, fileName),
      failure: "failure" in found ? found.failure : undefined,
    };
  }

  private async writeFiles(base: string, example: Example, { isInline }: Music): Promise<string[]> {
    const { pdf = false, leftPadding = sideRoom.padding } = this.flags;
    const picture = example.engraving.load?.().picture;
    const files = new Map<string, string | Uint8Array>([[".ly", standaloneSource(example, this.sources)]]);
    if (picture?.systems.length)
      for (const [ending, content] of await pictureFiles(
        this.format,
        picture,
        isInline ? 0 : leftPadding,
        pdf,
      ))
        files.set(ending, content);
    for (const [ending, content] of files) this.writeExampleFile(base + ending, content);
    return [...files.keys()]
      .filter((ending) => /^-\d+\.pdf$/.test(ending))
      .map((ending) => base + basename(ending, ".pdf"));
  }

  /** Adds the rule for a makefile that says what the output was made from, and puts all files in their places. */
  finish(output: string): void {
    const escaped = (path: string): string => path.replace(/[ #]/g, "\\$&").replaceAll("$", "$$$$");
    const read = Object.keys(this.sources.seen)
      .filter((path) => this.sources.seen[path])
      .sort();
    const rule = output.replace(/\.\w+$/, ".dep");
    this.write(rule, `${escaped(join(this.flags.output ?? ".", output))}: ${read.map(escaped).join(" ")}\n`);
    this.files.finish({ folder: this.out, output, rule, sources: read });
  }
}

/** A document as pieces of output, some still being made. */
export async function joinPieces(pieces: readonly (string | Promise<string>)[]): Promise<string> {
  return (await Promise.all(pieces)).join("");
}
