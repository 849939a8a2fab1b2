import assert from "node:assert/strict";
import { createServer } from "node:http";
import { test } from "node:test";
import { command, manual, Project } from "../support/project.js";

const source = "Documentation/en/guide.texi";
const start = () => new Project({ [source]: manual("First."), ".gitignore": "out\n" });
const livePage = (project) => project.git("-C", "../site.git", "show", "pages:guide-big-page.html");

test("a hook of the main or a linked work tree publishes, and the user's index stays as it is", () => {
  const project = start();
  project.git("init", "-q", "--bare", "../site.git");
  project.commit();
  project.git("remote", "add", "site", "../site.git");
  project.git("worktree", "add", "-q", "../linked");
  project.script(
    ".git/hooks/post-commit",
    `"${process.execPath}" "${command}" publish --format big --to git:site#pages`,
  );
  for (const tree of ["project", "linked"]) {
    project.edit(`../${tree}/${source}`, "First", `From ${tree}`);
    project.git("-C", `../${tree}`, "commit", "-qam", "Edit");
    assert.match(livePage(project), new RegExp(`From ${tree}`));
    assert.equal(project.git("-C", `../${tree}`, "status", "--porcelain"), "");
  }
  project.git("fsck", "--strict");
});

test("a work tree that a server's hook names in the environment has its history", async () => {
  const project = start();
  const marker = `@c Translation of GIT committish: ${project.commit()}\n`;
  project
    .write({ "Documentation/de/guide.texi": marker + manual("Erstens.") })
    .tool("mv", ".git", "../bare.git");
  const env = { GIT_DIR: "../bare.git", GIT_WORK_TREE: ".", GIT_INDEX_FILE: "elsewhere" };
  const { stdout } = await project.run("translations status --json", 0, { env });
  assert.equal(JSON.parse(stdout).files[0].state, "current");
});

test("a named remote is reached with the repository's settings, each of them once", async (t) => {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push([request.url.split("/")[1], request.headers["x-local"], request.headers["x-global"]]);
    response.writeHead(403).end();
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  t.after(() => server.close());
  const project = start().write({ "../global": "[http]\nextraHeader = X-Global: g\n" });
  project.commit();
  const address = `http://127.0.0.1:${server.address().port}/`;
  project.git("remote", "add", "origin", "short:site.git");
  project.git("config", `url.${address}.insteadOf`, "short:");
  project.git("config", `http.${address}.extraHeader`, 'X-Local: "a\\b" #c');
  const env = { no_proxy: "127.0.0.1", GIT_CONFIG_GLOBAL: project.path("../global") };
  assert.match((await project.run("publish --to git:origin", 2, { env })).stderr, /403/);
  assert.deepEqual(seen, [["site.git", '"a\\b" #c', "g"]]);
});

test("a SHA-256 repository takes a first site and a changed one", async () => {
  const project = start();
  project.git("init", "-q", "--bare", "--object-format=sha256", "../site.git");
  const words = "publish --format big --to ../site.git#pages";
  await project.write({ "Documentation/en/old.texi": manual("Old.") }).run(words);
  project.remove("Documentation/en/old.texi");
  await project.edit(source, "First", "Second").run(words);
  assert.match(livePage(project), /Second/);
  assert.doesNotMatch(project.git("-C", "../site.git", "ls-tree", "pages"), /old/);
});

test("a refused push says why", async () => {
  const project = start();
  project.git("init", "-q", "--bare", "../site.git");
  project.script("../site.git/hooks/pre-receive", "echo The branch is protected; exit 1");
  const { stderr } = await project.run("publish --format big --to ../site.git#pages", 2);
  assert.match(stderr, /The branch is protected/);
});
