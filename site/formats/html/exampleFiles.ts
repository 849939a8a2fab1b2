import { createRequire } from "node:module";
import { posix } from "node:path";
import type { Music } from "../../../builder/document/tree.js";
import type { ExampleView } from "../../../builder/html/State.js";
import { type Example, standaloneSource } from "../../../builder/project/Examples.js";
import { digest } from "../../../engine/cache/files.js";
import { drawWhole } from "../../../engine/drawing/picture.js";
import type { Engraving } from "../../../engine/Engraver.js";
import { isOwnPath } from "../../output/ownership.js";
import type { Draft } from "../../plan/Draft.js";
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
function writeFiles(draft: Draft, example: Example): Pick<ExampleView, "source" | "picture"> {
  const { id, size, links, load, reads, status } = example.engraving;
  const base = `${folder}/${id.slice(0, 16)}`;
  const version = draft.usesEngine
    ? digest(id, draft.build.machine.lilypond()?.id ?? "")
    : digest(id, JSON.stringify(size) ?? "");
  if (reads.length > 0 || !draft.keep(`${base}.ly`, id)) {
    const source = standaloneSource(example, draft.sources);
    draft.write(`${base}.ly`, source, id);
    for (const name of reads.filter(
      (one) => isOwnPath(one) && !/\.i?ly$/.test(one) && source.includes(posix.basename(one)),
    )) {
      const path = draft.sources.find(name, example.folders);
      const bytes = path && copiedBytes(draft, path, name);
      if (bytes) draft.write(`${folder}/${name}`, bytes);
    }
  }
  if (size && load && !draft.keep(`${base}.svg`, version))
    draft.write(`${base}.svg`, drawWhole(load().picture).svg, version);
  draft.examples.set(id, status);
  return { source: `${base}.ly`, picture: size && { url: `${base}.svg`, ...size, links } };
}

/** Engraves the examples and writes their files. The URLs start at the site's root. */
export async function publishExamples(
  draft: Draft,
  manual: Manual,
  all: readonly Music[],
): Promise<Map<Music, ExampleView>> {
  const { build } = draft;
  const sounds = build.project.config.playback
    ? Promise.all(all.map((music) => manual.examples.sound(music)))
    : [];
  const [examples, sounded] = await Promise.all([manual.examples.settle(all, draft.sources), sounds]);
  const views = new Map<Music, ExampleView>();
  for (const [index, music] of all.entries()) {
    const example = examples.get(music) as Example;
    const { status, messages } = example.engraving;
    const sound = sounded[index];
    draft.isProvisional ||= sound?.status === "skipped";
    const failure =
      status === "failed" ? messages.find(({ severity }) => severity === "error")?.text : undefined;
    views.set(music, {
      ...writeFiles(draft, example),
      failure,
      isSkipped: status === "skipped",
      notes: sound && notesOf(sound),
    });
    await draft.task.pause();
  }
  return views;
}
