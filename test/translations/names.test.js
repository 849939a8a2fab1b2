import assert from "node:assert/strict";
import { test } from "node:test";
import { assertLines, chapter, filesBelow, manual, Project } from "../support/project.js";

const english = manual(
  `Hello.\n\n${chapter("Rests", "@subheading Long rests\n\nCount.\n\n@section Pauses\n\nWait.")}@node Ties\n@heading Ties\n\nJoin.\n`,
);
const tree = (text) =>
  new Project({
    "Documentation/en/guide.tely": english,
    "Documentation/fr/guide.tely": text,
    "partbook.json": { version: 1, search: false },
  });
const pagesOf = (project, name = "guide") =>
  filesBelow(project.path("out", name)).filter((one) => one.includes(".fr."));

test("@translationof names the heading, section or node right above it", async () => {
  const project = tree(
    manual(
      "@node Silences\n@chapter Silences\n@translationof Rests\n\n@subheading Longs silences\n@translationof Long rests\n\nCompter.\n\n" +
        "@section Arrêts\n@translationof Pauses\n\nAttendre.\n\n@node Liaisons\n@heading Liaisons\n@translationof Ties\n\nLier.\n",
    ),
  );
  assertLines((await project.build("--format split")).said, []);
  assert.deepEqual(pagesOf(project), ["Rests.fr.html", "Ties.fr.html", "index.fr.html"]);
  const page = project.page("out/guide/Rests.fr.html");
  assert.deepEqual(
    ["#Long-rests", "#Pauses"].map((id) => page(id).text().trim()),
    ["Longs silences", "1.1 Arrêts"],
  );
  assert.equal(page("#Longs-silences").length, 1);
});

test("the node that translates Top is the top, wherever it says so", async () => {
  const starts = {
    guide: "@top Guide\n@translationof Top",
    early: "@translationof top\n@top Guide",
    old: "@cindex début\n@unnumbered Guide\n@translationof Top",
  };
  const project = new Project();
  for (const [name, start] of Object.entries(starts))
    project.write({
      [`Documentation/en/${name}.tely`]: english,
      [`Documentation/fr/${name}.tely`]: `\\input texinfo\n@settitle Guide\n@node Début\n${start}\n\nBonjour.\n\n@node Silences, , Début, Début\n@chapter Silences\n@translationof Rests\n@bye\n`,
    });
  await project
    .write({ "partbook.json": { version: 1, search: false } })
    .build("--format split,info --lang fr --strict");
  for (const name of Object.keys(starts)) {
    assert.deepEqual(pagesOf(project, name), ["Rests.fr.html", "index.fr.html"], name);
    assert.match(project.text(`out/${name}/index.fr.html`), /Bonjour/);
    assert.match(project.read(`out/${name}.fr.info`), /Node: Silences, +Prev: Top, +Up: Top/);
  }
});

test("two nodes that claim one original, and a node that claims two, get a warning", async () => {
  const project = tree(
    manual(
      "@node Silences\n@chapter Silences\n@translationof Rests\n@translationof Rests\n@translationof Ties\n\n" +
        "@node Soupirs\n@chapter Soupirs\n@translationof Rests\n",
    ),
  );
  assertLines((await project.build("--format split --lang fr")).said, [
    /guide.tely:10: warning: leaving out this @translationof: the section above it already translates "Rests"/,
    /guide.tely:12: warning: "Rests" is already translated by the node "Silences", in line 6 /,
  ]);
  assert.match(project.text("out/guide/Rests.fr.html"), /Silences/);
});

test("under LilyPond's scheme, the page that its own build names after a heading leads to the right one", async () => {
  const project = tree(
    manual(
      "@node Silences\n@chapter Silences\n@translationof Rests\n\n@subheading Longs\n@translationof Long rests\n\nCompter.\n",
    ),
  );
  await project
    .write({ "partbook.json": { version: 1, urlScheme: "lilypond" } })
    .build("--format split --lang fr");
  assert.match(project.read("out/guide/long-rests.fr.html"), /url=rests\.fr\.html/);
  for (const name of ["rests", "long-rests"])
    assert.equal(project.page(`out/guide/${name}.fr.html`)("#long-rests").length, 1);
});
