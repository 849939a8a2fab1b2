import { basename, dirname } from "node:path";
import { VFile } from "vfile";
import { type Report, startOf } from "../document/diagnostics.js";
import { readRawHtml } from "../document/rawHtml/readRawHtml.js";
import type { Music, Root } from "../document/tree.js";
import { checkDirection } from "../document/writingDirection.js";
import { NodeMemory } from "../texinfo/NodeMemory.js";
import type { Files, MusicFile, SourceFile, TexinfoOptions, Unavailable } from "../texinfo/options.js";
import { parseTexinfo } from "../texinfo/parseTexinfo.js";
import { isMarkdown } from "./findProject.js";
import { inHouseStyle } from "./houseStyle.js";
import { fromMusicXml } from "./musicXml.js";
import type { Edition, Generated, Medium, Project, Workbench } from "./Project.js";
import { collectionSource } from "./snippets/collectionSource.js";
import { collatedSource, importedTest } from "./testSuite.js";

export interface Reading extends Workbench {
  medium: Medium;
  lilypondVersion(): string;
  onMusic?: (music: Music) => void;
  memory?: NodeMemory;
  /** For a reader that does not look at the music, and need not wait for its conversion. */
  skipsMusicXml?: boolean;
}

/** The parser cannot wait for a generator. It gets an empty file, and runs again when all are there. */
class Awaited {
  private readonly results = new Map<string, Generated | undefined>();
  private pending: Promise<unknown>[] = [];

  get(
    key: string,
    make: () => Promise<Generated | undefined> | Generated | undefined,
  ): Generated | undefined {
    if (!this.results.has(key)) {
      const made = make();
      this.results.set(key, made instanceof Promise ? { failure: "it is not ready" } : made);
      if (made instanceof Promise) this.pending.push(made.then((result) => this.results.set(key, result)));
    }
    return this.results.get(key);
  }

  /** The files that were asked for, and whether each could be made. */
  get outcomes(): [name: string, isMade: boolean][] {
    return [...this.results].flatMap(([key, result]) => (result ? [[key, !("failure" in result)]] : []));
  }

  /** Whether anything was missing. */
  async catchUp(): Promise<boolean> {
    const pending = this.pending;
    this.pending = [];
    return (await Promise.all(pending)).length > 0;
  }
}

function filesFor(project: Project, edition: Edition, reading: Reading, awaited: Awaited): Files {
  const { sources } = reading;
  const { folders } = edition;
  return {
    include(name, from) {
      const file = sources.open(name, folders, from);
      // The tree's own makefile may have left it here, and not in the next checkout.
      if (file && project.preset) sources.note(`the generated file "${basename(name)}"`, true);
      return file ?? awaited.get(name, () => project.preset?.include(name, reading));
    },
    music(name, from, converterFlags): MusicFile | Unavailable | undefined {
      const path = sources.find(name, [...folders, dirname(from)]);
      if (path === undefined) return undefined;
      const importer = edition.generated?.from === "suite" && edition.generated.importer;
      if (importer) return awaited.get(path, () => importedTest(path, importer, reading));
      if (converterFlags && reading.skipsMusicXml) return { path, text: "" };
      if (converterFlags)
        return awaited.get([path, ...converterFlags].join("\0"), () =>
          fromMusicXml(path, converterFlags, reading),
        );
      const isOriginal = project.isTree && edition.language === project.sourceLanguage;
      const texidoc = `${basename(name, ".ly")}.texidoc`;
      const translation = isOriginal ? undefined : sources.open(`texidocs/${texidoc}`, folders.slice(0, 2));
      return { ...sources.read(path), translation };
    },
  };
}

async function parseWhenReady(
  main: SourceFile,
  options: TexinfoOptions,
  awaited: Awaited,
  report: Report,
): Promise<Root> {
  for (;;) {
    const file = new VFile({ path: main.path });
    const root = parseTexinfo(main.text, file, options);
    if (await awaited.catchUp()) continue;
    for (const { fatal, file: path = main.path, line = 1, column = 1, reason } of file.messages) {
      report(fatal ? "error" : "warning", { file: path, line, column }, reason);
    }
    return root;
  }
}

