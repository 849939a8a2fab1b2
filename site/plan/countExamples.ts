import type { Engraving } from "../../engine/Engraver.js";
import type { BuildResult } from "../options.js";

/** Counts distinct examples, given by id. One that any part of the build engraved counts as engraved. */
export function countExamples(
  parts: readonly Iterable<readonly [id: string, status: Engraving["status"]]>[],
): BuildResult["examples"] {
  const statuses = new Map<string, Engraving["status"]>();
  for (const part of parts)
    for (const [id, status] of part) if (statuses.get(id) !== "engraved") statuses.set(id, status);
  const counts = { total: statuses.size, engraved: 0, cached: 0, failed: 0, skipped: 0 };
  for (const status of statuses.values()) counts[status]++;
  return counts;
}
