// The layouts in which people keep Markdown books.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertLines, Project, squeezed } from "../support/project.js";

const page = (title, text = "Text.") => `# ${title}\n\n${text}\n`;

/** The sidebar's entries, each after a dash for every level that it is down. */
function contents(project, name) {
  const $ = project.page(`out/${name}-big-page.html`);
  return $(".sidebar li")
    .toArray()
    .map(
      (item) =>
        "-".repeat($(item).parents("li").length) +
        squeezed(($(item).children("a")[0] ? $(item).children("a") : $(item)).text()),
    );
}

function links(project, path) {
  const $ = project.page(path);
  return $("main p a")
    .toArray()
    .map(({ attribs }) => attribs.href);
}

test("an mdBook is built from its root, as its summary and helpers say", async () => {
  const project = new Project(
    {
      "book.toml": `[book]\ntitle = "Rounds"\nauthors = ["The Altos"]\nlanguage = "de"\nsrc = "text"\n\n[output.html]\nmathjax-support = true\n\n[preprocessor.quiz]\n`,
      "text/SUMMARY.md":
        "# Summary\n\n[Before](README.md)\n\n# Basics\n\n- [Zebra](zebra.md)\n- [Beat](beat/README.md)\n  - [Off beat](<beat/off beat.md>)\n  - [Unwritten]()\n- [Lost](lost.md)\n\n---\n\n[Thanks](thanks.md)\n",
      "text/README.md": page("Before", "[a](beat/index.html) [b](beat/off%20beat.md#late) [c](nowhere.html)"),
      "text/zebra.md": page(
        "The zebra's song",
        "## Tune\n\n```lilypond\n{{#include ../tunes.ly:second}}\n```\n\n{{#include part.md}}\n\n`\\{{#include x}}` \\\\( a\\_1 \\\\)\n\n```rust\n# fn hidden() {}\nlet shown;\n```",
      ),
      "text/part.md": "Included.\n\n{{#include part.md}}\n",
      "tunes.ly": "{ c'1 }\n% ANCHOR: second\n{ d'1\n  \\wrong }\n% ANCHOR_END: second\n{ e'1 }\n",
      "text/beat/README.md": page("Beat"),
      "text/beat/off beat.md": "No heading.\n\n## Late\n\n## Later\n",
      "text/thanks.md": page("Thanks"),
      "text/secret.md": page("Secret"),
    },
    "rounds",
  );
  const { said } = await project.build("--format split,big", 1);
  assertLines(said.sort(), [
    /^book.toml:10: warning: the preprocessor "quiz" is not run/,
    /^text\/README.md:3: warning: this link leads to no page or file of the book: "nowhere.html"/,
    /^text\/SUMMARY.md:11: error: cannot find the chapter "lost.md"/,
    /^text\/part.md:3: error: cannot include "part.md": it includes itself/,
    /^text\/secret.md:1: warning: leaving out this file, which SUMMARY.md does not list/,
    /^tunes.ly:4: error: /,
    /^tunes.ly:4: error: unknown escaped string/,
  ]);
  assert.deepEqual(contents(project, "rounds"), [
    ...[
      "Before",
      "Basics",
      "1 Zebra",
      "-Tune",
      "2 Beat",
      "-2.1 Off beat",
      "--Late",
      "--Later",
      "-2.2 Unwritten",
    ],
    "Thanks",
  ]);
  const $ = project.page("out/rounds/The-zebra_0027s-song.html");
  assert.deepEqual(
    [$("html").attr("lang"), $("h1").last().text(), $("msub").text()],
    ["de", "1 The zebra's song", "a1"],
  );
  assert.match($("main").text(), /\{ d'1\s+\\wrong \}\s*Included\..*\{\{#include x\}\}.*let shown;/s);
  assert.doesNotMatch($("main").text(), /hidden|ANCHOR|e'1/);
  assert.deepEqual(links(project, "out/rounds/Before.html"), ["Beat.html", "Off-beat.html#Late"]);
  assert.match(project.text("out/rounds/index.html"), /^RoundsThe Altos/);

  project.write({ "text/SUMMARY.md": "- [Thanks](thanks.md)\n- [Beat](beat/README.md)\n" });
  await project.build("text --format big");
  assert.deepEqual(contents(project, "text"), ["1 Thanks", "2 Beat"]);
});

test("a MkDocs project is built from its root, with or without a nav", async () => {
  const settings = `site_name: !ENV [NAME, Catches]
docs_dir: pages
exclude_docs: |
  *.wip.md
markdown_extensions:
  - pymdownx.arithmatex
  - pymdownx.snippets:
      base_path: parts
  - pymdownx.emoji:
      emoji_index: !!python/name:material.extensions.emoji.twemoji
`;
  const nav = `nav:
  - Home: index.md
  - zebra.md
  - Beat:
    - beat/index.md
    - 'Off': beat/off.md
  - Group:
    - ant.md
  - Elsewhere:
    - Forum: https://example.org/forum
`;
  const project = new Project(
    {
      "mkdocs.yml": settings + nav,
      "pages/index.md": page("Catches", "## Welcome\n\n[a](beat/off.md#cafe-time) [b](beat/) [c](#welcome)"),
      "pages/zebra.md": page("Zebra", '!!! tip\n\n    --8<-- "all.txt:2:2"\n\n\\(x^2\\)\n\n#Tight'),
      "parts/all.txt": "One.\nTwo.\nThree.\n",
      "pages/beat/index.md": page("Beat"),
      "pages/beat/off.md": page("Off beat", "## Café - time\n\n[a](../../ant/)"),
      "pages/ant.md": "---\ntitle: The ant\n---\n\nSmall.\n",
      "pages/extra.md": page("Extra"),
      "pages/new.wip.md": page("New"),
    },
    "catches",
  );
  assertLines((await project.build("--format split,big")).said.sort(), [
    /^mkdocs.yml:9: warning: the extension "emoji" is not run/,
    /^pages\/extra.md:1: warning: this page comes last/,
    /^pages\/zebra.md:9: warning: .*a heading needs a space/,
  ]);
  assert.deepEqual(contents(project, "catches"), [
    ...["1 Zebra", "2 Beat", "-2.1 Off", "--Café - time", "3 Group", "-3.1 The ant", "Extra"],
  ]);
  assert.deepEqual(links(project, "out/catches/index.html"), [
    "Off-beat.html#Caf_00e9-_002d-time",
    "Beat.html",
    "#index_002emd_0023welcome",
    "https://example.org/forum",
  ]);
  assert.deepEqual(links(project, "out/catches/Off-beat.html"), ["The-ant.html"]);
  const $ = project.page("out/catches/Zebra.html");
  assert.deepEqual([$(".tone-tip").text(), $("msup").text()], ["TipTwo.", "x2"]);

  project.write({ "mkdocs.yml": settings });
  await project.build("mkdocs.yml --format big");
  assert.deepEqual(contents(project, "catches"), [
    ...["1 The ant", "2 Beat", "-2.1 Off beat", "--Café - time", "3 Extra", "4 Zebra"],
  ]);

  project.write({ "mkdocs.yml": "site_name: A\nnav: [a.md\nb: c\n", "docs/index.md": page("A") });
  assertLines((await project.build("--format big", 1)).said, [
    /^mkdocs.yml:3: error: cannot read these settings as YAML/,
  ]);
});

test("books side by side are the manuals of one site, and link to each other", async () => {
  const project = new Project({
    "README.md": page("The repository"),
    "CHANGELOG.md": page("Changes"),
    "partbook.json": { version: 1, lilypondFences: "listing" },
    "one/mkdocs.yml": "site_name: First\nnav:\n  - index.md\n  - Next: ../two/b.html\n",
    "one/docs/index.md": page("First", "```lilypond\n\\stemUp\n```"),
    "two/book.toml": '[book]\ntitle = "Second"\n',
    "two/src/SUMMARY.md": "- [B](b.md)\n",
    "two/src/b.md": page("B", "[back](../../one/docs/index.md)"),
  });
  const { examples } = await project.build("--format split --strict");
  assert.equal(examples.total, 0);
  assert.deepEqual(links(project, "out/one/index.html"), ["../two/B.html"]);
  assert.deepEqual(links(project, "out/two/B.html"), ["../one/index.html"]);
  assert.match(project.text("out/index.html"), /First.*Second/);
});

test("a plain folder is nested by its folders and its index, and each chapter keeps its page", async () => {
  const project = new Project(
    {
      "partbook.json": { version: 1, search: false },
      "README.md": page("Notes", "- [Z](zebra.md)\n  - [Foal][f]\n\n[f]: foal.md"),
      "zebra.md": `Before the heading.\n\n${page("Zebra")}`,
      "foal.md": page("Foal"),
      "10-last.md": page("Last", "## Drills"),
      "2-early.md": page("Early"),
      "heavy.md": `---\nweight: 1\n---\n${page("Heavy")}`,
      "beat/README.md": page("Beat"),
      "beat/Dots.md": page("Dots", '<img src="dot.svg" alt="">'),
      "beat/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
      "tunes.md": page("Tunes"),
      "tunes/reel.md": page("Reel"),
      "drills/a.md": page("Scales") + page("Leaps"),
    },
    "notes",
  );
  await project.build("--format split,big --strict");
  assert.deepEqual(contents(project, "notes"), [
    ...["1 Zebra", "-1.1 Foal", "2 Heavy", "3 Early", "4 Last", "-4.1 Drills", "5 Beat", "-5.1 Dots"],
    ...["6 Drills", "-6.1 Scales", "-6.2 Leaps", "7 Tunes", "-7.1 Reel"],
  ]);
  assert.match(project.text("out/notes/Zebra.html"), /^1 ZebraBefore the heading/);
  assert.equal(project.text("out/notes/Leaps.html"), "6.2 LeapsText.");
  assert.match(project.read("out/notes/Drills.html"), /url=Last.html#Drills/);
  assert.equal(project.page("out/notes/Dots.html")("main img").attr("src"), "../beat/dot.svg");
  assert.ok(project.has("out/beat/dot.svg"));
  assert.equal(project.page("out/notes/Dots.html")("input").length, 0);
});

test("the pages of site generators are found, and what only they can make has a warning", async () => {
  const project = new Project({
    "blog/_config.yml": "title: A blog\nauthor:\n  name: The Tenors\n",
    "blog/_posts/2020-01-01-a.md":
      "---\ntitle: A post\n---\n[me]({{ site.baseurl }}{% link about.md %})\n\n{% highlight c %}\nint a;\n{% endhighlight %}\n\n{% include x.html %}\n",
    "blog/about.md": "---\ntitle: About\n---\nUs.\n",
    "news/hugo.toml": 'title = "News"\n',
    "news/content/_index.md": '+++\ntitle = "Home"\n+++\n[b]({{< relref "b.md" >}}) ![](/dot.svg)\n',
    "news/content/b.md": '+++\ntitle = "B"\n+++\nText.\n',
    "news/content/c.md": '+++\ntitle = "C"\ndraft = true\n+++\nText.\n',
    "news/static/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    "site/astro.config.mjs": "throw new Error('never run');\n",
    "site/src/content/docs/a.md": "---\ntitle: Second\nsidebar:\n  order: 2\n---\n[z](/z)\n",
    "site/src/content/docs/z.md": "---\ntitle: First\nsidebar:\n  order: 1\n---\nText.\n",
    "site/src/content/docs/m.mdx": "<Score />\n",
    "pages/astro.config.ts": "",
    "pages/src/content/data.json": "{}",
    "pages/src/pages/a.md": page("A page"),
    "tool/config.toml": "port = 1\n",
  });
  assertLines((await project.build("--format split,big")).said.sort(), [
    /^blog\/_posts\/2020-01-01-a.md:10: warning: "\{% include" starts a tag for another program/,
    /^news\/content\/c.md:3: warning: leaving out this page, which is marked as a draft/,
    /^site\/src\/content\/docs\/m.mdx:1: warning: leaving out this page: MDX/,
  ]);
  assert.deepEqual(contents(project, "blog"), ["1 Posts", "-1.1 A post", "2 About"]);
  assert.deepEqual(contents(project, "pages"), ["1 A page"]);
  assert.deepEqual(contents(project, "site"), ["1 First", "2 Second"]);
  assert.match(project.text("out/blog/index.html"), /^A blogThe Tenors/);
  assert.deepEqual(links(project, "out/blog/2020_002d01_002d01_002da.html"), ["about.html"]);
  assert.equal(project.page("out/blog-big-page.html")("pre").text(), "int a;");
  assert.deepEqual(links(project, "out/news/index.html"), ["b.html"]);
  assert.equal(project.page("out/news/index.html")("main img").attr("src"), "../news/static/dot.svg");
  assert.deepEqual(links(project, "out/site/a.html"), ["z.html"]);
  assert.ok(!project.has("out/tool"));
});

test("a folder without a manual is told what would work", async () => {
  const { stderr } = await new Project({ "README.md": page("Alone") }).run("build", 2);
  for (const hint of [
    "Documentation/<language>/",
    "book.toml",
    "mkdocs.yml",
    "Markdown files",
    '"partbook build README.md"',
  ])
    assert.ok(stderr.includes(hint), hint);
});

test("a link to a missing anchor leads to its page, with a warning", async () => {
  const project = new Project({ "a.md": page("A", "[b](b.md#gone)"), "b.md": page("B") });
  assertLines((await project.build("--format split")).said, [/^a.md:3: warning: .* anchor "b.md#gone"/]);
  assert.deepEqual(links(project, "out/project/A.html"), ["B.html"]);
});

test("MkDocs's settings are merged with those that they inherit", async () => {
  const project = new Project({
    "base.yml":
      "site_name: Base\ndocs_dir: text\ntheme:\n  language: de\nmarkdown_extensions:\n  mdx_math: {}\n",
    "mkdocs.yml": "INHERIT: base.yml\nsite_name: Own\ntheme:\n  name: x\nmarkdown_extensions:\n  toc: {}\n",
    "text/a.md": page("A", "\\(x\\)"),
  });
  await project.build("--format big --strict");
  const $ = project.page("out/project-big-page.html");
  assert.deepEqual([$("h1").text(), $("html").attr("lang"), $("mi").text()], ["Own", "de", "x"]);
  project.remove("base.yml");
  assert.match((await project.build("--format big", 1)).said.join(), /base.yml:1: error: cannot read/);
});

test("a GitBook is read by either kind of settings, and its entries may name headings", async () => {
  const project = new Project({
    "old/book.json": { root: "./doc", title: "Old", structure: { readme: "intro.md", summary: "TOC.md" } },
    "old/doc/TOC.md": "* [Z](z.md)\n  * [Late](z.md#late)\n* [A](a.md#a)\n",
    "old/doc/intro.md": "Welcome.\n",
    "old/doc/z.md": page("Z", "## Late"),
    "old/doc/a.md": page("A"),
    "new/.gitbook.yaml": "root: ./docs/\n",
    "new/docs/SUMMARY.md": "* [New](README.md)\n* [Z](z.md)\n* [A](F%23.md)\n",
    "new/docs/README.md": page("New"),
    "new/docs/z.md": page("Z"),
    "new/docs/F#.md": page("A"),
  });
  await project.build("--format big --strict");
  assert.deepEqual(contents(project, "old"), ["1 Z", "-Late", "2 A"]);
  assert.deepEqual(contents(project, "new"), ["1 Z", "2 A"]);
  assert.match(project.text("out/old-big-page.html"), /^OldWelcome/);
});

test("Docusaurus's categories name and order its folders", async () => {
  const project = new Project({
    "docusaurus.config.js": "",
    "docs/intro.md": `---\nsidebar_position: 1\n---\n${page("Intro", "[b](/docs/basics/b)")}`,
    "docs/basics/_category_.json": { label: "The basics", position: 3 },
    "docs/basics/b.md": page("B"),
    "docs/warm/_category_.yml": "position: 2\n",
    "docs/warm/w.md": page("W"),
  });
  await project.build("--format split,big --strict");
  assert.deepEqual(contents(project, "project"), ["1 Intro", "2 Warm", "-2.1 W", "3 The basics", "-3.1 B"]);
  assert.deepEqual(links(project, "out/project/Intro.html"), ["B.html"]);
});

test("contents, pages and folders that are not read have a warning", async () => {
  const project = new Project({
    "book/mkdocs.yml": "site_name: Book\n",
    "book/docs/a.md": page("A"),
    "notes/_quarto.yml": "book:\n  chapters: [z.qmd, a.md]\n",
    "notes/a.md": page("A"),
    "notes/z.qmd": page("Z"),
  });
  assertLines((await project.build("--format big")).said, [
    /^notes\/a.md:1: warning: leaving out the pages in notes/,
  ]);
  assertLines((await project.build("notes --format big")).said.sort(), [
    /^notes\/_quarto.yml:1: warning: this is not read, so the pages may be in another order/,
    /^notes\/z.qmd:1: warning: leaving out this page/,
  ]);
});
