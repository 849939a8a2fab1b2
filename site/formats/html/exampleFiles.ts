import { createRequire } from "node:module";
import { posix } from "node:path";
import type { Music } from "../../../builder/document/tree.js";
import type { ExampleView } from "../../../builder/html/State.js";
import { type Example, standaloneSource } from "../../../builder/project/Examples.js";
import { digest } from "../../../engine/cache/files.js";
import { drawWhole } from "../../../engine/drawing/picture.js";
import type { Engraving } from "../../../engine/Engraver.js";
import { isOwnPath } from "../../output/ownership.js";
import type { Work } from "../../plan/Draft.js";
import { copiedBytes } from "../copiedBytes.js";
import type { Manual } from "../readManual.js";

const folder = "lily";
const percussionChannel = 9;

/** The first performance as `start,length,key,loudness` for each note, in hundredths; a drum has a negative key. */
function notesOf({ load }: Engraving): string | undefined {
  const [midi] = load?.().midi ?? [];
  if (!midi) return undefined;
  const { Midi }: typeof import("@tonejs/midi") = createRequire(import.meta.url)("@tonejs/midi");
  const notes = new Midi(Buffer.from(midi, "base64")).tracks.flatMap(({ notes: own, channel }) =>
    own.map(({ time, duration, midi: key, velocity }) =>
      [time * 100, duration * 100, channel === percussionChannel ? -key : key, velocity * 100].map(
        Math.round,
      ),
    ),
  );
  return notes.sort(([a = 0], [b = 0]) => a - b).join(" ") || undefined;
}

/** Writes an example's picture, its source, and the files other than includes that the source needs. */
function writeFiles(work: Work, example: Example): Pick<ExampleView, "source" | "picture"> {
  const { id, size, load, reads, status } = example.engraving;
  const base = `${folder}/${id.slice(0, 16)}`;
  const version = work.usesEngine
    ? digest(id, work.run.tools.lilypond()?.id ?? "")
    : digest(id, JSON.stringify(size) ?? "");
  if (reads.length > 0 || !work.keep(`${base}.ly`, id)) {
    const source = standaloneSource(example, work.sources);
    work.write(`${base}.ly`, source, id);
    for (const name of reads.filter(
      (one) => isOwnPath(one) && !/\.i?ly$/.test(one) && source.includes(posix.basename(one)),
    )) {
      const path = work.sources.find(name, example.folders);
      const bytes = path && copiedBytes(work, path, name);
      if (bytes) work.write(`${folder}/${name}`, bytes);
    }
  }
  if (size && load && !work.keep(`${base}.svg`, version))
    work.write(`${base}.svg`, drawWhole(load().picture).svg, version);
  work.examples.set(id, status);
  return { source: `${base}.ly`, picture: size && { url: `${base}.svg`, ...size } };
}

/** Engraves the examples and writes their files. The URLs start at the site's root. */
export async function publishExamples(
  work: Work,
  manual: Manual,
  all: readonly Music[],
): Promise<Map<Music, ExampleView>> {
  const { run } = work;
  const sounds = run.project.config.playback
    ? Promise.all(all.map((music) => manual.examples.sound(music)))
    : [];
  const [examples, sounded] = await Promise.all([manual.examples.settle(all), sounds]);
  const views = new Map<Music, ExampleView>();
  for (const [index, music] of all.entries()) {
    const example = examples.get(music) as Example;
    const { status, messages } = example.engraving;
    const sound = sounded[index];
    work.isProvisional ||= sound?.status === "skipped";
    const failure =
      status === "failed" ? messages.find(({ severity }) => severity === "error")?.text : undefined;
    views.set(music, {
      ...writeFiles(work, example),
      failure,
      isSkipped: status === "skipped",
      notes: sound && notesOf(sound),
    });
    await run.pause();
  }
  return views;
}
