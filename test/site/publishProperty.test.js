// Random histories of a site that an author, a publisher and the server's owner all work on.
import assert from "node:assert/strict";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { delimiter, dirname, join, posix, relative } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { findProgram } from "../../dist/engine/programs.js";
import { publish } from "../../dist/site/publish/publish.js";
import { chapter, manual, Project } from "../support/project.js";

const editions = ["a", "b", "a.de"];
const selections = [
  {},
  {},
  { manuals: ["a"] },
  { manuals: ["b"] },
  { languages: ["de"] },
  { formats: ["big"] },
];
const ownersPlaces = [
  ...["a/N1.html", "a/N3.html", "b/N2.html", "b/index.html", "a/N1.de.html", "b-big-page.html"],
  ...["a/notes.txt", "b/[draft]*.html", "index.html", ".htaccess", "theme/partbook.css"],
];
const serverFiles = ["index.html", ".htaccess"];

/** Each makes `www` the site that readers see, and can make its nth step fail. */
const targets = {
  "a folder": (project) => ({
    to: project.path("www"),
    failAt(step, t) {
      const { renameSync } = fs;
      let left = step * 2;
      const { mock } = t.mock.method(fs, "renameSync", (from, to) => {
        if (to.startsWith(project.path("www")) && left-- <= 0) throw new Error("interrupted");
        renameSync(from, to);
      });
      syncBuiltinESMExports();
      return () => {
        mock.restore();
        syncBuiltinESMExports();
      };
    },
  }),
  rsync: (project) => ({
    to: `rsync:${project.path("www")}`,
    failAt(step) {
      const { PATH } = process.env;
      const [count, rsync] = [project.path("calls"), findProgram("rsync")];
      // Of the transfer that fails, only some files arrive.
      project.write({ calls: "" }).script(
        "bin/rsync",
        `case "$*" in *--ignore-times*|*--delete*) echo >> ${count};; esac
        [ $(wc -l < ${count}) -le ${step} ] && exec ${rsync} "$@"
        ${rsync} --exclude='*[02x].html' "$@"; echo interrupted >&2; exit 12`,
      );
      process.env.PATH = project.path("bin") + delimiter + PATH;
      return () => Object.assign(process.env, { PATH });
    },
  }),
  "a git branch": (project) => {
    project.git("init", "-q", "--bare", "site.git");
    project.git("-C", "www", "init", "-q", "-b", "pages");
    const save = () =>
      project.tool(
        "sh",
        "-ec",
        "cd www; git add -A; git commit -q --allow-empty -m Mine; git push -q ../site.git pages",
      );
    save();
    return {
      to: `${project.path("site.git")}#pages`,
      save,
      refresh: () => project.git("-C", "www", "pull", "-q", "--ff-only", "../site.git", "pages"),
      failAt() {
        project.script("site.git/hooks/pre-receive", "echo interrupted; exit 1");
        return () => project.remove("site.git/hooks/pre-receive");
      },
    };
  },
};

/** Every file's text and every link's destination, without following any. */
function picture(root, folder = root) {
  const entries = fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name === ".git") return [];
    if (entry.isDirectory()) return [...picture(root, path)];
    return [
      [relative(root, path), entry.isFile() ? fs.readFileSync(path, "utf8") : `-> ${fs.readlinkSync(path)}`],
    ];
  });
  return new Map(entries);
}

class World {
  /** By edition, its chapters' texts by their names. */
  sources = Object.fromEntries(editions.map((name) => [name, { N0: "Start", N1: "First" }]));
  /** What the owner put at the target, as `picture` shows it. */
  owned = new Map();
  /** The entrances that have been published, and must stay. */
  entrances = new Set();
  outcomes = [];
  clock = 0;

  constructor(kind) {
    this.project = new Project({
      "partbook.json": { version: 1, search: false },
      "outside/index.html": "Outside",
    });
    fs.mkdirSync(this.project.path("www"));
    this.target = targets[kind](this.project);
    this.writeSources();
  }

  get site() {
    return picture(this.project.path("www"));
  }

  writeSources() {
    for (const [name, chapters] of Object.entries(this.sources)) {
      const [own, language = "en"] = name.split(".");
      const reference = own === "b" ? `@ref{${Object.keys(this.sources.a).at(-1)},,,a}` : "";
      const body = Object.entries(chapters).map(([node, text]) => chapter(node, text));
      this.project.write({
        [`Documentation/${language}/${own}.texi`]: manual(`${reference}\n${body.join("")}`),
      });
    }
  }

  edit(which, n) {
    const chapters = this.sources[editions[which % editions.length]];
    const node = `N${1 + (n % 3)}`;
    const renamed = `N${1 + ((n + 1) % 3)}`;
    if (chapters[node] && n >= 6) chapters[renamed] ??= chapters[node];
    if (chapters[node] && n >= 3) delete chapters[node];
    else chapters[node] = `Text${++this.clock}`;
    this.writeSources();
  }

  own(which, n) {
    const name = n === 8 ? "b" : ownersPlaces[which % ownersPlaces.length];
    const path = this.project.path("www", name);
    const isTaken = [...this.owned.keys()].some((other) => `${name}/`.startsWith(`${other}/`));
    if (isTaken || (name === "b" && fs.existsSync(path))) return;
    fs.mkdirSync(dirname(path), { recursive: true });
    if (n >= 6) {
      fs.rmSync(path, { force: true });
      fs.symlinkSync(this.project.path(name === "b" ? "outside" : "outside/index.html"), path);
    } else {
      fs.appendFileSync(path, `<!-- Mine${++this.clock} -->`);
    }
    this.owned.set(name, this.site.get(name));
    this.target.save?.();
  }

