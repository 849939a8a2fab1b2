import assert from "node:assert/strict";
import { test } from "node:test";
import { chapter, manual, Project } from "../support/project.js";

const guide = manual(
  chapter("Index", "@ref{aux} @ref{foo}") +
    chapter("aux", "@anchor{FOO}@anchor{nul}") +
    chapter("Foo", "Upper.") +
    chapter("foo", "Lower."),
);

test("with portable names no two pages differ in case only, and none is a device of Windows", async () => {
  const project = new Project({
    "partbook.json": { version: 1, search: false },
    "Documentation/en/guide.texi": guide,
    "Documentation/en/usage.texi": manual("@ref{Index,,,guide}"),
  });
  const names = () => Object.keys(project.snapshot("out/guide")).join(" ").replaceAll(".html", "");
  const href = (page, selector) => project.page(`out/${page}.html`)(selector).attr("href");
  await project.build("--format split --strict");
  assert.equal(names(), "FOO Foo Index aux foo index nul");

  project.write({ "partbook.json": { version: 1, search: false, portableNames: true } });
  const { stderr } = await project.build("--format split --strict");
  assert.equal(names(), "Foo Index-1 aux-1 foo-1 index");
  assert.match(
    stderr,
    /guide.texi:6: this page is called Index-1.html, since some disks cannot hold Index.html/,
  );
  assert.match(project.text("out/guide/foo-1.html"), /Lower/);
  assert.equal(href("guide/Index-1", "main p a"), "aux-1.html");
  assert.equal(href("usage/index", "main p a"), "../guide/Index-1.html");
  assert.equal(href("guide/index", ".moved #Index ~ a"), "Index-1.html");
  assert.equal(href("guide/Foo", ".moved #foo ~ a"), "foo-1.html");
  assert.equal(href("guide/Foo", ".moved #FOO ~ a"), "aux-1.html");
});

test("a link finds a Markdown file whose name the disk keeps decomposed", async () => {
  const project = new Project({
    "Documentation/en/guide/index.md": "# Guide\n\n[See](sub/\u00e9tude.md)",
    "Documentation/en/guide/a.md": "# Other",
    "Documentation/en/guide/sub/e\u0301tude.md": "# Study",
  });
  await project.build("--format big --strict");
  assert.match(project.text("out/guide-big-page.html"), /1 Study.*2 Other/);
  assert.equal(project.page("out/guide-big-page.html")("main p a").attr("href"), "#Study");
});

test("the hidden files that macOS leaves in a folder are no sources", async () => {
  const junk = Buffer.from([0, 5, 22, 7, 0, 2, 0, 0, 255]);
  const project = new Project({
    VERSION: "MAJOR_VERSION=2\nMINOR_VERSION=24\nPATCH_LEVEL=0\n",
    "partbook.json": { version: 1, search: false, regressionTests: [{ name: "tests", folder: "tests" }] },
    "Documentation/en/macros.itexi": "",
    "Documentation/en/web.texi": manual(""),
    "Documentation/en/pictures/._gone.md": junk,
    "Documentation/misc/.DS_Store": junk,
    "Documentation/misc/NEWS": "None.",
    "Documentation/snippets/._pitches.snippet-list": junk,
    "tests/._intro.itely": junk,
  });
  await project.build("--manual web,tests --no-music --format split,big --strict");
  assert.deepEqual(Object.keys(project.snapshot("out/misc")), ["NEWS"]);
  await project.run("snippets check");
  assert.match((await project.run("build --manual pictures", 2)).stderr, /there is no manual "pictures"/);
});