async function mainFile(project: Project, edition: Edition, bench: Reading): Promise<Generated | undefined> {
  const { path, generated } = edition;
  const { sources } = bench;
  switch (generated?.from) {
    case "collection":
      return sources.invent(path, collectionSource(generated.collection, sources));
    case "suite":
      return sources.invent(
        path,
        collatedSource(dirname(path), sources, generated.title, generated.importer),
      );
    case "songs": {
      const { songbookSource } = await import("./songbook/songbookSource.js");
      return sources.invent(
        path,
        songbookSource(project, edition, generated.book, sources, bench.medium.conditions === "tex"),
      );
    }
    case "preset":
      return project.preset?.main(edition, bench);
    default:
      return sources.read(path);
  }
}

function hasBigPageFlag({ preset }: Project, { manual }: Edition): boolean {
  return preset?.needsBigPageFlag(manual) ?? true;
}

/** Whether the tree is the same for all media with its conditions. */
export function servesAllMedia(project: Project, edition: Edition, { data }: Root): boolean {
  return !hasBigPageFlag(project, edition) || !data.flagsRead.has("bigpage");
}

async function parseEdition(project: Project, edition: Edition, reading: Reading): Promise<Root | undefined> {
  const { sources, medium, lilypondVersion, memory, wantsOnlyNames } = reading;
  for (const { place, message } of edition.remarks ?? []) sources.report("warning", place, message);
  const onMusic = inHouseStyle(project, edition, reading.onMusic);
  const awaited = new Awaited();
  const files = filesFor(project, edition, reading, awaited);
  const language = project.isTree ? edition.language : undefined;
  if (isMarkdown(edition)) {
    const { readMarkdownManual } = await import("./markdownManual.js");
    const showsTitlePage = medium.conditions === "tex";
    return readMarkdownManual(project, edition, sources, { files, language, onMusic, showsTitlePage });
  }
  const main = await mainFile(project, edition, reading);
  if (!main || "failure" in main) {
    sources.report(
      "warning",
      startOf(edition.path),
      `leaving out the manual "${edition.manual}", which must be generated: ${main?.failure ?? "LilyPond does not write it"}`,
    );
    return undefined;
  }
  sources.encoding = /^@documentencoding[ \t]+([\w-]+)/m.exec(main.text)?.[1];
  const flags = {
    ...project.config.flags,
    ...(medium.isBigPage && hasBigPageFlag(project, edition) ? { bigpage: "" } : {}),
  };
  const texCommands = project.preset?.texCommands;
  const options: TexinfoOptions = {
    format: medium.conditions,
    files,
    language,
    flags,
    texCommands,
    lilypondVersion,
    onMusic,
    // Where sources are generated, the parser may have to run twice.
    memory: memory ?? (project.preset && !wantsOnlyNames ? new NodeMemory() : undefined),
    wantsOnlyNames,
  };
  const root = await parseWhenReady(main, options, awaited, sources.report);
  for (const [name, isMade] of awaited.outcomes)
    sources.note(`the generated file "${basename(name)}"`, isMade);
  return root;
}

const withoutHtml = {
  tex: { name: "the PDF" },
  info: { name: "Info", keepsAllLinks: true },
  plaintext: { name: "plain text", keepsAllLinks: true },
};

/** Parses an edition as one output format sees it. Undefined if its main file cannot be generated. */
export async function loadTree(
  project: Project,
  edition: Edition,
  reading: Reading,
): Promise<Root | undefined> {
  const root = await parseEdition(project, edition, reading);
  if (root && !project.isTree) checkDirection(root, edition.language, reading.sources.report);
  const { conditions } = reading.medium;
  return root && conditions !== "html"
    ? readRawHtml(root, reading.sources.report, withoutHtml[conditions])
    : root;
}
