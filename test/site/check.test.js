import assert from "node:assert/strict";
import { test } from "node:test";
import { assertLines, chapter, lines, manual, Project } from "../support/project.js";

test("check reports every kind of fault in one run, each once, and writes nothing", async () => {
  const project = new Project({
    "Documentation/en/a.tely": manual(
      [
        "@menu\n* One::\n@end menu",
        "@node One\n@chapter One\n@ref{Tow} @ref{Runing,,,b}",
        "@node Two\n@chapter Two\n@anchor{One}\n@subsection Deep",
        "@include gone.itexi\n@image{gone}\n@lilypond[qoute]{ \\wrong }\n@bogus",
        "@code{open\n\n@quotation\n",
      ].join("\n"),
    ),
    "Documentation/en/b.texi": manual(chapter("Running")),
  });
  assertLines(lines(await project.json("check", 1)), [
    /:6: warning: this menu lacks the node "Two"/,
    /:11: error: there is no node or anchor "Tow"/,
    /:11: error: there is no node or anchor "Runing" in the manual "b"; did you mean "Running"/,
    /:14: error: "One" is already the name/,
    /:15: warning: this skips a level/,
    /:16: error: cannot find the file "gone.itexi"/,
    /:17: error: cannot find the image "gone"/,
    /:18: warning: .*"qoute"/,
    /:19: error: unknown command @bogus/,
    /:20: error: @code lacks its closing brace/,
    /:22: error: @quotation is never closed/,
  ]);
  assert.ok(!project.has("out"));
});

test("--fix rewrites menus and unambiguous references, and no other byte", async () => {
  const text = (menu, reference) =>
    manual(
      `@menu\n${menu}@end menu\n${chapter("Pitches", `@ref{${reference}, label}  `)}${chapter("Rhythms")}${chapter("Dynamics")}`,
    ).replaceAll("\n", "\r\n");
  const project = new Project({
    "a.texi": text("* Rhythms::  In time.\n* Pitches::  High\n    and low.\n* Gone::\n", "Rythms"),
  });
  await project.run("check a.texi --fix --strict");
  assert.equal(
    project.read("a.texi"),
    text("* Pitches::  High\n    and low.\n* Rhythms::  In time.\n* Dynamics::\n", "Rhythms"),
  );
});
