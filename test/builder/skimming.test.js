import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { VFile } from "vfile";
import { Document } from "../../dist/builder/document/Document.js";
import { texinfoScheme } from "../../dist/builder/document/urlScheme.js";
import { catalogData } from "../../dist/builder/project/Catalog.js";
import { parseTexinfo } from "../../dist/builder/texinfo/parseTexinfo.js";
import { manual } from "../support/project.js";

const macros = "@macro quiet{x}\n@emph{\\x\\}\n@end macro\n@macro loud{x}\n@anchor{\\x\\}\n@end macro\n";
const pieces = [
  "@node N#\n@section S#",
  "@node N#",
  "@node N#\n@section S#\n@untranslated",
  "@section S#",
  "@subheading F#",
  "Plain @code{text}.\nMore, @quiet{and\nmore}.",
  "Some @emph{words\nwith @anchor{A#} in\nthem}.",
  "A note@footnote{with\n\n@loud{A#} too}.",
  "@table @code\n@item x\nText\n@anchor{A#}\n@end table",
  "@example\n@@node Shown#\n@end example",
  "@c @node Comment#",
  "@cindex entry",
  "Text\n@findex \\one\nand more.",
  "@cindex \\one",
  "@table @code\n@item y\n@findex \\two#\nText\n@end table",
  "@ftable @code\n@item \\one\nText\n@end ftable",
  "@deffn Command \\one music\nText\n@deffnx Command \\two\n@end deffn",
  "@example\n@findex \\one\n@end example",
  "@ifinfo\n@node Hidden#\n@end ifinfo",
  "@verbatim\n@anchor{Verbatim#}\n@end verbatim",
  "@lilypond\n{ c' } % @anchor{Music#}\n@end lilypond",
  "@float Figure,F#\nText\n@end float",
  "@menu\n* N3::\n@end menu",
  "@unmacro quiet\n@macro quiet{x}\n@loud{Q#\\x\\}\n@end macro",
];

function read(source, wantsOnlyNames) {
  const root = parseTexinfo(source, new VFile({ path: "a.texi" }), {
    format: "html",
    files: {},
    wantsOnlyNames,
  });
  return { root, catalog: catalogData(new Document(root, texinfoScheme(), () => {})) };
}

test("skimming leaves text out, and finds the same names and pages", () => {
  const long = manual(`First.\n\n${"More.\n\n".repeat(50)}`);
  assert.deepEqual(
    [false, true].map((only) => read(long, only).root.children.length),
    [53, 3],
  );
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: "max" }), (chosen) => {
      const source = manual(macros + chosen.map((piece, index) => piece.replaceAll("#", index)).join("\n\n"));
      assert.deepEqual(read(source, true).catalog, read(source, false).catalog);
    }),
    { seed: 1, numRuns: 400 },
  );
});
