// A cache hit is right whatever an example has read, and relative paths start beside its source.
import assert from "node:assert/strict";
import { readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Engraver } from "../../dist/engine/Engraver.js";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { exampleOf, startPool } from "../support/engraver.js";
import { assertLines, filesBelow, manual, music, Project } from "../support/project.js";

const pools = { fast: startPool(), public: startPool({ way: { isolation: "forks", output: "eps" } }) };
const { lilypond } = pools.fast;
const say = (expression) => `#(ly:warning "~a" ${expression})`;
const musicFont = (name) => readFileSync(join(lilypond.searchedFirst.at(-1), `emmentaler-${name}.otf`));
const fontFile = (family) => readFileSync(new Project().tool("fc-match", "--format=%{file}", family));

/** As a new build would. The sources are in `source`, and `library` is on their search path. */
function engrave(project, text, pool = pools.fast) {
  const job = {
    text: exampleOf(text),
    home: project.path("source"),
    folders: ["source", "library"].map((one) => project.path(one)),
  };
  return new Engraver({ cacheFolder: project.cache, pool }).engrave(job);
}

const said = ({ status, messages }) => `${status}: ${messages.map(({ text }) => text).join(" ")}`;
const projectWith = (files) => new Project({ "source/keep": "", "library/keep": "", ...files });

const module = (word) => `(define-module (house style)) (define-public word "${word}")`;
const reads = {
  "a module": [
    `#(add-to-load-path "scheme") #(use-modules (house style)) ${say("word")}`,
    "source/scheme/house/style.scm",
    module,
  ],
  "a nested load": [
    `#(primitive-load "outer.scm") ${say("word")}`,
    "source/inner.scm",
    (word) => `(define word "${word}")`,
    { "source/outer.scm": '(load "inner.scm")' },
  ],
  "a file above its source": [say('(call-with-input-file "../word" read)'), "word", (word) => word],
  "a folder's names": [
    `#(use-modules (ice-9 ftw)) ${say('(caddr (scandir "set"))')}`,
    (word) => `source/set/${word === "old" ? "old" : "new"}`,
    () => "",
  ],
  "an include with a computed name": [
    `\\include #(string-append "pa" "rt") ${say("word")}`,
    "library/part",
    (word) => `word = ${word}`,
  ],
  "an include within Scheme": [
    `#(define x #{ \\include #(string-append "pa" "rt") #})`,
    "library/part",
    (word) => `{ ${say(`"${word}"`).replace("#", "$")} }`,
  ],
};

for (const [what, [text, name, content, more]] of Object.entries(reads)) {
  for (const [way, pool] of Object.entries(what === "a module" ? pools : { fast: pools.fast })) {
    test(`the cache follows ${what}, on the ${way} path`, async () => {
      const file = (word) => ({ [typeof name === "string" ? name : name(word)]: content(word) });
      const project = projectWith({ ...more, ...file("old") });
      assert.equal(said(await engrave(project, text, pool)), "engraved: old");
      assert.equal(said(await engrave(project, text, pool)), "cached: old");
      assert.equal(said(await engrave(project.write(file("new")), text, pool)), "engraved: new");
    });
  }
}

test("the cache follows what an example looked for and did not find", async () => {
  const text = say('(list (file-exists? "extra") (string? (ly:find-file (string-append "mo" "re"))))');
  const project = projectWith();
  assert.equal(said(await engrave(project, text)), "engraved: (#f #f)");
  assert.equal(said(await engrave(project.write({ "source/extra": "" }), text)), "engraved: (#t #f)");
  assert.equal(said(await engrave(project.write({ "library/more": "" }), text)), "engraved: (#t #t)");
});

test("a file that comes to stand before an included one is found", async () => {
  const project = projectWith({
    "library/sub/a": '\\include #(string-append "" "b")',
    "library/b": "word = far",
  });
  const text = `\\include #(string-append "sub/" "a") ${say("word")}`;
  assert.equal(said(await engrave(project, text)), "engraved: far");
  assert.equal(
    said(await engrave(project.write({ "library/sub/b": "word = near" }), text)),
    "engraved: near",
  );
});

test("a copy of a project does not get the pictures of files that only the first has", async () => {
  const text = say('(call-with-input-file (string-append (getcwd) "/wo" "rd") read)');
  const [first, copy] = ["first", "copy"].map((word) => projectWith({ "source/word": word }));
  copy.cache = first.cache;
  assert.equal(said(await engrave(first, text)), "engraved: first");
  assert.equal(said(await engrave(copy, text)), "engraved: copy");
});

test("what a program gives, or a file that changes meanwhile, is not cached", async () => {
  const project = projectWith({ "source/word": "old" });
  const piped = `#(use-modules (ice-9 popen)) ${say('(read (open-input-pipe "cat word"))')}`;
  assert.equal(said(await engrave(project, piped)), "engraved: old");
  assert.equal(said(await engrave(project.write({ "source/word": "new" }), piped)), "engraved: new");
  const editing = `${say('(call-with-input-file "word" read)')} #(with-output-to-file "${project.path("source/word")}" (lambda () (display "later")))`;
  assert.equal(said(await engrave(project, editing)), "engraved: new");
  assert.equal(said(await engrave(project, editing)), "engraved: later");
});

