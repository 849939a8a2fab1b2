import type { Report } from "../../document/diagnostics.js";
import { isPage } from "../../document/fileNames.js";
import type { Music } from "../../document/tree.js";

/** Fewer are more likely to be slips. */
const telling = 5;

/** A book about LilyPond has many fences that were never meant to compile, and their errors do not say so. */
export function adviseListings(failed: readonly Music[], report: Report): void {
  const fences = failed.filter(
    ({ fileName, position }) => fileName === undefined && isPage(position.start.file),
  );
  if (fences[0] && fences.length >= telling)
    report(
      "warning",
      fences[0].position.start,
      `${fences.length} fences of this manual cannot be engraved. If they are only to be read, write \`\`\`lilypond listing, or make that the rule with "lilypondFences": "listing" in partbook.json`,
    );
}
