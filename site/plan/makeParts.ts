import { servesAllMedia } from "../../builder/project/loadTree.js";
import type { Edition } from "../../builder/project/Project.js";
import type { NodeMemory } from "../../builder/texinfo/NodeMemory.js";
import { type Manual, readManual } from "../formats/readManual.js";
import { type Format, formats } from "../formats/table.js";
import type { Neighbours } from "../formats/Writer.js";
import { Draft } from "./Draft.js";
import type { Commission, Made } from "./PartRecords.js";
import { allDone } from "./scheduler/allDone.js";
import type { Task } from "./tasks.js";

/** A page to write before all else. */
export interface Focus {
  path: string;
  /** Lasts from build to build. */
  memory: NodeMemory;
  show(written: Made["written"], key: string): void;
}

export interface PartsOrder {
  /** Its place among the project's. */
  edition: number;
  /** Their formats have the same conditions. */
  parts: { format: Format; neighbours: Neighbours; commission: Commission }[];
  /** Only for a task on the main thread. */
  focus?: Focus;
}

/** Makes an edition in some formats, from one parse where that serves them all. */
export async function makeParts({ edition: place, parts, focus }: PartsOrder, task: Task): Promise<Made[]> {
  const { project } = task.build;
  const edition = project.editions[place] as Edition;
  let shared: { manual: Manual; draft: Draft } | undefined;
  const writings: (() => Promise<Made>)[] = [];
  for (const { format, neighbours, commission } of parts) {
    await task.pause();
    const draft = new Draft(task, commission);
    const writer = await formats[format].writer();
    const memory = writer.writePage && focus?.memory;
    const manual = shared?.manual ?? (await readManual(draft, edition, formats[format].medium, memory));
    if (shared) draft.inherit(shared.draft);
    else if (manual && servesAllMedia(project, edition, manual.document.root)) shared = { manual, draft };
    if (manual && focus && (await writer.writePage?.(draft, manual, neighbours, focus.path))) {
      focus.show(draft.made.written, commission.key);
      // The reader's browser gets its answer before the thread is busy again.
      await new Promise((resume) => setTimeout(resume, 150));
    }
    writings.push(async () => {
      if (manual) await writer.write(draft, manual, neighbours);
      // A manual that cannot be generated is tried again in each build.
      else draft.isProvisional = true;
      return draft.made;
    });
  }
  return allDone(writings.map((write) => write()));
}
