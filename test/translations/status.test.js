import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, assertValid, openPage, serveFolder } from "../support/browser.js";
import { chapter, manual, music, Project } from "../support/project.js";
import { statuses } from "../support/translated.js";

const [en, de] = ["en", "de"].map((language) => (name) => `Documentation/${language}/${name}`);
const marker = (commit) => `@ignore\n  Translation of GIT committish: ${commit}\n@end ignore\n`;
const original =
  chapter("Rests", `A rest is a silence of\nsome length.\n\n${music("{ r1 }")}`) +
  chapter("Ties", `A tie joins two notes.\n\n${music("{ c'1~ 1 }")}`) +
  chapter("Slurs", "A slur is curved.");
const translation = (commit) =>
  `${marker(commit)}@node Pausen\n@chapter Pausen\n@translationof Rests\n\nStille.\n\n${music("{ r1 }")}\n@node Bindebögen\n@chapter Bindebögen\n@translationof Ties\n\n${music("{ c'1~ 1 } % eigen")}\n@node Bögen\n@chapter Bögen\n@translationof Slurs\n\nKrumm.\n`;

function translated(more = {}) {
  const main = manual("@include part.itely");
  const project = new Project({
    ".gitignore": "out\n",
    [en("guide.tely")]: main,
    [en("part.itely")]: original,
    ...more,
  });
  const commit = project.commit("Write");
  project
    .write({ [de("guide.tely")]: marker(commit) + main, [de("part.itely")]: translation(commit.slice(0, 8)) })
    .commit("Translate");
  return { project, commit };
}
const statusOf = async (project, name = "part.itely") => (await statuses(project, "de"))[name];
const changes = ({ sections }) =>
  sections.map(({ name, change, prose, words }) => `${name} ${change}${prose ? " prose" : ""} ${words}`);

test("each state is told, and one bad file stops nothing", async () => {
  const names = ["unstamped", "fill", "unknown", "option", "zero", "untranslated", "moved-away", "binary"];
  const { project, commit } = translated(
    Object.fromEntries(names.map((name) => [en(`${name}.itely`), chapter(name, `${name} `.repeat(50))])),
  );
  project.git("mv", en("moved-away.itely"), en("elsewhere.itely"));
  project.write({
    [de("unstamped.itely")]: "Text.",
    [de("fill.itely")]: marker("FILL-IN-HEAD-COMMITTISH"),
    [de("option.itely")]: marker("--output=x"),
    [de("zero.itely")]: marker("0"),
    [de("moved-away.itely")]: marker(commit),
    [de("binary.itely")]: Buffer.from([1, 2, 255, 200]),
  });
  project.edit(en("zero.itely"), "zero zero", "changed").commit();
  project.write({ [de("unknown.itely")]: marker("abcdef123456") });
  project.script(
    "../bin/git",
    `echo "$@" >> "${project.path("../words")}"\nPATH="${process.env.PATH}" exec git "$@"`,
  );
  const env = { PATH: `${project.path("../bin")}:${process.env.PATH}` };
  const { files } = JSON.parse((await project.run("translations status --json", 0, { env })).stdout);
  assert.deepEqual(
    Object.fromEntries(files.map(({ path, state }) => [/([\w-]+)\.\w+$/.exec(path)[1], state])),
    {
      guide: "current",
      part: "current",
      unstamped: "unstamped",
      fill: "unstamped",
      unknown: "unknown-commit",
      option: "unknown-commit",
      zero: "current",
      untranslated: "untranslated",
      elsewhere: "untranslated",
      "moved-away": "orphaned",
      binary: "unstamped",
    },
  );
  assert.equal(files.find(({ state }) => state === "orphaned").successor, en("elsewhere.itely"));
  assert.match(project.read("../words"), /cat-file/);
  assert.doesNotMatch(project.read("../words"), /--output/);
  await project.run("translations status --fail-on outdated");
  assert.match(
    (await project.run("translations status --fail-on orphaned", 1)).stdout,
    /^total +3 +0 +3 +2 +1 +2 /m,
  );
});

