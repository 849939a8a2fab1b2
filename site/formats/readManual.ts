import { Document } from "../../builder/document/Document.js";
import type { Music } from "../../builder/document/tree.js";
import { Examples } from "../../builder/project/Examples.js";
import { schemeOf } from "../../builder/project/findProject.js";
import { Linker } from "../../builder/project/Linker.js";
import { loadTree, type Reading } from "../../builder/project/loadTree.js";
import type { Edition, Format } from "../../builder/project/Project.js";
import { translateSources } from "../../builder/project/translateSource.js";
import { upgradeMusic } from "../../builder/project/upgradeMusic.js";
import type { NodeMemory } from "../../builder/texinfo/NodeMemory.js";
import { inlinedPieces, type Piece } from "../../engine/source/standalone.js";
import type { Work } from "../plan/Draft.js";
import { Versions } from "./html/Versions.js";

/** An edition as one format sees it: parsed and resolved, with its music on the way. */
export interface Manual {
  edition: Edition;
  language: string;
  document: Document;
  linker: Linker;
  examples: Examples;
  versions: Versions;
}

function readingFor(work: Work, format: Format): Reading {
  const { tools, project } = work.run;
  const noted = <Result>(result: Result): Result => {
    work.usesEngine = true;
    return result;
  };
  return {
    format,
    sources: work.sources,
    scripts: () => noted(tools.scripts()),
    lilypondVersion: () => noted(tools.lilypond()?.version ?? project.preset?.version ?? ""),
  };
}

/** Each example is queued as soon as it is parsed, unless a `memory` shows that one page is being waited for. Undefined if the manual cannot be generated. */
export async function readManual(
  work: Work,
  edition: Edition,
  format: Format,
  memory?: NodeMemory,
): Promise<Manual | undefined> {
  const { run, sources } = work;
  const { project, options } = run;
  const examples = new Examples(run.engraver, edition, project.editions.indexOf(edition), sources);
  const queue = (music: Music): void => void examples.engrave(music).catch(() => {});
  const reading = readingFor(work, format);
  const root = await loadTree(project, edition, {
    ...reading,
    memory,
    onMusic: memory || options.convert ? undefined : queue,
  });
  if (!root) return undefined;
  const document = new Document(root, schemeOf(project, edition), sources.report);
  if (format === "split") run.catalogs.offer(edition, document, { ...sources.seen }, work.usesEngine);
  work.title = document.title || edition.manual;
  if (document.music.length > 0 && options.music !== false) work.usesEngine = true;
  if (options.convert) {
    const inline = ({ source, sourceStart }: Music): Piece[] =>
      inlinedPieces(source, (name, beside) =>
        sources.open(name, beside ? [beside, ...edition.folders] : edition.folders, sourceStart.file),
      );
    await upgradeMusic(document.music, inline, reading);
  }
  const language = document.settings.language ?? edition.language;
  await translateSources(document.music, project, language, sources);
  const linker = await Linker.create(project, edition, document, sources, work.catalog, format);
  return { edition, language, document, linker, examples, versions: new Versions(document, linker) };
}
