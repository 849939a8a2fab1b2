// An engraver on the real LilyPond, without the rest of a build.
import assert from "node:assert/strict";
import { after } from "node:test";
import { compose } from "../../dist/engine/compose.js";
import { Engraver } from "../../dist/engine/Engraver.js";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { Pool } from "../../dist/engine/lilypond/Pool.js";
import { Project } from "./project.js";

const pools = [];
after(() => {
  for (const pool of pools) pool.close();
});

const surveys = new Project().cache;

export function startPool({ workers = 1, way, notices = [], ...settings } = {}) {
  const lilypond = findLilyPond({ path: process.env.PARTBOOK_LILYPOND, cacheFolder: surveys, ...settings });
  pools.push(new Pool(lilypond, workers, (notice) => notices.push(notice), way));
  return pools.at(-1);
}

export const exampleOf = (music) => compose(music, {}, { lineWidth: 120, exampleIndent: 0 }).text;

export function startEngraver(settings) {
  const notices = [];
  const pool = startPool({ ...settings, notices });
  const engraver = new Engraver({ cacheFolder: new Project().cache, pool });
  const picture = async (music) => {
    const { load, messages } = await engraver.engrave({ text: exampleOf(music), folders: [] });
    assert.ok(load, JSON.stringify(messages));
    return load().picture;
  };
  return { pool, engraver, picture, notices };
}
