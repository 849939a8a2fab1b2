import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { digest } from "../engine/cache/files.js";
import { SetupError } from "../engine/errors.js";
import { parseVersioned, textIfAny } from "../site/output/manifest.js";
import type { Output } from "../site/output/Output.js";
import { isOwnPath } from "../site/output/ownership.js";
import type { Result } from "./Result.js";

/** `baseline/baseline.json`. Each test's result is gzipped JSON in `baseline/<digest>.json.gz`. */
export interface Baseline {
  version: 1;
  /** The version of LilyPond that made it. */
  lilypond: string;
  tests: Record<string, string>;
}

const indexName = "baseline/baseline.json";

function resultName(id: string): string {
  return `baseline/${id}.json.gz`;
}

function indexPath(out: string): string {
  return join(out, indexName);
}

export function resultDigest(result: Result): string {
  return digest(JSON.stringify(result));
}

/** The files of the baseline in `out`. The first release listed them in no manifest, and a baseline may be a copy. */
function baselineFiles(out: string): string[] {
  const tests = parseVersioned<Baseline>(textIfAny(indexPath(out)), indexPath(out))?.tests;
  return tests ? [indexName, ...Object.values(tests).map(resultName).filter(isOwnPath)] : [];
}

/** The index comes last, so the last baseline stays whole until the new one is. */
export function writeBaseline(
  output: Output,
  lilypond: string,
  results: Iterable<[name: string, result: Result]>,
): void {
  output.inherit(baselineFiles(output.folder));
  const tests = new Map<string, string>();
  for (const [name, result] of results) {
    const id = resultDigest(result);
    tests.set(name, id);
    output.write(resultName(id), gzipSync(JSON.stringify(result)));
  }
  const baseline: Baseline = { version: 1, lilypond, tests: Object.fromEntries(tests) };
  output.write(indexName, `${JSON.stringify(baseline, null, 1)}\n`);
  output.setPart("baseline", [indexName, ...new Set([...tests.values()].map(resultName))]);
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
  const path = join(out, resultName(id));
  try {
    return JSON.parse(gunzipSync(readFileSync(path)).toString());
  } catch {
    throw new SetupError(`${path} is missing or damaged; record the baseline again`);
  }
}
