/** LilyPond's converters from ABC and MIDI, as its own tests use them. */
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runProgram } from "../programs.js";
import { readHeader } from "../source/header.js";
import type { Installation } from "./installation.js";
import { lastLine, type Result, runConverter } from "./runScript.js";

function fromAbc(bytes: Uint8Array, lilypond: Installation, folder: string): Promise<Result<string>> {
  writeFileSync(join(folder, "music.abc"), bytes);
  return runConverter(lilypond, "abc2ly", ["--quiet", "--output=music.ly", "--beams", "music.abc"], folder);
}

/** A score to MIDI and back, with the flags that its header has under `options`. It keeps its description. */
async function throughMidi(
  bytes: Uint8Array,
  lilypond: Installation,
  folder: string,
): Promise<Result<string>> {
  const { path, env, seconds, sandbox } = lilypond;
  writeFileSync(join(folder, "score.ly"), bytes);
  const run = await runProgram(path, ["--loglevel=WARN", "-dno-print-pages", "score.ly"], {
    folder,
    env,
    seconds,
    sandbox,
  });
  const midi = readdirSync(folder)
    .sort()
    .find((name) => /^score\.midi?$/.test(name));
  if (!midi) return { failure: `LilyPond ${run.failure ?? "wrote no MIDI file"}: ${lastLine(run.log)}` };
  const header = readHeader(Buffer.from(bytes).toString());
  const description = (header.get("texidoc")?.value ?? "").replace(/["\\]/g, "\\$&");
  writeFileSync(join(folder, "header.ly"), `\\header { texidoc = "${description}" }\n`);
  const flags = header.get("options")?.value.match(/\S+/g) ?? [];
  return runConverter(
    lilypond,
    "midi2ly",
    ["--quiet", "--output=music.ly", ...flags, "--include-header=header.ly", midi],
    folder,
  );
}

export const importers = { abc2ly: fromAbc, midi2ly: throughMidi };
export type Importer = "abc2ly" | "midi2ly";
