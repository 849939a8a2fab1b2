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
