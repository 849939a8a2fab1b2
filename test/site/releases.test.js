import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertAccessible, assertValid, openPage } from "../support/browser.js";
import { assertLines, chapter, manual, Project } from "../support/project.js";

const section = (command, name, body = "") => `@node ${name}\n@${command} ${name}\n\n${body}\n\n`;
const book = manual(
  chapter("Notes") +
    section("section", "Simple", "First.@footnote{One.}") +
    section("unnumberedsubsec", "Pitches", "@anchor{High ones}\n@cindex pitch\nUp.@footnote{Two.}") +
    section("subsection", "Rests", "@subheading Long rests") +
    section("unnumberedsubsubsec", "Pauses", '@html\n<span id="own"></span>\n@end html'),
);

/** The names of the pages, with `>` before those that redirect. */
function pagesOf(project, folder) {
  return Object.keys(project.snapshot(`out/${folder}`))
    .map((name) => {
      const redirects = project.page(`out/${folder}/${name}`)("meta[http-equiv=refresh]").length > 0;
      return (redirects ? ">" : "") + name.replace(".html", "");
    })
    .join(" ");
}

function checkout(version, files) {
  const [major, minor, patch] = version.split(".");
  return new Project({
    VERSION: `MAJOR_VERSION=${major}\nMINOR_VERSION=${minor}\nPATCH_LEVEL=${patch}\n`,
    "partbook.json": { version: 1, search: false },
    "Documentation/en/macros.itexi": "",
    ...files,
  });
}

const build = (project, status = 0, manuals = "notation") =>
  project.build(`--no-music --format split --manual ${manuals}`, status);

test("each release has its own pages, and keeps the names of 2.24's scheme", async () => {
  const byNode = "notes pauses pitches rests simple";
  for (const [version, pages] of [
    ["2.25.2", "index index_toc notes rests simple"],
    ["2.25.3", `index index_toc ${byNode}`],
    ["2.25.6", `>high-ones index index_toc ${byNode}`],
    ["2.25.26", `>high-ones index >index_toc notation_toc ${byNode}`],
    ["2.26.0", ">high-ones index >index_toc notation_toc notes >pauses >pitches >rests simple"],
  ]) {
    const project = checkout(version, { "Documentation/en/notation.tely": book });
    await build(project);
    assert.equal(pagesOf(project, "notation"), pages, version);
  }
});

test("the makefile says how each edition is split, and which files are copied", async () => {
  const project = checkout("2.27.3", {
    "Documentation/GNUmakefile": [
      "TEXI2ANY_SPLIT := node",
      "$(outdir)/fr/notation/index.html \\\n  $(outdir)/fr/usage/index.html: TEXI2ANY_SPLIT := chapter",
      "$(outdir)/en/list.md: \\\n  $(top-src-dir)/.hidden/checks.md\n\tmkdir -p $(dir $@)\n\tcp $< $@",
      "$(outdir)/en/made.md: $(top-src-dir)/.hidden/checks.md\n\tsort $< > $@\n",
    ].join("\n"),
    ".hidden/checks.md": "Is it tested?\n",
    "Documentation/en/notation.tely": manual(
      chapter("Notes") + section("subsection", "Deep", "@verbatiminclude list.md"),
    ),
    "Documentation/fr/notation.tely": manual(chapter("Notes") + section("section", "Deep")),
  });
  await build(project);
  assert.match(pagesOf(project, "notation"), /^>deep\.fr deep /);
  assert.match(project.text("out/notation/deep.html"), /Is it tested\?/);

  project.edit("Documentation/GNUmakefile", "chapter", "node");
  project.edit("Documentation/en/notation.tely", "list.md", "list.md\n@verbatiminclude made.md");
  project.remove(".hidden/checks.md");
  assertLines((await build(project, 1)).said, [
    /notation.tely:14: warning: .*list\.md.*copies it from \.hidden\/checks\.md, which is missing/,
    /notation.tely:15: error: .*made\.md/,
  ]);
  assert.match(pagesOf(project, "notation"), /^deep\.fr deep /);
});