test("re-wrapped lines, comments, version bumps and CRLF are no change", async () => {
  const { project } = translated();
  project
    .edit(en("part.itely"), "silence of\nsome", "silence\nof  some @c Really?\n")
    .edit(en("part.itely"), "{ r1 }", '\\version "2.24.0"\n{ r1 }');
  for (const name of [en("part.itely"), de("part.itely")])
    project.write({ [name]: project.read(name).replaceAll("\n", "\r\n") });
  project.commit();
  assert.equal((await statusOf(project)).state, "current");
});

test("sections are changed, added, removed or moved, by named commits or not yet committed", async () => {
  const { project } = translated();
  project.edit(en("part.itely"), "some length", "a given duration").commit("Reword");
  project.edit(en("part.itely"), "@node Ties", "@c Nothing\n@node Ties").commit("Comment");
  project
    .edit(en("part.itely"), "c'1~", "d'1~")
    .edit(en("part.itely"), chapter("Slurs", "A slur is curved."), chapter("Beams", "Straight."));
  const status = await statusOf(project);
  assert.deepEqual(changes(status), [
    "Rests changed prose 3",
    "Ties changed 0",
    "Beams added prose 2",
    "Slurs removed prose 0",
  ]);
  assert.deepEqual(
    [status.nodes, status.commits.map(({ subject }) => subject)],
    [["Rests", "Ties", "Beams", "Slurs"], ["Reword"]],
  );
  assert.deepEqual(
    status.drift.map(({ kind, node }) => `${kind} ${node}`),
    ["missing Beams", "unknown-original Slurs"],
  );
  const { stdout } = await project.run(`translations diff ${de("part.itely")} --node Rests`);
  assert.match(stdout, /part.itely:4: Rests.*\n.*silence of \[-some length\.-\] \{\+a given duration\.\+\}/);
  assert.doesNotMatch(stdout, /Beams/);

  const slurs = chapter("Slurs", "A slur is curved.");
  assert.deepEqual(
    changes(await statusOf(project.write({ [en("part.itely")]: slurs + original.replace(slurs, "") }))),
    ["Slurs moved 0"],
  );
});

test("renames are followed, through merges and the move into a language's folder", async () => {
  const project = new Project({
    "Documentation/guide.tely": manual(""),
    "Documentation/old.itely": original,
  });
  const commit = project.commit();
  project.write({ [en("guide.tely")]: manual("") }).remove("Documentation/guide.tely");
  project.git("mv", "Documentation/old.itely", en("middle.itely"));
  project.commit("Move");
  project.git("checkout", "-q", "-b", "side");
  project.git("mv", en("middle.itely"), en("part.itely"));
  project.commit("Rename");
  project.git("checkout", "-q", "main");
  project.write({ [de("part.itely")]: translation(commit) }).commit();
  project.git("merge", "-q", "--no-edit", "side");
  assert.equal((await statusOf(project)).state, "current");
  project.git("checkout", "-q", "side");
  project.edit(en("part.itely"), "curved", "bent").commit("Bend");
  project.git("checkout", "-q", "main");
  project.git("merge", "-q", "--no-edit", "side");
  const { nodes, commits } = await statusOf(project);
  assert.deepEqual([nodes, commits.map(({ subject }) => subject)], [["Slurs"], ["Bend"]]);
});

test("of a snippet, only the title and description count", async () => {
  const name = "Documentation/snippets/a.ly";
  const { project, commit } = translated({
    [name]: '\\header { lsrtags = "x" texidoc = "Old words." doctitle = "T" }\n{ c1 }',
  });
  project.write({
    [de("texidocs/a.texidoc")]: `%% Translation of GIT committish: ${commit}\ntexidocde = "Worte."`,
  });
  project.edit(name, "c1", "d1").edit(name, '"x"', '"y"').commit();
  assert.equal((await statusOf(project, "texidocs/a.texidoc")).state, "current");
  assert.equal((await statusOf(project.edit(name, "Old", "New"), "texidocs/a.texidoc")).state, "outdated");
});

