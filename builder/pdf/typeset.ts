import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { type Report, startOf } from "../document/diagnostics.js";

import { type renderBook, templatePath } from "./renderBook.js";
import { runTypst } from "./runTypst.js";
import { text } from "./syntax.js";
import type { Order } from "./typesetProcess.js";

/** The Debian package that most likely has a character. */
const fontPackages: [RegExp, string][] = [
  [
    /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\u3000-\u303f\uff00-\uffef]/u,
    "fonts-noto-cjk",
  ],
  [/\p{Emoji_Presentation}/u, "fonts-noto-color-emoji"],
  [/[\p{Script=Cyrillic}\p{Script=Greek}\u2000-\u2bff]/u, "fonts-dejavu-core"],
  [/./su, "fonts-noto-core"],
];

export interface Typesetting {
  book: ReturnType<typeof renderBook>;
  files: Order["files"];
  /** The project's own template. */
  template?: { path: string; text: string };
  /** The manual's main file, for faults that have no better place. */
  path: string;
  report: Report;
  /** For a caller that decides when Typst runs. */
  run?: typeof runTypst;
}

/** A PDF carries a date only if `SOURCE_DATE_EPOCH` gives one, so equal inputs give equal bytes. */
export async function typeset({
  book,
  files,
  template,
  path,
  report,
  run = runTypst,
}: Typesetting): Promise<{ pdf?: Uint8Array; lacksGlyphs: boolean }> {
  const standard = readFileSync(new URL("template.typ", import.meta.url));
  files.set("/default.typ", standard).set(templatePath, template?.text ?? standard);
  files.set("/direction.typ", `#let from-right = ${book.fromRight}`);
  const characters = [...book.characters].filter(
    ([character]) => !/[\p{Cf}\p{Z}\p{Cc}\p{Variation_Selector}]/u.test(character),
  );
  const probe = characters.length
    ? { setup: book.setup, lines: characters.map(([character]) => text(character)) }
    : undefined;
  const epoch = process.env.SOURCE_DATE_EPOCH;
  const time = epoch && /^\d+$/.test(epoch) ? Number(epoch) : undefined;
  const { pdf, faults, unshown } = await run({ source: book.source, files, probe, time });
  for (const { message, file, line } of faults) {
    const place =
      template && line && basename(file ?? "") === basename(templatePath)
        ? { ...startOf(template.path), line }
        : startOf(path);
    report("error", place, `cannot make the PDF: ${message}`);
  }
  for (const [character, place] of characters.filter((_, index) => unshown.includes(index))) {
    const code = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    const name = fontPackages.find(([pattern]) => pattern.test(character))?.[1];
    report(
      "warning",
      place,
      `no font has "${character}" (U+${code}), so the PDF shows a box; install one that does (on Debian, try ${name})`,
    );
  }
  return { pdf, lacksGlyphs: unshown.length > 0 };
}
