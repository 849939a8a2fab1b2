import assert from "node:assert/strict";
import { readlinkSync, renameSync, symlinkSync } from "node:fs";
import { test } from "node:test";
import { findProgram } from "../../dist/engine/programs.js";
import { publish } from "../../dist/site/publish/publish.js";
import { chapter, manual, music, Project } from "../support/project.js";

const [a, b] = ["a", "b"].map((name) => `Documentation/en/${name}.tely`);
const start = (more = {}) =>
  new Project({
    "partbook.json": { version: 1, search: false },
    [a]: manual(chapter("One", "First.") + chapter("Two", "Second."), "Alpha"),
    [b]: manual("See @ref{Two,,,a}.", "Beta"),
    ...more,
  });

/** In this process, which is quicker. */
const send = (project, options = {}) =>
  publish({
    path: project.root,
    out: project.path("out"),
    cache: project.cache,
    to: project.path("www"),
    formats: ["split"],
    ...options,
  });

/** Leaves the manifest with only what the first release wrote. */
function asFirstRelease(project) {
  const stored = JSON.parse(project.read("www/.partbook-published.json"));
  for (const release of Object.values(stored.releases)) delete release.parts;
  project.write({ "www/.partbook-published.json": stored });
}

for (const [age, prepare] of [
  ["this release", () => {}],
  ["the first release", asFirstRelease],
]) {
  test(`a subset from a fresh checkout leaves the rest of a site from ${age} listed, searched and linked`, async () => {
    const project = start({
      "partbook.json": { version: 1 },
      "Documentation/de/a.tely": manual(chapter("One")),
    });
    await send(project, { formats: ["split", "big"] });
    prepare(project);
    const before = project.snapshot("www");
    project.edit(a, "First", "Newer").edit(b, "See", "Unpublished").remove("out");
    const { changes } = await send(project, { manuals: ["a"], languages: ["en"] });
    assert.deepEqual(
      changes.removed.filter((path) => !path.startsWith("search/a/")),
      [],
    );
    assert.deepEqual(
      changes.sent.filter((path) => !path.startsWith("search/a/")),
      ["a/One.html"],
    );
    assert.equal(project.snapshot("www")["b/index.html"], before["b/index.html"]);
    project.remove(b);
    assert.ok(
      (await send(project, { formats: ["split", "big"] })).changes.removed.includes("b-big-page.html"),
    );
  });

  test(`a build without its music does not replace pages from ${age} that have it`, async () => {
    const project = start({ [a]: manual(chapter("Two", music("{ c'1 }"))) });
    const silent = { music: false, cache: project.path("../empty") };
    assert.ok((await send(project, silent)).changes);
    prepare(project);
    project.edit(a, "c'1", "d'1");
    assert.ok((await send(project, silent)).changes, "there was no picture to lose");
    await send(project);
    prepare(project);
    const before = project.snapshot("www");
    assert.deepEqual((await send(project, silent)).lost, ["a/index.html would lose 1 example"]);
    const { stderr } = await project
      .edit(a, "d'1", "e'1")
      .run("publish --to www --format split --no-music --force", 1);
    assert.match(stderr, /a\/index.html would lose 1 example\n.*--allow-incomplete/);
    assert.deepEqual(project.snapshot("www"), before);
    assert.ok(
      (await send(project, { ...silent, allowIncomplete: true })).changes.sent.includes("a/Two.html"),
    );
  });
}

test("a picture that has gone missing stops a run, and one that was never there does not", async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>';
  const project = start({ [b]: manual("@image{logo}"), "Documentation/en/logo.svg": svg });
  await send(project);
  assert.ok((await send(project.edit(a, "First.", "@image{planned}"))).changes);
  project.remove("Documentation/en/logo.svg");
  assert.deepEqual((await send(project)).lost, ['b/index.html would lose the picture "logo"']);
});

test("a manual or include that cannot be generated does not take the live one away", async () => {
  const project = start({
    VERSION: "MAJOR_VERSION=2\nMINOR_VERSION=24\nPATCH_LEVEL=1\n",
    "Documentation/en/macros.itexi": "",
    [b]: manual("@verbatiminclude ly-grammar.txt"),
    "Documentation/en/ly-grammar.txt": "The grammar.",
    "Documentation/en/internals.texi": manual("Inner workings."),
  });
  const options = { music: false, lilypond: project.path("none") };
  assert.ok((await send(project, options)).changes);
  for (const name of ["ly-grammar.txt", "internals.texi"]) project.remove(`Documentation/en/${name}`);
  assert.deepEqual((await send(project, options)).lost, [
    'b/index.html would lose the generated file "ly-grammar.txt"',
    "internals/index.html would lose everything",
  ]);
});

test("a checkout without history leaves the dashboard, and does not take the notices from a translation", async () => {
  const project = start({ ".gitignore": "out\nwww\n" });
  const marker = `@c Translation of GIT committish: ${project.commit()}\n`;
  project
    .write({ "Documentation/de/a.tely": marker + project.read(a) })
    .edit(a, "First", "Quite new")
    .commit();
  await send(project);
  const dashboard = project.read("www/translations.html");
  renameSync(project.path(".git"), project.path("../history"));
  assert.match((await send(project)).lost.join(), /^a\/index.de.html would lose the notices/);
  assert.deepEqual((await send(project, { languages: ["en"] })).changes.removed, []);
  assert.equal(project.read("www/translations.html"), dashboard);
});