  async publish(which, { force = false, failure } = {}) {
    const { project, target } = this;
    const selection = { formats: ["split", "big"], ...selections[which % selections.length] };
    const options = {
      path: project.root,
      out: project.path("out"),
      cache: project.cache,
      to: target.to,
      ...selection,
    };
    const before = this.site;
    const undo = failure?.();
    const result = await publish(options).catch((error) => error);
    undo?.();
    target.refresh?.();
    if (result.changes) {
      this.outcomes.push(which % selections.length < 2 ? "full" : "partial");
      return this.assertPublished(selection, before);
    }
    if (/interrupted/.test(result.message)) return this.outcomes.push("interrupted");
    assert.deepEqual(this.site, before, "a run that is refused changes nothing");
    if (result.broken) {
      assert.ok(
        which % selections.length >= 2,
        `the whole site has broken links: ${JSON.stringify(result.broken)}`,
      );
      return this.outcomes.push("broken");
    }
    const named = [...result.message.matchAll(/^ {2}(\S+) /gm)].map(([, name]) => name);
    assert.ok(named.length > 0, result.stack);
    for (const name of named)
      assert.ok(this.owned.has(name) && !serverFiles.includes(name), `${name} is no conflict`);
    this.outcomes.push("conflict");
    if (!force || !(await publish({ ...options, force })).changes) return;
    target.refresh?.();
    for (const name of named) this.owned.delete(name);
    this.outcomes.push("forced");
    this.assertPublished(selection, before);
  }

  /** What was selected is as its sources are, and the pages of the rest are as they were. */
  assertPublished({ manuals, languages, formats }, before) {
    const { site } = this;
    for (const [name, chapters] of Object.entries(this.sources)) {
      const [own, language] = name.split(".");
      const ending = language ? `.${language}.html` : ".html";
      const isChosen = (manuals?.includes(own) ?? true) && (languages?.includes(language) ?? true);
      const pages = {
        split: {
          [`${own}/index${ending}`]: "",
          ...Object.fromEntries(
            Object.entries(chapters).map(([node, text]) => [`${own}/${node}${ending}`, text]),
          ),
        },
        big: { [`${own}-big-page${ending}`]: Object.values(chapters).join("\\b[^]*") },
      };
      for (const [format, texts] of Object.entries(pages)) {
        const isUpdated = isChosen && formats.includes(format);
        if (isUpdated) this.entrances.add(Object.keys(texts)[0]);
        for (const [page, text] of Object.entries(texts)) {
          if (isUpdated) assert.match(site.get(page), new RegExp(`${text}\\b`), page);
          else if (before.get(page)?.includes("<nav")) assert.equal(site.get(page), before.get(page), page);
        }
      }
    }
  }

  /** Nothing of the owner's is lost, and a reader who starts at any entrance meets only whole pages. */
  assertSound() {
    const { site, owned } = this;
    for (const [name, content] of owned) assert.equal(site.get(name), content, `the owner's ${name}`);
    assert.deepEqual(picture(this.project.path("outside")), new Map([["index.html", "Outside"]]));
    const reached = new Set(this.entrances);
    for (const name of reached) {
      if (owned.has(name) || owned.has(posix.dirname(name))) continue;
      assert.ok(site.has(name), `${name} is missing`);
      if (!name.endsWith(".html")) continue;
      assert.match(site.get(name), /<\/html>\n$/);
      for (const [, url] of site.get(name).matchAll(/(?:href|src)="([^"#:]+)["#]/g))
        reached.add(posix.join(posix.dirname(name), url));
    }
  }
}

const actions = {
  edit: (world, which, n) => world.edit(which, n),
  own: (world, which, n) => world.own(which, n),
  publish: (world, which, n) => world.publish(which, { force: n % 2 === 0 }),
  interrupt: (world, which, n, t) => world.publish(which, { failure: () => world.target.failAt(n % 5, t) }),
};
const step = fc.tuple(
  fc.constantFrom("edit", "edit", "edit", "own", "publish", "publish", "interrupt", "interrupt"),
  fc.nat(999),
  fc.nat(8),
);

// PARTBOOK_SEEDS=50 tries more histories.
const seeds = Number(process.env.PARTBOOK_SEEDS ?? 1);

for (const [offset, kind] of Object.keys(targets).entries()) {
  test(`on ${kind}, nothing of the owner's is lost and the site is whole after every step of a random history`, async (t) => {
    const outcomes = new Set();
    for (let seed = offset + 1; seed <= seeds * 3; seed += 3) {
      const world = new World(kind);
      // A branch has no states in between, and each run starts many processes.
      const steps = fc.sample(fc.noBias(step), { seed, numRuns: world.target.save ? 20 : 40 });
      for (const [index, [action, which, n]] of steps.entries()) {
        try {
          await actions[action](world, which, n, t);
          world.assertSound();
        } catch (cause) {
          throw new Error(`seed ${seed}, step ${index}: ${steps.slice(0, index + 1).join("; ")}`, { cause });
        }
      }
      await world.publish(0, { force: true });
      world.assertSound();
      // After a whole run, nothing is left over from the interrupted ones.
      const { files } = JSON.parse(world.site.get(".partbook-published.json")).releases[""];
      const strays = [...world.site.keys()].filter((name) => !(name in files) && !world.owned.has(name));
      assert.deepEqual(strays, [".partbook-published.json"]);
      for (const outcome of world.outcomes) outcomes.add(outcome);
    }
    for (const outcome of ["full", "partial", "interrupted", "conflict", "forced"])
      assert.ok(outcomes.has(outcome), `no run was "${outcome}"`);
  });
}
