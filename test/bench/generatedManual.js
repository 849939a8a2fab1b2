import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fresh } from "./measure.js";

const sentence = "Each @code{\\note} has a @emph{pitch} and a duration, which stand in that order. ";

/**
 * At scale 1 it is about as large as the Notation Reference: 2 MB, 600 nodes, 1,800 examples and 4,800 index entries.
 * The examples repeat after the first 120, so that filling the cache stays quick.
 */
export function generatedManual(scale) {
  const parts = ["@settitle Generated\n@node Top\n@top Generated\n"];
  for (let node = 0; node < 600 * scale; node++) {
    const command = node % 60 === 0 ? "chapter" : node % 6 === 0 ? "section" : "subsection";
    parts.push(`@node Topic ${node}\n@${command} Topic ${node}\n`);
    for (let entry = 0; entry < 8; entry++) parts.push(`@cindex term ${(node * 8 + entry) >> 1}\n`);
    for (let part = 0; part < 3; part++) {
      parts.push(`\n${sentence.repeat(12)}@xref{Topic ${(node * 7 + part) % (600 * scale)}}.\n\n`);
      parts.push(
        `@lilypond[verbatim,quote]\n\\relative { c'4^"${(node * 3 + part) % 120}" d e f | g2 g }\n@end lilypond\n`,
      );
    }
  }
  const path = join(fresh(`generated-${scale}`), "generated.tely");
  writeFileSync(path, `${parts.join("")}@node Index\n@unnumbered Index\n@printindex cp\n@bye\n`);
  return path;
}
