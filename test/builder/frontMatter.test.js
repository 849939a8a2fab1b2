import assert from "node:assert/strict";
import { test } from "node:test";
import { stampEdit } from "../../dist/translations/marker.js";
import { assertLines, Project } from "../support/project.js";

const body = "# Rounds\n\nSing twice.\n";
const matters = {
  spaces: "---  \nlayout: page \n---\t\n",
  gaps: "---\n\nlayout: page\n\n# A remark\ntags:\n- a\nabout: |\n  Two\n\n  lines\n---\n",
  keys: '---\n"og:title": x\nnav.order: 2\nÜber uns: [\n  a,\n]\n...\n',
  empty: "---\n---\n",
  toml: '+++\nlayout = "x"\n\n[extra]\n+++\n',
  marked: "<!-- A marker -->\n\n---\nlayout: page\n---\n",
};

test("front matter in any of its forms is no part of the text, and a marker goes below it", async () => {
  const project = new Project();
  for (const [name, matter] of Object.entries(matters)) {
    project.write({ [`Documentation/en/${name}.md`]: matter + body });
    assert.equal(stampEdit("a.md", matter + body, "abcd").from, matter.length, name);
  }
  await project.build("--format big --strict");
  for (const name of Object.keys(matters))
    assert.equal(project.text(`out/${name}-big-page.html`), "RoundsSing twice.", name);
});

test("prose between rules stays, with a warning if it opens like front matter", async () => {
  const project = new Project({
    "Documentation/en/a.md": "---\n\nSing twice.\n\n---\n",
    "Documentation/en/b.md": "---\nNote: slowly\n\nSing twice.\n\n---\n",
  });
  assertLines((await project.build("--format big")).said, [/b.md:1: warning: .*front matter, but line 4 /]);
  assert.equal(project.text("out/a-big-page.html"), "aSing twice.");
  assert.equal(project.text("out/b-big-page.html"), "bNote: slowlySing twice.");
});
