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

const withMenu = (entries, body) => manual(`@menu\n${entries}@end menu\n${body}`);

test("--fix changes nothing in a manual that cannot be read whole", async () => {
  const text = withMenu("* Later::\n", `${chapter("Rhythms", "@ref{Rythms}")}@include later.itexi`);
  const project = new Project({ "a.texi": text });
  assert.match((await project.run("check a.texi --fix", 1)).stderr, /a.texi:1:1: note: nothing is fixed/);
  assert.equal(project.read("a.texi"), text);
});

test("--fix keeps a written description, and the entry of a node that other readers have", async () => {
  const kept = "* Gone::  Somebody's words.\n* Extra::\n* Secret::\n* Top::  Back.\n";
  const body = `${chapter("One")}@ifset full\n${chapter("Extra")}@include s.itexi\n@end ifset\n@ifhtml\n${chapter("Web")}@end ifhtml`;
  const project = new Project({ "a.texi": withMenu(kept, body), "s.itexi": chapter("Secret") });
  await project.run("check a.texi --fix", 1);
  assert.equal(project.read("a.texi"), withMenu(`* One::\n${kept}`, body));
});

test("--fix mends a slip of the pen, and no name that may be meant", async () => {
  const unsure = {
    "Act 3": "Act 1",
    "Violin III": "Violin II",
    "Minor scales": "Major scales",
    Nodes: "Notes",
    Cords: "Chords",
    Ornament: "Ornaments",
  };
  const sure = { Pitchse: "Pitches", "Text markpu": "Text markup", Dynamcs: "Dynamics" };
  const text = (names) =>
    manual(
      `${Object.values({ ...unsure, ...sure })
        .map((name) => chapter(name))
        .join(
          "",
        )}Vocal cords.\n@ifset x\n@anchor{Ornament}\n@end ifset\n${names.map((name) => `@ref{${name}}\n`).join("")}`,
    );
  const project = new Project({ "a.texi": text(Object.keys({ ...unsure, ...sure })) });
  assert.match(
    (await project.run("check a.texi --fix", 1)).stderr,
    /"Act 3" stays, since it may not mean "Act 1"/,
  );
  assert.equal(project.read("a.texi"), text([...Object.keys(unsure), ...Object.values(sure)]));
});

test("--fix leaves a reference in a shared file that another manual resolves", async () => {
  const project = new Project({
    "Documentation/en/a.texi": manual(chapter("Articulations", "@include both.itexi")),
    "Documentation/en/b.texi": manual(chapter("Articulation", "@include both.itexi")),
    "Documentation/en/both.itexi": "@ref{Articulation}\n",
  });
  assert.match((await project.run("check --manual a --fix", 1)).stderr, /may not suit every manual/);
  assert.equal(project.read("Documentation/en/both.itexi"), "@ref{Articulation}\n");
});
