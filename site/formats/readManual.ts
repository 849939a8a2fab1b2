import { Document } from "../../builder/document/Document.js";
import type { Resolved } from "../../builder/document/Resolved.js";
import type { Music } from "../../builder/document/tree.js";
import { wordsFor } from "../../builder/document/words.js";
import { catalogData } from "../../builder/project/Catalog.js";
import { Examples } from "../../builder/project/Examples.js";
import { schemeOf } from "../../builder/project/findProject.js";
import { withSettingsFolder } from "../../builder/project/houseStyle.js";
import { Linker } from "../../builder/project/Linker.js";
import { loadTree, type Reading } from "../../builder/project/loadTree.js";
import type { Edition, Medium } from "../../builder/project/Project.js";
import { translateSources } from "../../builder/project/translateSource.js";
import { isOutdated, upgradeMusic } from "../../builder/project/upgradeMusic.js";
import type { NodeMemory } from "../../builder/texinfo/NodeMemory.js";
import { inlinedPieces, type Piece } from "../../engine/source/standalone.js";
import type { Draft } from "../plan/Draft.js";
import { catalogOf } from "../plan/readCatalog.js";

/** An edition as one format sees it: parsed and resolved, with its music on the way. */
export interface Manual {
  edition: Edition;
  language: string;
  document: Document;
  linker: Linker;
  examples: Examples;
}

export function resolved({ sources }: Draft, { document, language, linker }: Manual): Resolved {
  return { document, language, words: wordsFor(language), links: linker, report: sources.report };
}

function readingFor(draft: Draft, medium: Medium): Reading {
  const { sources, scripts, build } = draft;
  const lilypondVersion = (): string => {
    draft.usesEngine = true;
    return build.machine.lilypond()?.version ?? build.project.preset?.version ?? "";
  };
  return { medium, sources, scripts, lilypondVersion };
}

/** Each example is queued as soon as it is parsed, unless a `memory` shows that one page is being waited for. Undefined if the manual cannot be generated. */
export async function readManual(
  draft: Draft,
  edition: Edition,
  medium: Medium,
  memory?: NodeMemory,
): Promise<Manual | undefined> {
  const { build, sources, task, engraver } = draft;
  const { project, options } = build;
  const place = project.editions.indexOf(edition);
  const examples = new Examples(() => engraver, withSettingsFolder(project, edition), place, sources);
  const queue = (music: Music): void => examples.queue(music);
  const reading = readingFor(draft, medium);
  // Collections are kept for many years, and nobody brings all their files up to date.
  const converts = options.convert || edition.generated?.from === "songs";
  const root = await loadTree(project, edition, {
    ...reading,
    memory,
    onMusic: memory || converts || medium.needsNoPictures ? undefined : queue,
  });
  engraver.flush();
  if (!root) return undefined;
  const document = new Document(root, schemeOf(project, edition), sources.report);
  // Somebody who waits for a page should not wait for what other manuals may ask.
  if (medium.conditions === "html" && !medium.isBigPage && !memory) {
    const engine = draft.usesEngine ? build.machine.engineId : undefined;
    task.tell("offerCatalog", place, catalogOf(catalogData(document), sources, engine));
  }
  draft.title = document.title || edition.manual;
  if (document.music.length > 0 && options.music !== false && !medium.needsNoPictures)
    draft.usesEngine = true;
  if (converts) {
    const inline = ({ source, sourceStart }: Music): Piece[] =>
      inlinedPieces(source, (name, beside) =>
        sources.open(name, beside ? [beside, ...edition.folders] : edition.folders, sourceStart.file),
      );
    const old = document.music.filter(
      (music) => options.convert || isOutdated(music, engraver.version ?? "0.0"),
    );
    await upgradeMusic(old, inline, reading);
  }
  const language = document.settings.language ?? edition.language;
  await translateSources(document.music, project, language, sources);
  const linker = await Linker.create(project, edition, document, sources, draft.catalog, medium);
  return { edition, language, document, linker, examples };
}
