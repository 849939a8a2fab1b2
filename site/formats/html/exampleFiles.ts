import { posix } from "node:path";
import { crc32 } from "node:zlib";
import type { Music } from "../../../builder/document/tree.js";
import type { ExampleView } from "../../../builder/html/State.js";
import { type Example, standaloneSource } from "../../../builder/project/Examples.js";
import { explorationOf, explorationVersion } from "../../../builder/project/exploration.js";
import { digest } from "../../../engine/cache/files.js";
import { drawWhole } from "../../../engine/drawing/picture.js";
import type { Engraving } from "../../../engine/Engraver.js";
import type { Product } from "../../../engine/lilypond/job.js";
import { isOwnPath } from "../../output/ownership.js";
import type { Draft } from "../../plan/Draft.js";
import { copiedBytes } from "../copiedBytes.js";
import type { Manual } from "../readManual.js";

const folder = "lily";
/** About so many examples share a file of data: files cost a build time, and a reader loads a whole one. */
const usualGroup = 24;

interface Shown {
  music: Music;
  example: Example;
  sound: Engraving | undefined;
}

function pictureVersion(draft: Draft, { id, size }: Engraving): string {
  return digest(
    id,
    draft.usesEngine ? (draft.build.machine.lilypond()?.id ?? "") : (JSON.stringify(size) ?? ""),
  );
}

/** Writes an example's picture, its source, and the files other than includes that the source needs. Gives the product, if it had to be loaded. */
function writeFiles(draft: Draft, example: Example): { view: ExampleView; product?: Product } {
  const { id, size, links, load, reads, status, messages } = example.engraving;
  const base = `${folder}/${id.slice(0, 16)}`;
  const version = pictureVersion(draft, example.engraving);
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
  const product = size && !draft.keep(`${base}.svg`, version) ? load?.() : undefined;
  if (product) draft.write(`${base}.svg`, drawWhole(product.picture).svg, version);
  draft.examples.set(id, status);
  const view = {
    source: `${base}.ly`,
    picture: size && { url: `${base}.svg`, ...size, links },
    failure: status === "failed" ? messages.find(({ severity }) => severity === "error")?.text : undefined,
    isSkipped: status === "skipped",
  };
  return { view, product };
}

function isExplorable({ music, example, sound }: Shown): boolean {
  return Boolean(sound?.playable || (music.options.verbatim && example.engraving.size));
}

/** The examples share one script with their data. It is named for what it is made from, so formats and languages share it too. */
function writeGroup(draft: Draft, group: readonly Shown[], views: Map<Music, ExampleView>): void {
  const explorable = group.filter(isExplorable);
  const name = digest(
    `${explorationVersion}`,
    ...explorable.flatMap(({ music, example, sound }) => [
      example.engraving.id,
      music.options.verbatim ? music.shown : "",
      sound?.playable ? sound.id : "",
    ]),
  ).slice(0, 16);
  const path = `${folder}/${name}.js`;
  // The name stands for all but the engine.
  const version = explorable[0] && pictureVersion(draft, explorable[0].example.engraving);
  const isWanted = version !== undefined && !draft.keep(path, version);
  const data = group.flatMap((shown) => {
    const { music, example, sound } = shown;
    const { view, product } = writeFiles(draft, example);
    const index = explorable.indexOf(shown);
    views.set(
      music,
      index < 0 ? view : { ...view, data: `${name} ${index}`, performances: sound?.playable || undefined },
    );
    if (index < 0 || !isWanted) return [];
    const sounded = sound?.playable ? sound.load?.() : undefined;
    return explorationOf(
      music,
      example.linesBefore,
      product ?? (example.engraving.load?.() as Product),
      sounded,
    );
  });
  if (isWanted) draft.write(path, `partbookExamples("${name}",${JSON.stringify(data)});\n`, version);
}

/** An example's own text decides whether it starts a group, so that a new example does not shift all that follow. */
function groupsOf(all: readonly Music[]): Music[][] {
  const groups: Music[][] = [];
  for (const music of new Set(all)) {
    const last = groups.at(-1);
    const isStart = crc32(music.source) % usualGroup === 0;
    if (last && !isStart && last.length < 2 * usualGroup) last.push(music);
    else groups.push([music]);
  }
  return groups;
}

/** Engraves the examples, with the others of their groups, and writes their files. The URLs start at the site's root. */
export async function publishExamples(
  draft: Draft,
  manual: Manual,
  needed: readonly Music[],
): Promise<Map<Music, ExampleView>> {
  const wanted = new Set(needed);
  const groups = groupsOf(manual.document.music).filter((group) => group.some((one) => wanted.has(one)));
  const all = groups.flat();
  const playable = draft.build.project.config.playback ? all.filter(({ isInline }) => !isInline) : [];
  const [examples, sounds] = await Promise.all([
    manual.examples.settle(all, draft.sources),
    manual.examples.sounds(playable, draft.sources),
  ]);
  draft.isProvisional ||= [...sounds.values()].some(({ status }) => status === "skipped");
  const views = new Map<Music, ExampleView>();
  for (const group of groups) {
    const shown = group.map((music) => ({
      music,
      example: examples.get(music) as Example,
      sound: sounds.get(music),
    }));
    writeGroup(draft, shown, views);
    await draft.task.pause();
  }
  return views;
}