test("a shallow clone and a tree without git get one message, and still build", async () => {
  const { project } = translated();
  project.git("clone", "-q", "--depth=1", `file://${project.root}`, "../shallow");
  const count = ({ stderr }, words) => stderr.split(words).length - 1;
  assert.equal(count(await project.run("translations status ../shallow"), "shallow clone"), 1);
  assert.equal(count(await project.build("../shallow --format big --no-music"), "shallow clone"), 1);
  project.remove(".git");
  assert.equal(count(await project.run("translations status", 2), "without the git history"), 1);
  assert.equal(count(await project.build("--format big --no-music"), "without the git history"), 1);
});

test("stamp changes only the committish, and refuses while the original is uncommitted", async () => {
  const { project } = translated();
  const saved = (commit) => `\ufeff${translation(commit).replaceAll("\n", "\r\n")}`;
  project.write({ [de("part.itely")]: saved("abc123") }).edit(en("part.itely"), "curved", "bent");
  assert.match(
    (await project.run(`translations stamp ${de("part.itely")}`, 1)).stderr,
    /uncommitted changes/,
  );
  assert.equal(project.read(de("part.itely")), saved("abc123"));
  const head = project.commit();
  await project.run(`translations stamp ${de("part.itely")}`);
  assert.equal(project.read(de("part.itely")), saved(head));
});

test("new writes a skeleton that builds and is current, in Texinfo and Markdown, and overwrites nothing", async () => {
  const { project } = translated({ [en("notes.md")]: "# Notes\n\n## First\n\nText.\n" });
  for (const name of ["guide", "notes"]) await project.run(`translations new --lang ja --manual ${name}`);
  assert.match(project.read("Documentation/ja/part.itely"), /@chapter Ties\n@translationof Ties\n/);
  await project.build("--lang ja --format split --no-music --strict");
  assert.ok(project.has("out/guide/Ties.ja.html") && project.has("out/notes/First.ja.html"));
  const states = async () => Object.values(await statuses(project, "ja")).map(({ state }) => state);
  assert.deepEqual(await states(), ["current", "current", "current"]);
  project.edit(en("notes.md"), "Text", "Words");
  assert.deepEqual(await states(), ["current", "outdated", "current"]);
  await project
    .write({ "Documentation/ja/part.itely": "mine" })
    .run("translations new --lang ja --manual guide");
  assert.equal(project.read("Documentation/ja/part.itely"), "mine");
});

test("sync-music updates only the examples that the translator left alone", async () => {
  const { project } = translated();
  project.edit(en("part.itely"), "r1", "r2 r").edit(en("part.itely"), "c'1~", "d'1~").commit();
  const before = project.read(de("part.itely"));
  assert.match(
    (await project.run("translations sync-music --dry-run")).stdout,
    /1 example to update; 1 left alone/,
  );
  assert.equal(project.read(de("part.itely")), before);
  await project.run("translations sync-music");
  assert.equal(project.read(de("part.itely")), before.replace("r1", "r2 r"));
});

test("an outdated section has a notice, and the dashboard leads to its diff", async () => {
  const { project } = translated();
  await project.build("--format split --no-music");
  await project.edit(en("part.itely"), "curved", "bent").build("--format split --no-music");
  const site = await serveFolder(project.path("out"));
  const page = await openPage(`${site}guide/Rests.de.html`);
  assert.equal(await page.locator(".notice").count(), 0);
  await page.goto(`${site}guide/Slurs.de.html`);
  assert.match(await page.textContent(".notice.outdated"), /Übersetzung/);
  await assertAccessible(page);
  await page.click(".notice a");
  await page.waitForURL(`${site}guide/Slurs.html`);

  await page.goto(`${site}translations.html`);
  await page.click(".overview a >> nth=0");
  await assertAccessible(page);
  await page.click(".files a:text('Slurs')");
  assert.deepEqual([await page.textContent("del"), await page.textContent("ins")], ["curved.", "bent."]);
  await assertAccessible(page);
  for (const name of ["translations.html", new URL(page.url()).pathname.slice(1)])
    await assertValid(project.path("out", name));

  await project
    .write({ "partbook.json": { version: 1, translationNotices: false } })
    .build("--format split --no-music");
  assert.equal(project.page("out/guide/Slurs.de.html")(".notice").length, 0);
});