test("names and anchors are spelled as texi2any spells them, and as before", async () => {
  const project = checkout("2.26.0", {
    "Documentation/en/notation.tely": manual(
      `${chapter("Étude – “one”")}${chapter("2 -- voices")}${chapter("coda")}@node Last\n@chapter It's over\n@heading By @uref{a.org,Ann}\n`,
    ),
  });
  await build(project);
  assert.equal(
    pagesOf(project, "notation"),
    "2-_002d_002d-voices >_00c9tude-_2013-_201cone_201d coda etude-_002d-_201cone_201d index >index_toc last notation_toc >t_g2-_002d-voices",
  );
  for (const [page, id] of [
    ["2-_002d_002d-voices", "g_t2-_002d_002d-voices"],
    ["2-_002d_002d-voices", "t_g2-_002d-voices"],
    ["coda", "coda-1"],
    ["last", "By-a_002eorg"],
    ["last", "It_0027s-over"],
  ])
    assert.equal(project.page(`out/notation/${page}.html`)(`main [id="${id}"]`).length, 1, id);
});

test("an anchor that has left its page leads on to its new place", async () => {
  const project = checkout("2.26.0", {
    "Documentation/en/notation.tely": book,
    "Documentation/en/learning.tely": book,
  });
  await build(project, 0, "notation,learning");
  const site = `${pathToFileURL(project.path("out"))}/`;
  const page = await openPage("about:blank");
  for (const [from, to] of [
    ["learning/simple.html#pitches", "learning/pitches.html#pitches"],
    ["learning/simple.html#index-pitch", "learning/pitches.html#index-pitch"],
    ["learning/simple.html#FOOT2", "learning/pitches.html#FOOT1"],
    ["learning/rests.html#own", "learning/pauses.html#own"],
    ["learning/high-ones.html", "learning/pitches.html#high-ones"],
    ["notation/rests.html#Long-rests", "notation/simple.html#Long-rests"],
    ["notation/rests.html", "notation/simple.html#rests"],
    ["notation/index_toc.html", "notation/notation_toc.html"],
    ["learning/simple.html#FOOT1", "learning/simple.html#FOOT1"],
  ]) {
    await page.goto(site + from, { waitUntil: "commit" });
    await page.waitForURL(site + to);
    if (to.includes("#")) await page.locator("main :target").waitFor({ state: "attached" });
  }
  assert.equal(await page.locator(".moved a:visible").count(), 0);
  assert.deepEqual(page.faults, []);
  await assertAccessible(page);
  for (const name of ["learning/simple", "notation/rests"])
    await assertValid(project.path(`out/${name}.html`));

  const plain = await openPage(`${site}learning/simple.html#high-ones`, { javaScriptEnabled: false });
  assert.equal(await plain.locator(".moved a:visible").getAttribute("href"), "pitches.html");

  project.edit("Documentation/en/learning.tely", "@cindex pitch", "@cindex tone");
  await build(project, 0, "learning");
  assert.equal(project.page("out/learning/simple.html")(".moved #index-tone").length, 1);
});

test("the website's links know where the stable and the development manuals are", async () => {
  const project = checkout("2.27.3", {
    "Documentation/en/web.texi": manual("@include weblinks.itexi\n@value{manualStable} @value{manualDevel}"),
  });
  project.write({ VERSION: `${project.read("VERSION")}VERSION_STABLE=2.26.0\nVERSION_DEVEL=2.27.2\n` });
  await build(project, 0, "web");
  assert.match(
    project.text("out/web/index.html"),
    /doc\/v2\.26\/Documentation \S+doc\/v2\.27\/Documentation$/,
  );
});

test("a snippet's page has its title for a heading, and the anchor of its file", async () => {
  const title = "@unnumberedsec \\T\\\n@end macro\n";
  for (const [version, macros] of [
    ["2.25.12", `@macro lydoctitle{T}\n@node Pitches - \\T\\\n${title}`],
    ["2.26.0", `@macro lynode{T}\n@node Pitches - \\T\\\n@end macro\n@macro lydoctitle{T}\n${title}`],
  ]) {
    const project = checkout(version, {
      "Documentation/en/snippets.tely": manual(`${macros}@include snippets/pitches.itely`),
      "Documentation/snippets/pitches-intro.itely": chapter("Pitches", "@lysnippets"),
      "Documentation/snippets/pitches.snippet-list": "a.ly\nb.ly\n",
      "Documentation/snippets/a.ly": '\\header { doctitle = "High" }',
      "Documentation/snippets/b.ly": '\\header { doctitle = "Low" }',
    });
    await build(project, 0, "snippets");
    const $ = project.page("out/snippets/pitches-_002d-low.html");
    assert.deepEqual(
      [$("main :header").text(), $("main [id$='.ly']").attr("id"), $("main #low").length],
      ["Low", "b.ly", 1],
      version,
    );
  }
});
