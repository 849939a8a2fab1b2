import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { namesIn } from "../builder/project/Sources.js";
import { digest, writeAtomically } from "../engine/cache/files.js";
import { SetupError } from "../engine/errors.js";
import { parseVersioned, textIfAny } from "../site/output/manifest.js";
import type { Result } from "./Result.js";

/** `baseline/baseline.json`. Each test's result is gzipped JSON in `baseline/<digest>.json.gz`. */
export interface Baseline {
  version: 1;
  /** The version of LilyPond that made it. */
  lilypond: string;
  tests: Record<string, string>;
}

const resultName = /^[\da-f]{32}\.json\.gz$/;

function indexPath(out: string): string {
  return join(out, "baseline", "baseline.json");
}

export function resultDigest(result: Result): string {
  return digest(JSON.stringify(result));
}

/** The last baseline stays whole until the new one is. */
export function writeBaseline(
  out: string,
  lilypond: string,
  results: Iterable<[name: string, result: Result]>,
): void {
  const tests = new Map<string, string>();
  for (const [name, result] of results) {
    tests.set(name, resultDigest(result));
    writeAtomically(join(out, "baseline", `${tests.get(name)}.json.gz`), gzipSync(JSON.stringify(result)));
  }
  const baseline: Baseline = { version: 1, lilypond, tests: Object.fromEntries(tests) };
  writeAtomically(indexPath(out), `${JSON.stringify(baseline, null, 1)}\n`);
  const kept = new Set(tests.values());
  for (const name of namesIn(join(out, "baseline")))
    if (resultName.test(name) && !kept.has(name.slice(0, 32))) rmSync(join(out, "baseline", name));
}

export function readBaseline(out: string): Baseline {
  const text = textIfAny(indexPath(out));
  if (!text)
    throw new SetupError(`${out} has no baseline; record one first with "partbook regtest baseline"`);
  const baseline = parseVersioned<Baseline>(text, indexPath(out));
  if (!baseline?.tests) throw new SetupError(`${indexPath(out)} is damaged; record the baseline again`);
  return baseline;
}

export function readResult(out: string, id: string): Result {
  const path = join(out, "baseline", `${id}.json.gz`);
  try {
    return JSON.parse(gunzipSync(readFileSync(path)).toString());
  } catch {
    throw new SetupError(`${path} is missing or damaged; record the baseline again`);
  }
}
