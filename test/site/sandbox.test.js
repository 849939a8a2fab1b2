// What --sandbox promises beyond the engine.
import assert from "node:assert/strict";
import { mkdirSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { openPage, serveFolder } from "../support/browser.js";
import { chapter, manual, Project } from "../support/project.js";

const source = "Documentation/en/guide.texi";
const config = { version: 1, search: false };

test("a stranger's HTML runs no script, keeps what is plain, and says what it lost", async () => {
  const mark = (n) => `top.ran=(top.ran||'')+${n}`;
  const html = (text) => `@html\n${text}\n@end html\n`;
  const project = new Project({
    "partbook.json": { ...config, externalManuals: { other: `javascript:${mark(9)}//` } },
    [source]: manual(
      [
        html(`<script>${mark(1)}</script><div class="box" onclick="${mark(2)}">`),
        `Inside.\n\n${html(`</div><a href=" java&#9;script:${mark(3)}">link</a><svg onload="${mark(4)}"></svg>`)}`,
        html(`<iframe srcdoc="<script>${mark(5)}</script>"></iframe>`),
        `@inlineraw{html,<scr}@inlineraw{html,ipt>${mark(6)}</script>} @ref{N,,,other}`,
        "@uref{page.html5} @uref{NEWS-1.2} @uref{PAGE} @image{drawing}",
        `@node One\n@chapter One @inlineraw{html,<script>${mark(7)}</script>}`,
      ].join("\n"),
    ),
    "Documentation/en/notes.md": `# Notes\n\n<b onmouseover="${mark(8)}">Bold</b>\n`,
    "Documentation/en/NEWS-1.2": "Plain <b>.",
    "Documentation/en/PAGE": " <script></script>",
    "Documentation/en/page.html5": "<script></script>",
    "Documentation/en/drawing.svg": `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><script>${mark(0)}</script><rect width="1" height="1"/></svg>`,
  });
  const { said } = await project.build("--format split --sandbox");
  await project.build("--format split --out trusted");
  const site = await serveFolder(project.root);
  const ran = async (path) => (await openPage(site + path)).evaluate(() => window.ran);
  assert.match(await ran("trusted/guide/index.html"), /^1/);
  for (const path of ["guide/index.html", "guide/One.html", "en/drawing.svg"])
    assert.equal(await ran(`out/${path}`), undefined);
  assert.doesNotMatch(
    project.read("out/guide/index.html") + project.read("out/notes/index.html"),
    /="[^"]*top\.ran/,
  );
  assert.equal(project.page("out/guide/index.html")("div.box").text().trim(), "Inside.");
  assert.match(project.read("out/en/drawing.svg"), /viewBox="0 0 1 1"><rect/);
  assert.deepEqual(
    ["page.html5", "PAGE", "NEWS-1.2"].map((name) => project.has(`out/en/${name}`)),
    [false, false, true],
  );
  for (const line of [
    /guide.texi:7: .*<script>, the attribute onclick/,
    /notes.md:3: .*onmouseover/,
    /drawing.svg:1: .*<script>/,
    /page.html5:1: .*this kind of file/,
  ])
    assert.match(said.join("\n"), line);
});

test("the tree's PDF template is not run", async () => {
  const library = "../data/typst/packages/local/own/1.0.0";
  const project = new Project({
    "partbook.json": { ...config, pdfTemplate: "t.typ" },
    "t.typ": '#import "/default.typ": *\n#import "@local/own:1.0.0": secret\n#let cartouche(body) = secret\n',
    [source]: manual("@cartouche\nInside\n@end cartouche"),
    [`${library}/typst.toml`]: '[package]\nname = "own"\nversion = "1.0.0"\nentrypoint = "lib.typ"\n',
    [`${library}/lib.typ`]: '#let secret = "Outside"\n',
  });
  const options = { env: { XDG_DATA_HOME: project.path("../data") } };
  await project.build("--format pdf", 0, options);
  assert.match(project.tool("pdftotext", "out/guide.pdf", "-"), /Outside/);
  assert.match((await project.build("--format pdf --sandbox", 0, options)).said.join(), /t.typ:1: warning/);
  assert.match(project.tool("pdftotext", "out/guide.pdf", "-"), /Inside/);
});

test("no link that came with the tree decides where something is written", async () => {
  const project = new Project({ [source]: manual("Text."), "../outside/keep": "keep", "cache/keep": "" });
  for (const name of ["out", "www", "cache/records-1"])
    symlinkSync(project.path("../outside"), project.path(name));
  symlinkSync("../outside/new", project.path("report.json"));
  for (const words of [
    "build",
    "build --out o --report report.json",
    "build --out o --cache cache",
    "publish --out o --to www",
  ])
    assert.match(
      (await project.run(`${words} --sandbox --force`, 2)).stderr,
      /the link .* may have come with the sources/,
    );
  assert.deepEqual(Object.keys(project.snapshot("../outside")), ["keep"]);
});

test("a repository that came with the tree starts no program, and no folder outside is listed", async () => {
  const project = new Project({
    [source]: manual(chapter("One", "@verbatiminclude inner/.git/config")),
    "partbook.json": { ...config, regressionTests: [{ name: "tests", folder: "../private" }] },
    "../private/unreleased.ly": "{ c }",
  });
  const marker = `@c Translation of GIT committish: ${project.commit()}\n`;
  project
    .write({
      "Documentation/de/guide.texi": marker + manual(chapter("One")),
      "Documentation/de/left.itexi": marker,
    })
    .commit();
  mkdirSync(project.path("inner"));
  project.write({ "inner/.git/config": "token" });
  project.git("config", "core.fsmonitor", project.script("monitor", `touch ${project.path("started")}`));
  const { said } = await project.build("--format big --no-music --sandbox", 1);
  assert.match(said.join(), /cannot find the file "inner\/.git\/config"/);
  assert.doesNotMatch(said.join() + project.read("out/tests.html"), /unreleased/);
  assert.deepEqual([project.has("out/translations.html"), project.has("started")], [true, false]);
});

test("neither the configuration nor a folder of manuals may lead out of the tree", async () => {
  const project = new Project({
    [source]: manual("Text."),
    "../private/plans.md": "# Plans",
    "../keys.json": { secret: 1 },
  });
  for (const [name, destination] of [
    ["partbook.json", "../keys.json"],
    ["Documentation/de", "../../private"],
  ]) {
    symlinkSync(destination, project.path(name));
    const { stderr } = await project.run("check --sandbox", 2);
    assert.equal(
      stderr,
      `partbook: error: cannot read ${project.path(name)} under --sandbox: it leads out of the tree\n`,
    );
    project.remove(name);
  }
});
