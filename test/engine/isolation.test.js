import assert from "node:assert/strict";
import { test } from "node:test";
import { digest } from "../../dist/engine/cache/files.js";
import { findProgram } from "../../dist/engine/programs.js";
import { exampleOf, startEngraver, startPool } from "../support/engraver.js";
import { kinds } from "../support/meddling.js";
import { Project } from "../support/project.js";

const home = new Project().root;

async function pictureOf(pool, music) {
  const { product } = await pool.engrave({ text: exampleOf(music), folders: [], home }, 0);
  return product && digest(JSON.stringify(product.picture));
}

async function runIn(pool) {
  for (const note of "cde") await pictureOf(pool, `{ ${note}1 }`);
  return pool;
}

const apart = startPool({ way: { isolation: "apart", output: "drawing" } });
const shared = runIn(startPool());

for (const [kind, [user, ...meddlers]] of Object.entries(kinds)) {
  test(`no example sees what another did to a predefined thing: ${kind}`, async () => {
    const alone = await pictureOf(apart, user);
    assert.ok(alone);
    for (const meddler of meddlers) {
      await pictureOf(await shared, meddler);
      assert.equal(await pictureOf(await shared, user), alone, meddler);
    }
  });
}

test("plain examples share a process, and one that changes something, warns or runs unknown code is its last", async () => {
  const pool = await shared;
  const startsAfter = async (music) => {
    await pictureOf(pool, "{ c'1 }");
    const before = pool.processCount;
    assert.ok(await pictureOf(pool, music));
    await pictureOf(pool, "{ c'1 }");
    return pool.processCount - before;
  };
  assert.equal(await startsAfter("{ \\tweak color #(x11-color 'peru) d'4\\p^text\\fermata }"), 0);
  assert.equal(await startsAfter("{ c'1-\\tweak color #red #fermata }"), 1);
  assert.equal(await startsAfter("{ c'4 | d'4 }"), 1);
  const twice = "twice = #(define-music-function (m) (ly:music?) #{ #m #(ly:music-deep-copy m) #})";
  assert.equal(await startsAfter(`${twice} \\twice c'1`), 0);
  for (const code of [
    "(getpid)",
    "(define (later) (getpid))",
    "(map apply (list getpid) '(()))",
    "((@ (guile) getpid))",
    "(set! car car)",
    "(ly:set-option 'preview #f)",
    "(let-syntax ((m (lambda (x) (getpid)))) m)",
  ])
    assert.equal(await startsAfter(`#${code} { c'1 }`), 1, code);
});

test("a list that only a procedure within another leads to is as before when an example has changed it", async () => {
  const constant = "(define-public test::constant (let ((get (const (list 1 2 3)))) (lambda () (get))))";
  const define = `((@ (system base compile) compile) '${constant} #:env (resolve-module '(lily)))`;
  const pool = startPool({ options: ["-e", define] });
  const user = '\\markup #(format #f "~a" (test::constant))';
  const first = await pictureOf(pool, user);
  const processes = pool.processCount;
  for (const change of ["(set-car! (test::constant) 9)", "(reverse! (test::constant))"]) {
    assert.notEqual(await pictureOf(pool, `#${change} ${user}`), first);
    assert.equal(await pictureOf(pool, user), first);
  }
  assert.equal(pool.processCount, processes);
});

test("what is remembered of LilyPond's own expressions does not hide a variable named as a macro", async () => {
  const music = "let = 1 { c'4 }";
  assert.equal(await pictureOf(apart, music), undefined);
  await pictureOf(await shared, "{ c'4 }");
  assert.equal(await pictureOf(await shared, music), undefined);
});

test("a process ends when its heap is used up, and its successor goes on", async () => {
  const pool = await shared;
  const first = await pictureOf(pool, "{ c'1 }");
  const before = pool.processCount;
  assert.ok(await pictureOf(pool, "#(string? (make-string 300000000)) { c'1 }"));
  assert.equal(await pictureOf(pool, "{ c'1 }"), first);
  assert.equal(pool.processCount, before + 1);
});

test("a fork finds new fonts, since Pango has no thread that it could lose", async () => {
  const { picture, notices } = startEngraver({ timeout: 60 });
  const fonts = ["\\sans", "\\typewriter \\bold", "\\fontsize #3.3", "\\fontsize #2.2 \\dynamic"];
  const pictures = await Promise.all(fonts.map((font) => picture(`#(getpid) \\markup ${font} mf`)));
  assert.equal(new Set(pictures.map((one) => JSON.stringify(one.glyphs))).size, fonts.length);
  assert.deepEqual(notices, []);
});

test("without fork, one LilyPond takes many examples, and a new one follows a change", async () => {
  const project = new Project();
  const path = project.script(
    "lilypond",
    `if [ -d ../driver ]; then echo >> '${project.path("starts")}'; fi
exec '${process.env.PARTBOOK_LILYPOND ?? findProgram("lilypond")}' -e "(module-set! the-root-module 'primitive-fork #f)" "$@"`,
  );
  const notices = [];
  const pool = await runIn(startPool({ path, notices }));
  assert.equal(project.read("starts").length, 1);
  const [user, meddler] = kinds.articulation;
  await pictureOf(pool, meddler);
  assert.equal(await pictureOf(pool, user), await pictureOf(apart, user));
  assert.equal(project.read("starts").length, 2);
  assert.equal(await pictureOf(pool, "#(primitive-_exit 0)"), undefined);
  assert.equal(await pictureOf(pool, user), await pictureOf(apart, user));
  assert.equal(notices.length, 1);
  assert.match(notices[0], /cannot fork/);
});

test("what LilyPond says as it starts is in no example's log", async () => {
  const say = '(begin (setvbuf (current-error-port) \'block) (display "starting" (current-error-port)))';
  const { product } = await startPool({ options: ["-e", say] }).engrave(
    { text: exampleOf("{ c'1 }"), folders: [], home },
    0,
  );
  assert.equal(product.log.trim(), "");
});

test("an outcome tells how long its worker took, without the wait for its turn", async () => {
  const pool = await shared;
  const [slow, next] = await Promise.all(
    ["#(usleep 300000)", "#(usleep 1)"].map((text, rank) =>
      pool.engrave({ text, folders: [], home, rank }, 0),
    ),
  );
  assert.ok(slow.seconds >= 0.3);
  assert.ok(next.seconds > 0 && next.seconds !== slow.seconds);
});
