import assert from "node:assert/strict";
import { test } from "node:test";
import { adoptRules } from "../../dist/site/publish/serverRules.js";
import { assertAccessible, assertValid, openPage, serveFolder } from "../support/browser.js";
import { chapter, manual, Project } from "../support/project.js";

const own = "https://lilypond.org/doc/v2.24";
const web = (language) =>
  manual(
    `@node index\n@unnumbered Engraver\n@ifset web_version\nOnly online: @uref{get.html#get,now}, @uref{help#gone,or not}, @uref{https://lilypond.org/misc/old,old}.\n@end ifset\n
${chapter("Get", `@ref{Notes,,,notation} @uref{${own}/Documentation/notation-big-page${language}.html,all}`)}
@node Linux\n@section Linux\n@uref{../../input/regression/collated-files.html,tests}
@uref{https://lilypond.org/doc/v2.22/Documentation/notation/index.html,old}\n${chapter("Help")}`,
    "Engraver for all",
  );
const rules = `RewriteEngine On
RedirectMatch ^/doc//*stable/*(.*)$ /doc/v2.22/$1
RewriteCond %{REQUEST_URI} ^/*$
RewriteRule ^(/*)$ %{ENV:WEB}/ [L]
RewriteCond %{REQUEST_FILENAME} !-f
# A comment
RewriteRule ^(.+).en.html $1.html [L]
AddHandler cgi-script .html
`;

const project = new Project({
  VERSION: "MAJOR_VERSION=2\nMINOR_VERSION=24\nPATCH_LEVEL=0\n",
  COPYING: "Free.",
  "Documentation/misc/old.html": "Old news",
  "partbook.json": { version: 1, search: false, manuals: ["web", "notation"] },
  "Documentation/en/macros.itexi": "",
  "Documentation/en/web.texi": web(""),
  "Documentation/de/web.texi": web(".de"),
  "Documentation/en/notation.tely": manual(chapter("Notes")),
  "Documentation/topdocs/AUTHORS.texi": manual("Many."),
  "Documentation/webserver/robots.txt": "User-agent: *\n",
  "Documentation/webserver/lilypond.org.htaccess": rules,
  "input/regression/GNUmakefile": "TITLE=All tests\n",
  "input/regression/a.ly": '\\header { texidoc = "A note." } { c\'1 }',
  "input/regression/abc2ly/GNUmakefile": "TITLE=From ABC\n",
  "input/regression/abc2ly/tune.abc": "X:1\nT:Tune\nM:4/4\nK:C\nCDEF|\n",
  "input/regression/midi/GNUmakefile": "TITLE=From MIDI\n",
  "input/regression/midi/key.ly":
    '\\header { texidoc = "Back again." options = "--key=-1" } \\score { { bes\'1 } \\midi { } }',
});
const flags = "publish --website --to www --format split,big";
const published = project.run(flags);
const linksOf = (name) =>
  project
    .page(`www/${name}`)("main :is(p, li) > a")
    .toArray()
    .map(({ attribs }) => attribs.href);

test("--website puts the website at the root, and the manuals and tests at their usual addresses", async () => {
  assert.match((await published).stderr, /leads to doc\/v2\.22, which the target lacks/);
  assert.deepEqual(linksOf("get.de.html").slice(0, 2), [
    "doc/v2.24/Documentation/notation/notes.html",
    "doc/v2.24/Documentation/notation-big-page.html",
  ]);
  assert.deepEqual(linksOf("index.de.html").slice(0, 3), [
    "get.de.html#get",
    "help.de.html",
    "misc/old.html",
  ]);
  assert.match((await published).stderr, /de\/web\.texi:9:1: warning: help\.de\.html has no anchor "gone"/);
  assert.deepEqual(linksOf("linux.html"), [
    "doc/v2.24/input/regression/collated-files.html",
    "https://lilypond.org/doc/v2.22/Documentation/notation/index.html",
  ]);
  assert.equal(
    linksOf("doc/v2.24/Documentation/web/linux.html")[0],
    "../../input/regression/collated-files.html",
  );
  assert.doesNotMatch(project.text("www/doc/v2.24/Documentation/web/index.html"), /Only online/);
  assert.match(project.read("www/doc/v2.24/AUTHORS.txt"), /Many\./);
  assert.deepEqual(
    [project.read("www/doc/v2.24/COPYING"), project.read("www/robots.txt")],
    ["Free.", "User-agent: *\n"],
  );
  assert.match(project.read("www/.htaccess"), /^RedirectMatch \S+ \/doc\/v2\.24\/\$1$/m);
});