test("a subset that would break a link of the rest is refused, and a link may lead to the owner's file", async () => {
  const project = start({ "www/files/score.zip": "mine" }).edit(a, "First.", "@uref{../files/score.zip}");
  assert.ok((await send(project)).changes);
  project.write({ [a]: manual(chapter("One", "First.")) });
  const { stderr } = await project.run("publish --to www --format split --manual a", 1);
  assert.match(stderr, /www\/b\/index.html: error: the link to ..\/a\/Two.html would break/);
  assert.ok(project.has("www/a/Two.html"));
});

test("an alias becomes a whole copy of its version, and is not moved to one that has less", async () => {
  const project = start();
  await send(project, { version: "v1", aliases: ["stable"] });
  project.edit(b, "See", "Newer");
  const moving = { version: "v2", aliases: ["stable"], manuals: ["a"] };
  assert.deepEqual((await send(project, moving)).lost, ["doc/stable/b/index.html would lose everything"]);
  await send(project, { version: "v2" });
  await send(project, moving);
  assert.deepEqual(project.snapshot("www/doc/stable"), project.snapshot("www/doc/v2"));
  assert.match(project.text("www/doc/stable/b/index.html"), /Newer/);
  await send(project);
  assert.match(project.read("www/doc/versions.js"), /"stable","v2","v1"/);
});

for (const to of ["www", "rsync:www"]) {
  test(`at ${to}, --force replaces a link and not what it leads to, and never the owner's server files`, async () => {
    const project = start({ "www/doc/v1/a/index.html": "old", "www/.htaccess": "Require valid-user" });
    symlinkSync("v1", project.path("www/doc/stable"));
    const words = `publish --to ${to} --format split --site-version v2 --alias stable`;
    assert.match((await project.run(words, 2)).stderr, /doc\/stable is a link\n.*--force/);
    assert.deepEqual(
      [readlinkSync(project.path("www/doc/stable")), project.has("www/doc/v2")],
      ["v1", false],
    );
    assert.match((await project.run(`${words} --force`)).stderr, /\.htaccess .* stays/);
    assert.deepEqual(
      ["doc/v1/a/index.html", ".htaccess"].map((name) => project.read(`www/${name}`)),
      ["old", "Require valid-user"],
    );
    assert.match(project.text("www/doc/stable/a/One.html"), /First/);
  });
}

test("a remote destination means what it means to rsync, and only rsync 2.6.9's flags are needed", async () => {
  const odd = "Documentation/en/[é] *.tely";
  const project = start({ "home/é x-big-page.html": "mine", [odd]: manual("Odd.") });
  const later = "--mkpath|--*-missing-args|--chmod*";
  project.script(
    "bin/rsync",
    `for word; do case $word in ${later}) exit 1;; esac; done\nexec ${findProgram("rsync")} "$@"`,
  );
  // The remote shell runs the command here, in a home folder of its own.
  const RSYNC_RSH = project.script("shell", `shift; cd ${project.path("home")}; exec sh -c "$*"`);
  const env = { RSYNC_RSH, PATH: `${project.path("bin")}:${process.env.PATH}` };
  for (const to of ["h:", "host:sub"]) await project.run(`publish --format big --to ${to}`, 0, { env });
  assert.ok(project.has("home/[é] *-big-page.html") && project.has("home/sub/a-big-page.html"));
  project.remove(odd);
  assert.match((await project.run("publish --format big --to h:", 0, { env })).stdout, /removed 1;/);
  assert.deepEqual(
    [project.has("home/[é] *-big-page.html"), project.read("home/é x-big-page.html")],
    [false, "mine"],
  );
  assert.ok((await send(project, { to: `rsync:${project.path("new/deep#1/site.git")}` })).changes);
  assert.ok(project.has("new/deep#1/site.git/a/One.html"));
  await assert.rejects(send(project, { to: `rsync:${project.root}` }), /could overwrite the sources/);
});

test("a folder within an rsync daemon's module is published to, and updated", async () => {
  const project = start({ "module/keep": "" });
  const [uid, gid] = [process.getuid(), process.getgid()];
  const ids = uid === 0 ? `uid = ${uid}\ngid = ${gid}\n` : "";
  project.write({
    "rsyncd.conf": `use chroot = no\n${ids}[m]\npath = ${project.path("module")}\nread only = no\n`,
  });
  // The daemon answers on the remote shell's pipe, so it needs no port.
  const shell = project.script(
    "shell",
    `exec ${findProgram("rsync")} --server --daemon --config=rsyncd.conf .`,
  );
  project.script("bin/rsync", `exec ${findProgram("rsync")} --rsh=${shell} "$@"`);
  const env = { PATH: `${project.path("bin")}:${process.env.PATH}` };
  const words = "publish --format big --to host::m/site";
  await project.run(words, 0, { env });
  assert.match((await project.edit(a, "First", "Newer").run(words, 0, { env })).stdout, /Sent 1 file/);
  assert.match(project.text("module/site/a-big-page.html"), /Newer/);
});

test("an archive replaces only an archive of Partbook's, and not one that has more", async () => {
  const project = start({ "site/mine.txt": "mine" });
  const to = project.path("site.tgz");
  project.tool("tar", "czf", to, "site/mine.txt");
  await assert.rejects(send(project, { to }), /site.tgz is no archive of Partbook's/);
  await send(project, { to, force: true });
  assert.ok((await send(project, { to })).changes);
  assert.deepEqual((await send(project, { to, manuals: ["a"] })).lost, [
    "b/index.html would lose everything",
  ]);
});

test("what needs the site's address is left out without one, and .htaccess can be switched off", async () => {
  const project = start();
  await send(project);
  assert.ok(!project.has("www/sitemap.xml"));
  assert.doesNotMatch(project.read("www/.htaccess"), /ErrorDocument/);
  await send(project.write({ "partbook.json": { version: 1, search: false, publish: { htaccess: false } } }));
  assert.ok(!project.has("www/.htaccess"));
});
