import { servesAllMedia } from "../../builder/project/loadTree.js";
import type { Edition } from "../../builder/project/Project.js";
import type { NodeMemory } from "../../builder/texinfo/NodeMemory.js";
import { type Manual, readManual } from "../formats/readManual.js";
import { type Format, formats } from "../formats/table.js";
import type { Neighbours } from "../formats/Writer.js";
import type { Draft } from "./Draft.js";

/** A page to write before all else. */
export interface Focus {
  path: string;
  onWritten(): void;
  /** Lasts from build to build. */
  memory: NodeMemory;
}

interface Order {
  format: Format;
  neighbours: Neighbours;
  draft: Draft;
}

/** Makes an edition in formats that read it under the same conditions. */
export async function makeParts(edition: Edition, orders: readonly Order[], focus?: Focus): Promise<void> {
  let shared: { manual: Manual; draft: Draft } | undefined;
  const writings: (() => Promise<void>)[] = [];
  for (const { format, neighbours, draft } of orders) {
    await draft.build.pause();
    const writer = await formats[format].writer();
    const memory = writer.writePage && focus?.memory;
    const manual = shared?.manual ?? (await readManual(draft, edition, formats[format].medium, memory));
    if (!manual) continue;
    if (shared) draft.inherit(shared.draft);
    else if (servesAllMedia(draft.build.project, edition, manual.document.root)) shared = { manual, draft };
    if (focus && (await writer.writePage?.(draft, manual, neighbours, focus.path))) {
      draft.output.flush();
      focus.onWritten();
      // The reader's browser gets its answer before the thread is busy again.
      await new Promise((resume) => setTimeout(resume, 150));
    }
    writings.push(() => writer.write(draft, manual, neighbours).then(() => draft.save()));
  }
  for (const result of await Promise.allSettled(writings.map((write) => write())))
    if (result.status === "rejected") throw result.reason;
}
