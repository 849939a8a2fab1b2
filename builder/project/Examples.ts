import { dirname } from "node:path";
import { digest } from "../../engine/cache/files.js";
import { type Composed, compose, composeSound } from "../../engine/compose.js";
import { placedSpots } from "../../engine/drawing/spots.js";
import type { Engraver, Engraving } from "../../engine/Engraver.js";
import type { Job } from "../../engine/lilypond/job.js";
import { characterColumn, type LogMessage } from "../../engine/lilypond/log.js";
import { endsOf } from "../../engine/lilypond/origins.js";
import { inlineIncludes } from "../../engine/source/standalone.js";
import type { Music, Place } from "../document/tree.js";
import { chosenPart } from "./chosenPart.js";
import { hasOwnLineNumbers } from "./exploration.js";
import { adviseListings } from "./markdown/listingAdvice.js";
import type { Edition } from "./Project.js";
import type { Sources } from "./Sources.js";

/** An Engraver, or what stands for one in another thread. */
export type Engravers = Pick<Engraver, "version" | "queue"> & { engrave(job: Job): Promise<Engraving> };

export interface Example extends Composed {
  engraving: Engraving;
  folders: readonly string[];
  /** What is wrong with its choice of systems or pages. */
  problems?: string[];
}

/** Where a message about the complete file belongs in the author's source. */
function placeOf(
  { file, line, column = 1 }: Pick<LogMessage, "file" | "line" | "column">,
  music: Music,
  { linesBefore, folders }: Omit<Example, "engraving">,
  sources: Sources,
): Place {
  const included = file && sources.find(file, folders);
  if (included) return { file: included, line: line ?? 1, column };
  const own = (line ?? 0) - linesBefore;
  if (file || own < 1)
    return music.fileName === undefined || music.failure ? music.position.start : music.sourceStart;
  if (music.writtenAt) return music.writtenAt(own, column);
  const { sourceStart } = music;
  // The closing brace of a fragment is ours, so an error there is at the music's last line.
  const lines = music.source.trimEnd().split("\n");
  if (own > lines.length)
    return {
      ...sourceStart,
      line: sourceStart.line + lines.length - 1,
      column: (lines.at(-1)?.length ?? 0) + 1,
    };
  return {
    ...sourceStart,
    line: sourceStart.line + own - 1,
    column: own === 1 ? sourceStart.column + column - 1 : column,
  };
}

/** The document's line width is too wide for a small paper, and LilyPond then rightly takes the paper's own. */
function isOurDoing({ text }: LogMessage, { options, source }: Music): boolean {
  return (
    text.startsWith("systems run off the page") &&
    options.lineWidth === undefined &&
    !/line-width|-margin/.test(source)
  );
}

/** Makes the work that shows an example depend on all that the example does. */
export function noteReads(
  { paths, isVolatile }: Pick<Engraving, "paths" | "isVolatile">,
  sources: Sources,
): void {
  for (const path of paths) sources.has(path);
  if (isVolatile) sources.isVolatile = true;
}

/** The examples of one edition on their way through the engraver. */
export class Examples {
  private readonly composed = new Map<Music, Composed>();
  private readonly examples = new Map<Music, Promise<Example>>();

  constructor(
    private readonly engraver: () => Engravers,
    private readonly edition: Pick<Edition, "folders" | "isTestSuite">,
    /** Examples of a lower rank are engraved first. */
    private readonly rank: number,
    private readonly sources: Sources,
  ) {}

  /** Starts engraving. The music must not change afterwards. */
  queue(music: Music): void {
    if (music.failure === undefined) this.engraver().queue(this.jobOf(this.compose(music).text, music));
  }

  engrave(music: Music): Promise<Example> {
    const example = this.examples.get(music) ?? this.obtain(music);
    this.examples.set(music, example);
    return example;
  }

