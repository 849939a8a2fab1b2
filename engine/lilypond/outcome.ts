/** Makes an outcome of what an example left in its folder. */
import { basename, join } from "node:path";
import { interpretCommands } from "../drawing/commands.js";
import { systemFromEps } from "../drawing/ghostscript.js";
import { UnknownGlyphError } from "../drawing/glyphs.js";
import { errorMessage } from "../errors.js";
import { longestLog } from "../programs.js";
import { soundOf } from "../sound/performances.js";
import { readText } from "../source/decode.js";
import { findFile } from "../source/searchPath.js";
import type { Installation } from "./installation.js";
import { type Job, type Outcome, type Product, withCause } from "./job.js";
import { readLeftover } from "./leftovers.js";
import { characterColumn, type LogMessage, readLog } from "./log.js";
import { lostLinks } from "./lostLinks.js";
import { readNotes, searchName } from "./notes.js";
import { publicProduct } from "./publicOutput.js";
import { assignRoles } from "./roles.js";
import type { Request } from "./Worker.js";
import { ownFile, slashed, throughSearchPath } from "./Workshop.js";

export interface Finished extends Request {
  job: Job;
  /** Why it ended abnormally, if it did. */
  cause?: string;
  /** The name that its folder had while it ran. */
  current: string;
  since: number;
  seconds: number;
}

/** Another output may be able to show the example. */
export type Unfit = Outcome & { isUnfit?: boolean };

/** Does what `outcomeOf` does, perhaps in another thread. */
export type Draw = (finished: Finished) => Promise<Unfit>;

/** The logs in a baseline of regression tests call the example `example.ly`. */
function withoutScratchNames(log: string, current: string): string {
  const worker = slashed(join(current, ".."));
  return log
    .replaceAll("\r\n", "\n")
    .replaceAll(ownFile, "example.ly")
    .replace(/ ?\((?:search|load) path: [^\n]*/g, "")
    .split(worker)
    .map((part, index) => (index ? part.replace(throughSearchPath, "").replace(/^\/current\//, "") : part))
    .join("");
}

function messagesIn(log: string, { job, current }: Finished): LogMessage[] {
  const textOf = (name: string): string | undefined => {
    const path = findFile(name, job.folders);
    return job.overrides?.get(name) ?? (path && readText(path).text);
  };
  return readLog(log, (path) => (path === ownFile ? "" : searchName(path))).map((message) => {
    const { file, line = 0, column, text } = message;
    const source = column && (file ? textOf(file) : job.text)?.split("\n", line)[line - 1];
    return {
      ...message,
      text: withoutScratchNames(text, current),
      ...(source ? { column: characterColumn(column, source) } : {}),
    };
  });
}

async function drawnProduct(
  { folder, job }: Finished,
  lilypond: Installation,
): Promise<Omit<Product, "log">> {
  const fontFile = (path: string): string => {
    const file = findFile(searchName(path) ?? path, job.folders.length ? job.folders : [job.home]);
    if (!file) throw new UnknownGlyphError(`cannot find the font ${basename(path)}`);
    return file;
  };
  const commands = readLeftover(join(folder, "partbook.drawing")).toString();
  const { picture, postscript, midiCount } = interpretCommands(commands, fontFile);
  for (const [system, eps] of postscript) {
    const { bounds, body, glyphs } = await systemFromEps(join(folder, basename(eps)), lilypond);
    Object.assign(system, { bounds, body, glyphs });
  }
  const midi = Array.from({ length: midiCount }, (_, index) =>
    readLeftover(join(folder, `partbook-${index + 1}.midi`)).toString("base64"),
  );
  return { picture, midi };
}

export async function outcomeOf(finished: Finished, lilypond: Installation): Promise<Unfit> {
  const { folder, output, cause, current, since, seconds } = finished;
  const said = readLeftover(join(folder, "partbook.log"), longestLog).toString().replaceAll("\r\n", "\n");
  const messages = messagesIn(said, finished);
  const notes = readLeftover(join(folder, "partbook.reads")).toString();
  const { reads, hasPassed } = readNotes(
    notes,
    [...lilypond.ownFolders, join(folder, "..")],
    (name) => findFile(name, lilypond.searchedFirst) !== undefined,
  );
  const failure = (text: string, isCertain: boolean, isUnfit: boolean): Unfit => ({
    messages: withCause(messages, text, isCertain),
    reads,
    since,
    seconds,
    isUnfit,
  });
  if (cause) return failure(cause, true, false);
  // A LilyPond that was built without Cairo says so only when it is asked to draw.
  if (!hasPassed) return failure("LilyPond stopped before the end of the example", false, output === "cairo");
  if (output === "cairo" && said.includes("only supported for PS/EPS"))
    return failure("Cairo cannot draw PostScript", true, true);
  try {
    const product = await (output === "drawing" ? drawnProduct : publicProduct)(finished, lilypond);
    assignRoles(product.picture.systems, notes);
    return {
      product: { ...product, sound: soundOf(notes, product.midi), log: withoutScratchNames(said, current) },
      messages: [...messages, ...lostLinks(product.picture, finished.job, output)],
      reads,
      since,
      seconds,
    };
  } catch (error) {
    return failure(errorMessage(error), true, error instanceof UnknownGlyphError || output === "cairo");
  }
}