test("the tests of abc2ly and midi2ly are engraved from what those make", async () => {
  await published;
  for (const [suite, converted] of [
    ["abc2ly", /title = "Tune"/],
    ["midi", /\\key f \\major/],
  ]) {
    const folder = `www/doc/v2.24/input/regression/${suite}`;
    const source = project.page(`${folder}/collated-files.html`)(".music a:has(img)").attr("href");
    assert.match(project.read(`${folder}/${source}`), converted);
  }
  assert.match(project.text("www/doc/v2.24/input/regression/midi/collated-files.html"), /Back again\./);
});

test("the home page has one title and a top menu that leads to each section", async () => {
  await published;
  await assertValid(project.path("www/index.html"));
  const site = await serveFolder(project.path("www"));
  const page = await openPage(`${site}index.html`);
  assert.deepEqual(await page.locator("main :is(h1, h2)").allInnerTexts(), ["Engraver"]);
  assert.equal(await page.locator(".sidebar").count(), 0);
  await assertAccessible(page);
  await page.click(".top-menu >> text=Get");
  await page.click(".top-menu >> text=Linux");
  assert.equal(page.url(), `${site}linux.html`);
  await page.goto(`${site}doc/v2.24/Documentation/notation/notes.html`);
  assert.deepEqual(await page.locator(".versions option").allInnerTexts(), ["v2.24"]);
  assert.deepEqual(page.faults, []);
});

test("one manual of a website can be published again, and the rest stays", async () => {
  await published;
  const before = project.snapshot("www");
  await project
    .edit("Documentation/en/notation.tely", "@chapter Notes", "@chapter Notes\nNew.")
    .run(`${flags} --manual notation`);
  const after = project.snapshot("www");
  assert.deepEqual(Object.keys(after), Object.keys(before));
  assert.deepEqual(
    Object.keys(after).filter((path) => after[path] !== before[path]),
    [
      ".partbook-published.json",
      "doc/v2.24/Documentation/notation-big-page.html",
      "doc/v2.24/Documentation/notation/notes.html",
    ],
  );
});

test("of the tree's server file, only the redirects are taken that fit the site", () => {
  const standing = { versions: ["v2.22", "next"], version: "next", entrance: "/doc/next/index.html" };
  const { lines, notes } = adoptRules(
    `${rules}RedirectMatch ^/doc/([^v].*) /doc/v2.22/$1\n`,
    "own",
    standing,
  );
  assert.deepEqual(lines.slice(1), [
    '<If "%{REQUEST_URI} =~ m#^/doc//*stable/*(.*)$#">\nOptions -MultiViews\n</If>\nRedirectMatch ^/doc//*stable/*(.*)$ /doc/v2.22/$1',
    "<IfModule mod_rewrite.c>",
    "RewriteEngine On",
    "RewriteCond %{REQUEST_FILENAME} !-f\nRewriteRule ^(.+).en.html $1.html [L]",
    "</IfModule>",
  ]);
  assert.match(notes.join(), /^own has a rule that would hide \/doc\/next\/index\.html/);
});

test("a server file that --sandbox leaves out is a warning, which stops a strict run", async () => {
  const stranger = new Project({
    VERSION: "MAJOR_VERSION=2\nMINOR_VERSION=24\nPATCH_LEVEL=0\n",
    "Documentation/en/macros.itexi": "",
    "Documentation/en/web.texi": manual("Text."),
    "Documentation/webserver/sitemap.xml": "<urlset/>",
  });
  const words = "publish --website --to www --format split --manual web --sandbox --strict";
  assert.match((await stranger.run(words, 1)).stderr, /sitemap\.xml:1:1: warning: this is not published/);
  assert.equal(stranger.has("www/index.html"), false);
});