  /** An example's sound is a job and a cache entry of its own. One that fails to engrave has none. */
  async sounds(all: readonly Music[], sources = this.sources): Promise<Map<Music, Engraving>> {
    const sounds = all
      .filter(({ failure }) => failure === undefined)
      .map(async (music) => {
        const job = this.jobOf(composeSound(this.compose(music)), music);
        const [example, sound] = await Promise.all([this.engrave(music), this.engraver().engrave(job)]);
        if (!example.engraving.load) return [];
        const error =
          sound.status === "failed" && sound.messages.find(({ severity }) => severity === "error");
        if (error)
          sources.report(
            "warning",
            placeOf(error, music, example, sources),
            `cannot play this example: ${error.text}`,
          );
        return [[music, sound] as const];
      });
    return new Map((await Promise.all(sounds)).flat());
  }

  /** The parts of an example's picture that were written in the project's files. */
  async spotsOf(music: Music): Promise<{ area: number[]; place: Place }[]> {
    const example = await this.engrave(music);
    const picture = example.engraving.load?.().picture;
    return (picture && !hasOwnLineNumbers(music) ? placedSpots(picture) : []).flatMap(({ area, origin }) => {
      const ends = endsOf(origin);
      const text = ends && (ends.file ? this.sources.open(ends.file, example.folders)?.text : example.text);
      if (!ends || text === undefined) return [];
      const [line, width] = ends.start;
      const column = characterColumn(width + 1, text.split("\n", line)[line - 1] ?? "");
      return [{ area, place: placeOf({ file: ends.file, line, column }, music, example, this.sources) }];
    });
  }

  /** Waits for the examples, reports what LilyPond said, and notes the files that they read in `sources`. */
  async settle(all: readonly Music[], sources = this.sources): Promise<Map<Music, Example>> {
    const examples = new Map(
      await Promise.all(all.map(async (music) => [music, await this.engrave(music)] as const)),
    );
    for (const [music, example] of examples) {
      const { messages, status } = example.engraving;
      noteReads(example.engraving, sources);
      for (const problem of example.problems ?? []) sources.report("warning", music.position.start, problem);
      // An example that engraves has expected its errors, and a test its warnings too.
      const isNews = (message: LogMessage): boolean =>
        status === "failed" ||
        (!this.edition.isTestSuite && message.severity === "warning" && !isOurDoing(message, music));
      for (const message of messages.filter(isNews)) {
        sources.report(message.severity, placeOf(message, music, example, sources), message.text);
        // The missing file may appear, and a watcher must know where.
        const missing = /^cannot find file: `(.+?)'/.exec(message.text)?.[1];
        if (missing) sources.find(missing, example.folders);
      }
    }
    adviseListings(
      all.filter((music) => examples.get(music)?.engraving.status === "failed"),
      sources.report,
    );
    return examples;
  }

  private compose(music: Music): Composed {
    const composed =
      this.composed.get(music) ??
      compose(music.source, music.options, music.textBlock, this.engraver().version);
    this.composed.set(music, composed);
    return composed;
  }

  private async obtain(music: Music): Promise<Example> {
    const composed = this.compose(music);
    const job = this.jobOf(composed.text, music);
    if (music.failure === undefined) {
      const { engraving, problems } = chosenPart(await this.engraver().engrave(job), music.options);
      return { ...composed, folders: engraving.folders, engraving, problems };
    }
    const { folders } = job;
    const messages: LogMessage[] = [{ severity: "error", text: music.failure }];
    return {
      ...composed,
      folders,
      engraving: {
        id: digest(music.fileName ?? ""),
        status: "failed",
        folders,
        reads: [],
        paths: [],
        messages,
      },
    };
  }

  private jobOf(text: string, { fileName, sourceStart }: Music): Job {
    const home = dirname(sourceStart.file);
    const folders =
      fileName === undefined ? [...this.edition.folders, home] : [home, ...this.edition.folders];
    return { text, home, folders: [...new Set(folders)], rank: this.rank, encoding: this.sources.encoding };
  }
}

/** The example as one file that a reader can compile. */
export function standaloneSource({ text, folders }: Example, sources: Sources): string {
  return inlineIncludes(text, (name, beside) => sources.open(name, beside ? [beside, ...folders] : folders));
}
