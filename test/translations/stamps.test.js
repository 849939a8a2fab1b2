import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { test } from "node:test";
import { manual, Project } from "../support/project.js";
import { en, fr, history, listed, node, stamped, statuses, translatedNode } from "../support/translated.js";

const guide = (rests, ties) => manual(node("Rests", rests) + node("Ties", ties));
const french = manual(
  translatedNode("Silences", "Rests", "Chut.") + translatedNode("Liaisons", "Ties", "@untranslated\nLier."),
);

test("one section is stamped in a comment, until the file's committish changes", async () => {
  const project = history(
    { "guide.tely": guide("Hush.", "Join.") },
    { "guide.tely": french },
    { "guide.tely": guide("Wait.", "Hold.") },
  );
  const [file, before] = [fr("guide.tely"), project.read(fr("guide.tely"))];
  const [head, old] = [project.git("rev-parse", "HEAD"), project.git("rev-parse", "HEAD~2")];
  assert.match(
    (await project.run(`translations stamp ${file} --node Rest`, 2)).stderr,
    /no node "Rest".*"Rests"/,
  );
  await project.run(`translations stamp ${file} --node Silences`);
  const mark = `@c partbook-1: section follows ${head.slice(0, 12)}, file at ${old.slice(0, 7)}\n`;
  assert.equal(project.read(file), before.replace("of Rests\n", `of Rests\n${mark}`));
  assert.deepEqual(listed(await statuses(project)), ["guide.tely: Ties changed 1"]);

  project.edit(en("guide.tely"), "Wait.", "Wait long.");
  assert.match(
    (await project.run(`translations stamp ${file} --node Ties`, 1)).stderr,
    /uncommitted changes/,
  );
  assert.deepEqual(listed(await statuses(project))[0], "guide.tely: Rests changed 1 !");
  const later = project.commit();
  await project.run(`translations stamp ${file} --node Ties`);
  assert.doesNotMatch(project.read(file), /@untranslated/);

  const marked = project.read(file);
  project.edit(file, "partbook-1", "partbook-2");
  assert.match((await project.run("translations status")).stderr, /guide.tely:\d+:1: warning: .*version 2/);
  // As with LilyPond's own tools, which know nothing of the marks.
  assert.deepEqual(listed(await statuses(project.write({ [file]: marked.replace(old, later) }))), []);
  await project.write({ [file]: marked }).run(`translations stamp ${file}`);
  assert.equal(project.read(file), before.replace(old, later).replace("@untranslated\n", ""));
});

test("after a squash, a file and a section follow the commit that brought their stamps", async () => {
  const [old, now] = ["notes.md", "words.md"];
  const notes = (word) => `# Notes\n\n## First\n\n${word}.\n`;
  const project = history(
    { [old]: notes("One"), "guide.tely": guide("Hush.", "Join.") },
    { [old]: notes("Un"), "guide.tely": french },
  );
  project.git("checkout", "-q", "-b", "topic");
  project.write({ [en(old)]: notes("Two"), [en("guide.tely")]: guide("Wait.", "Join.") }).commit();
  await project.run(`translations stamp ${fr(old)}`);
  await project.run(`translations stamp ${fr("guide.tely")} --node Rests`);
  project.commit();
  project.git("checkout", "-q", "main");
  project.git("merge", "-q", "--squash", "topic");
  const squash = project.commit();
  project.git("branch", "-q", "-D", "topic");
  project.git("reflog", "expire", "--expire=now", "--all");
  project.git("prune");
  project.write({ [en(old)]: notes("Three") }).commit();
  // Neither a later edit nor a rename of the translation has brought the stamp.
  for (const language of [en, fr]) project.git("mv", language(old), language(now));
  project.edit(fr(now), "Un", "Deux").commit();
  const { stdout, stderr } = await project.run("translations status --fail-on outdated", 1);
  assert.match(
    stdout,
    new RegExp(`outdated +\\S+words.md .*is no commit .* held against ${squash.slice(0, 10)}`),
  );
  assert.match(stderr, new RegExp(`guide.tely:\\d+:1: warning: .*going by ${squash.slice(0, 10)}`));
  const files = await statuses(project);
  assert.deepEqual([listed(files), files[now].fallback], [["words.md: First changed 1 !"], squash]);
});

test("originals in a submodule are held against that repository", async () => {
  for (const inner of ["Documentation", "Documentation/en"]) {
    const project = new Project({ [en("guide.tely")]: guide("Hush.", "Join."), [fr("guide.tely")]: french });
    const within = (...words) => project.git("-C", inner, ...words);
    const commit = () =>
      [
        ["add", "-A"],
        ["commit", "-q", "-m", "Edit"],
        ["rev-parse", "HEAD"],
      ].map((words) => within(...words))[2];
    within("init", "-q");
    project
      .write({ [fr("guide.tely")]: stamped("", commit(), french) })
      .edit(en("guide.tely"), "Hush", "Wait");
    const head = commit();
    project.commit();
    renameSync(project.path(inner, ".git"), project.path(".git/inner"));
    project.write({ [`${inner}/.git`]: `gitdir: ${project.path(".git/inner")}\n` });
    const files = await statuses(project);
    assert.deepEqual(
      [listed(files), files["guide.tely"].commits.map(({ hash }) => hash)],
      [["guide.tely: Rests changed 1 !"], [head]],
    );
    await project.run(`translations stamp ${fr("guide.tely")}`);
    assert.equal(project.read(fr("guide.tely")), stamped("", head, french));
  }
});
