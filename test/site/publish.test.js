import assert from "node:assert/strict";
import { test } from "node:test";
import { assertValid, openPage, serveFolder } from "../support/browser.js";
import { brokenLinksIn } from "../support/links.js";
import { chapter, filesBelow, manual, Project, until } from "../support/project.js";

const source = "Documentation/en/guide.texi";
const files = {
  [source]: manual(chapter("One", "First text.\n\nMore of it.") + chapter("Two", "Second text.")),
  "Documentation/de/guide.texi": manual("@node Eins\n@chapter Eins\n@translationof One\nErster Text."),
};

/** Each gives the target's name, with a file of somebody else's there, and a way to bring it up to date in `www`. */
const targets = {
  "a folder": () => ({ to: "www" }),
  rsync: () => ({ to: "rsync:www" }),
  "a git branch": (project) => {
    project.git("init", "-q", "--bare", "remote.git");
    for (const words of ["init -q -b pages", "add -A", "commit -q -m Mine", "push -q ../remote.git pages"])
      project.git("-C", "www", ...words.split(" "));
    return {
      to: "git:remote.git#pages",
      refresh: () => project.git("-C", "www", "pull", "-q", "../remote.git", "pages"),
    };
  },
};
const open = (kind, own) => {
  const project = new Project({ ...own, "www/guide/mine.txt": "mine" });
  const { to, refresh = () => {} } = targets[kind](project);
  const words = `publish --format split --to ${to}`;
  const publish = async (more = "") => {
    const { stdout } = await project.run(`${words} ${more}`.trim());
    refresh();
    return stdout;
  };
  const site = () => Object.entries(project.snapshot("www")).filter(([name]) => !name.startsWith(".git/"));
  return { project, words, publish, refresh, site };
};

for (const kind of Object.keys(targets)) {
  test(`publishing to ${kind} sends what changed, redirects renamed pages, and deletes only its own files`, async () => {
    const { project, publish, site } = open(kind, files);
    assert.match(await publish("--dry-run"), /^send +guide\/One\.html$/m);
    assert.equal(site().length, 1);
    await publish();
    assert.equal(project.read("www/guide/Two.html"), project.read("out/guide/Two.html"));
    assert.match(await publish(), /Sent 0 files/);
    project.edit(source, "Second", "Other");
    assert.deepEqual((await publish("--dry-run")).match(/guide\/\S+html/g), ["guide/Two.html"]);
    project.write({ [source]: manual(chapter("Uno", "First text.\n\nMore of it.")) });
    await publish();
    assert.equal(project.page("www/guide/One.html")("meta[http-equiv]").attr("content"), "0; url=Uno.html");
    assert.deepEqual(
      [project.has("www/guide/Two.html"), project.read("www/guide/mine.txt")],
      [false, "mine"],
    );
  });

  test(`a kill halfway leaves the site on ${kind} working, and the next run completes it`, async () => {
    const text = (word) => ({
      "partbook.json": { version: 1, search: false, split: "node" },
      [source]: manual(
        Array.from({ length: 20 }, (_, n) =>
          chapter(
            `${word}${n}`,
            Array.from({ length: 45 }, (_, m) => `@node ${word}${n}x${m}\n@section S\n`).join(""),
          ),
        ).join(""),
      ),
    });
    const { project, words, publish, refresh, site } = open(kind, text("Old"));
    await publish();
    project.write(text("New"));
    const hook = "remote.git/hooks/pre-receive";
    if (kind === "a git branch") project.script(hook, "touch ../pushing; sleep 2; exit 1");
    const run = project.start(words.split(" "));
    await until(() => project.has("pushing") || project.has("www/guide/New0.html"), "the transfer");
    run.child.kill("SIGKILL");
    assert.equal((await run.ended).signal, "SIGKILL");
    refresh();
    // A reader reaches the pages that the entrance leads to.
    const reached = new Set(["guide/index.html"]);
    for (const name of reached) {
      assert.match(project.read(`www/${name}`), /<\/html>\n$/);
      for (const [, href] of project.read(`www/${name}`).matchAll(/href="(\w+\.html)/g))
        reached.add(`guide/${href}`);
    }
    assert.equal(reached.size, 921);
    assert.deepEqual(brokenLinksIn(project.path("www"), [...reached]), []);

    if (project.has(hook)) project.remove(hook);
    await publish();
    const pages = site().filter(([name]) => /^guide\/.*html$/.test(name));
    assert.deepEqual(
      pages,
      Object.entries(project.snapshot()).filter(([name]) => name.startsWith("guide/")),
    );
  });
}

test("versions stand side by side, with an alias, a switcher, and what servers and search engines want", async () => {
  const { project, publish } = open("a folder", files);
  await publish("--site-version v1 --alias stable --base-url https://example.org/m/");
  project.edit(source, "First text", "Newer text");
  await publish("--site-version v2 --alias stable --base-url https://example.org/m/");
  const $ = project.page("www/doc/stable/guide/One.html");
  assert.deepEqual(
    ["[rel=canonical]", "[hreflang=de]"].map((selector) => $(`link${selector}`).attr("href")),
    ["https://example.org/m/doc/v2/guide/One.html", "https://example.org/m/doc/v2/guide/One.de.html"],
  );
  assert.match(project.read("www/sitemap.xml"), /doc\/v2\/sitemap\.xml.*doc\/v1\/sitemap\.xml/s);
  assert.match(
    project.read("www/doc/v1/sitemap.xml"),
    /<loc>https:\/\/example.org\/m\/doc\/v1\/guide\/Two.html</,
  );
  assert.match(project.read("www/.htaccess"), /AddLanguage de \.de\n.*ErrorDocument 404 \/m\/404\.html/s);
  for (const name of ["404.html", "index.html"]) await assertValid(project.path("www", name));

  const site = await serveFolder(project.path("www"));
  const page = await openPage(`${site}doc/v1/guide/One.html`);
  assert.deepEqual(await page.locator(".versions option").allTextContents(), ["stable", "v2", "v1"]);
  await page.selectOption(".versions", "stable");
  await page.locator("text=Newer text").waitFor();
  assert.equal(page.url(), `${site}doc/stable/guide/One.html`);
});

test("an archive holds the site in one folder", async () => {
  const project = new Project(files);
  await project.run("publish --format split --to manuals.tar.gz");
  project.tool("tar", "xzf", "manuals.tar.gz");
  const { ".partbook.json": _, ...built } = project.snapshot();
  assert.deepEqual(project.snapshot("manuals"), built);
});

test("a site with a broken link is refused", async () => {
  const { project, words } = open("a folder", files);
  const { stderr } = await project.edit(source, "More of it", "@uref{Two.html#gone,More}").run(words, 1);
  assert.match(stderr, /guide\/One.html: error: the link to Two.html#gone is broken/);
  assert.deepEqual(filesBelow(project.path("www")), ["guide/mine.txt"]);
});

test("a target's manifest cannot name files outside it, and one from a later Partbook is refused", async () => {
  const { project, words } = open("a folder", files);
  const stored = (version) => ({
    "www/.partbook-published.json": { version, releases: { "": { files: { [`../${source}`]: "" } } } },
  });
  assert.match((await project.write(stored(1)).run(words, 2)).stderr, /is damaged/);
  assert.match((await project.write(stored(2)).run(words, 2)).stderr, /takes a newer Partbook/);
  assert.ok(project.has(source));
});