test("an example reads back what it wrote, and nothing of it lands among the sources", async () => {
  const project = projectWith();
  const text = `#(with-output-to-file "note" (lambda () (display "mine"))) ${say('(call-with-input-file "note" read)')}`;
  assert.equal(said(await engrave(project, text)), "engraved: mine");
  assert.equal(said(await engrave(project, say('(file-exists? "note")'))), "engraved: #f");
  assert.deepEqual(filesBelow(project.path("source")), ["keep"]);
});

for (const [way, pool] of Object.entries(pools)) {
  test(`the cache follows a project's music font, on the ${way} path`, async () => {
    const text = say('(ly:font-design-size (ly:system-font-load (string-append "hou" "se")))');
    const project = projectWith({ "library/house.otf": musicFont(20) });
    const size = async () => Number((await engrave(project, text, pool)).messages[0].text);
    const old = await size();
    project.write({ "library/house.otf": musicFont(11) });
    assert.equal(Math.round((20 * (await size())) / old), 11);
  });
}

test("a project's music font does not outlast its example in a shared process", async () => {
  const text = '\\markup #(number->string (length (ly:otf-glyph-list (ly:system-font-load "own"))))';
  const pictures = [];
  for (const name of ["20", "brace"])
    pictures.push((await engrave(projectWith({ "library/own.otf": musicFont(name) }), text)).load().picture);
  assert.notDeepEqual(...pictures);
});

for (const call of ['add-directory "fonts"', 'add-font "fonts/own"']) {
  test(`a text font is added by a relative path, and followed: ${call}`, async () => {
    const text = `#(ly:font-config-${call}) \\markup \\override #'(font-name . "DejaVu Sans Mono") iii`;
    const project = projectWith({
      "source/fonts/own": fontFile("DejaVu Sans Mono"),
      "none.conf": `<fontconfig><cachedir>${new Project().root}</cachedir></fontconfig>`,
      "guide.tely": manual("@include source/a.itely"),
      "source/a.itely": music(text),
    });
    const width = async () => {
      await project.build("guide.tely --format big", 0, {
        env: { FONTCONFIG_FILE: project.path("none.conf") },
      });
      return Number(project.page("out/guide-big-page.html")(".music img").attr("width"));
    };
    const wide = await width();
    project.write({ "source/fonts/own": fontFile("DejaVu Sans") });
    utimesSync(project.path("source/fonts"), 1, 1);
    assert.ok((await width()) < 0.7 * wide);
  });
}

test("relative paths among the engine's options are found, and followed", async () => {
  const options = ["-I", "styles", "-dinclude-settings=house.ily", "-e", '(load "start.scm")'];
  const project = new Project({
    "partbook.json": { version: 1, engine: { options } },
    "guide.tely": manual(music("{ c'1 }")),
    "styles/house.ily": say('(list (@@ (guile-user) word) "a")'),
    "start.scm": '(define word "a")',
  });
  const build = async () => {
    const { said: lines, stderr } = await project.build("guide.tely --format big");
    assert.doesNotMatch(stderr, /note:/);
    return lines;
  };
  assertLines(await build(), [/warning: \(a a\)$/]);
  project.edit("styles/house.ily", '"a")', '"b")');
  assertLines(await build(), [/warning: \(a b\)$/]);
  project.edit("start.scm", '"a"', '"c"');
  assertLines(await build(), [/warning: \(c b\)$/]);
});

test("the engine's id follows installed fonts, font settings and its converters", (t) => {
  const project = new Project({ "bin/keep": "" });
  const saved = { ...process.env };
  t.after(() => {
    for (const name of ["XDG_CONFIG_HOME", "XDG_DATA_HOME"])
      if (name in saved) process.env[name] = saved[name];
      else delete process.env[name];
  });
  Object.assign(process.env, {
    XDG_CONFIG_HOME: project.path("config"),
    XDG_DATA_HOME: project.path("data"),
  });
  const path = project.script("bin/lilypond", `exec '${lilypond.path}' "$@"`);
  const find = () => findLilyPond({ path, cacheFolder: project.cache });
  let last = find();
  assert.equal(find().id, last.id);
  for (const change of [
    () => project.write({ "data/fonts/new.otf": musicFont(20) }),
    () => project.write({ "config/fontconfig/fonts.conf": "<fontconfig/>" }),
    () => project.script("bin/musicxml2ly", "true"),
    () => project.script("bin/musicxml2ly", "false"),
  ]) {
    change();
    assert.ok(!last.isCurrent(), `${change}`);
    assert.notEqual(find().id, last.id, `${change}`);
    last = find();
  }
  assert.equal(last.scripts.musicxml2ly, project.path("bin/musicxml2ly"));
});

test("a file named example.ly on the search path is engraved only where it is included", async () => {
  const project = projectWith({ "library/example.ly": say('"theirs"') });
  assert.equal(said(await engrave(project, say('"ours"'))), "engraved: ours");
  assert.equal(
    said(await engrave(project, `${say('"ours"')} \\include "example.ly"`)),
    "engraved: ours theirs",
  );
});
