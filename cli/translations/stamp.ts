import { slashedWay } from "../../builder/document/paths.js";
import { Sources } from "../../builder/project/Sources.js";
import { SetupError } from "../../engine/errors.js";
import type { Edit, Revision } from "../../engine/source/edit.js";
import { isFile } from "../../engine/source/searchPath.js";
import { isBare } from "../../translations/compare.js";
import type { Pair } from "../../translations/pairs.js";
import { writeSectionMark } from "../../translations/sectionMark.js";
import { sectionsOf } from "../../translations/source/sections.js";
import { canBeMarked, fileStamp, markedName, removal, sectionStamp } from "../../translations/stamps.js";
import { type Checking, readTranslation } from "../../translations/survey.js";
import { claims } from "../../translations/ties.js";
import { shownPath } from "../shared/diagnostics.js";
import type { Flags } from "../shared/flags.js";
import { checkFile, openFile, print, reviseAll, tieNamed } from "./open.js";

/** What a stamp would do, or else why it cannot. */
type Outcome = { edits: Edit[]; said: string } | { refusal: string; line?: number };

async function refusalFor({ repository }: Checking, original: string): Promise<string | undefined> {
  if (!isFile(original)) return `its original ${shownPath(original)} does not exist`;
  const isModified = await repository.isModified(repository.pathOf(original));
  return isModified
    ? `its original ${shownPath(original)} has uncommitted changes; commit them first`
    : undefined;
}

async function stampFile(opened: Checking & { pair: Pair }, text: string): Promise<Outcome> {
  const { pair, repository } = opened;
  const refusal = await refusalFor(opened, pair.original);
  if (refusal) return { refusal };
  const edits = fileStamp(pair.path, sectionsOf(text, pair.path, false), repository.head);
  return { edits, said: `${shownPath(pair.path)} now follows ${repository.head.slice(0, 10)}\n` };
}

async function stampSections(
  opened: Checking & { pair: Pair },
  names: readonly string[],
): Promise<Outcome[]> {
  const { pair, project, repository } = opened;
  const file = shownPath(pair.path);
  if (!canBeMarked(file)) throw new SetupError(`${file} has no sections; stamp it without --node`);
  const checked = await checkFile(opened);
  const outcomes: Outcome[] = [];
  for (const { own, after, home } of new Set(names.map((name) => tieNamed(checked, name, file)))) {
    const refusal = home && (await refusalFor(opened, home.pair.original));
    if (!own)
      outcomes.push({
        refusal: `it has no section for "${after?.name}"; "translations update" adds the new ones`,
      });
    else if (!after || !home)
      outcomes.push({ refusal: `"${own.name}" translates nothing in today's original`, line: own.line });
    else if (isBare(own, checked.listing) && checked.listing.wordings.of(after).body.trim())
      outcomes.push({ refusal: `"${own.name}" has no text yet`, line: own.line });
    else if (refusal) outcomes.push({ refusal, line: own.line });
    else {
      const path = home === checked.copy ? undefined : slashedWay(project.folder, home.pair.original);
      const name = markedName(after, claims(own, after));
      const mark = writeSectionMark(
        { commit: repository.head, path, name },
        checked.copy.committish,
        own.syntax === "markdown",
      );
      const { untranslated } = own.places;
      outcomes.push({
        edits: joined([sectionStamp(own, mark), ...(untranslated ? [removal(own.text, untranslated)] : [])]),
        said: `${file}:${own.line}: "${after.id}" now follows ${repository.head.slice(0, 10)}\n`,
      });
    }
  }
  return outcomes;
}

/** A mark may take the very place of the line that goes, and edits must not start at one place. */
function joined(edits: Edit[]): Edit[] {
  const [first, second] = edits;
  return first && first.to === second?.from ? [{ ...first, to: second.to }] : edits;
}

/** Checks all the files before it changes any. */
export async function stamp(files: readonly string[], flags: Flags & { node?: string[] }): Promise<void> {
  const stamps: [root: string, Revision][] = [];
  let [said, refusals] = ["", ""];
  for (const file of files) {
    const opened = await openFile(file, flags);
    const { pair, project, sources } = opened;
    const before = readTranslation(pair, new Sources(sources.disk, () => {})) ?? "";
    const edits: Edit[] = [];
    for (const outcome of flags.node
      ? await stampSections(opened, flags.node)
      : [await stampFile(opened, before)]) {
      if ("refusal" in outcome) refusals += `${file}:${outcome.line ?? 1}:1: error: ${outcome.refusal}\n`;
      else {
        edits.push(...outcome.edits);
        said += outcome.said;
      }
    }
    stamps.push([project.root, { path: pair.path, before, edits, encoding: pair.encoding }]);
  }
  process.stderr.write(refusals);
  process.exitCode = Number(refusals !== "");
  if (!refusals && (await reviseAll(stamps))) print(said);
}
