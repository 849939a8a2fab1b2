import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { findProgram } from "../../dist/engine/programs.js";
import { assertLines, manual, music, Project, until } from "../support/project.js";

const flags = "guide.tely --format big";
const guide = (...examples) =>
  new Project({ "guide.tely": manual(examples.map((one) => music(one)).join("\n")) });

/** The processes that work in the project's scratch folders. */
function workers(project) {
  return readdirSync("/proc").filter((pid) => {
    try {
      return readlinkSync(`/proc/${pid}/cwd`).startsWith(project.env.TMPDIR);
    } catch {
      return false;
    }
  });
}

test("LilyPond's errors point at the manual's line, or at the included file's", async () => {
  const project = guide("{ c'1\n  \\nonsense }", '\\include "bad.ily"', "{ d'1 }").write({
    "bad.ily": "\n{ xyz }\n",
  });
  const { examples, said, stderr } = await project.build("guide.tely --format big,pdf", 1);
  assert.deepEqual([examples.engraved, examples.failed], [1, 2]);
  assert.ok(
    said.some((line) => line.startsWith("bad.ily:2: error: not a note name")),
    said.join("\n"),
  );
  assert.match(
    stderr,
    /^guide\.tely:8:3: error: unknown (?:escaped string|command): `\\nonsense'\n {4}\\nonsense \}\n {4}\^/m,
  );
  const $ = project.page("out/guide-big-page.html");
  assert.deepEqual([$(".music.failed").length, $(".music img").length], [2, 1]);
  assert.ok(project.has("out/guide.pdf"));
});

test("an example that exhausts memory, exits or crashes costs only itself", async () => {
  const project = guide(
    "#(let loop ((all '())) (loop (cons (make-string 10000000 #\\a) all)))",
    "#(exit 0) { c' }",
    "#(kill (getpid) SIGSEGV)",
    "#(primitive-exit 0)",
    "{ d'1 }",
  );
  const { examples, diagnostics } = await project.build(`${flags} --jobs 1`, 1, {
    env: { PARTBOOK_MEMORY: "1500" },
  });
  assert.deepEqual([examples.engraved, examples.failed], [1, 4]);
  assert.deepEqual([...new Set(diagnostics.map(({ line }) => Math.floor((line - 6) / 4)))], [0, 1, 2, 3]);
});

test("an example that loops or floods its log costs only itself", async () => {
  const project = guide(
    "#(let loop () (loop))",
    "#(let loop () (display (make-string 1000000 #\\x) (current-error-port)) (loop))",
    "{ d'1 }",
  );
  const { examples, said } = await project.build(flags, 1, { env: { PARTBOOK_TIMEOUT: "5" } });
  assert.deepEqual([examples.engraved, examples.failed], [1, 2]);
  assertLines(said, [
    /^guide.tely:6: error: .*time limit of 5 s/,
    /^guide.tely:10: error: .*(time limit|more than 256 MB)/,
  ]);
});

test("an example whose process is killed gets a second try", async () => {
  const project = guide("\\repeat unfold 600 { c'4 d' }");
  const run = project.start(["build", ...flags.split(" ")]);
  const exampleOf = (pid) => {
    try {
      return readFileSync(`/proc/${pid}/cwd/partbook-example.ly`, "utf8");
    } catch {
      return "";
    }
  };
  await until(() => workers(project).some((pid) => exampleOf(pid).includes("unfold")), "the example");
  process.kill(Number(workers(project).find(exampleOf)), "SIGKILL");
  assert.equal((await run.ended).status, 0, run.stderr);
  assert.equal(project.page("out/guide-big-page.html")(".music img").length, 1);
});

for (const signal of ["SIGINT", "SIGKILL"]) {
  test(`${signal} leaves no LilyPond behind`, async () => {
    const project = guide(
      `#(close-port (open-output-file (string-append (getenv "TMPDIR") "/../started")))\n#(let loop () (loop))`,
    );
    const run = project.start(["build", ...flags.split(" ")], {
      env: { PARTBOOK_TIMEOUT: signal === "SIGINT" ? "1000" : "3" },
    });
    await until(() => existsSync(join(project.home, "started")), "the example");
    assert.ok(workers(project).length >= 2);
    run.child.kill(signal);
    await run.ended;
    await until(() => workers(project).length === 0, "the workers' end");
    if (signal === "SIGINT") assert.deepEqual([run.status, readdirSync(project.env.TMPDIR)], [130, []]);
  });
}

test("the sandbox hides the files and the network outside the tree", async (t) => {
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.destroy();
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  t.after(() => server.close());
  const project = new Project({ "../outside.txt": "Outside words.\n", "inside.ily": "{ c'1 }" });
  const outside = project.path("../outside.txt");
  symlinkSync(outside, project.path("link.itexi"));
  project.write({
    "guide.tely": manual(
      [
        music('\\include "inside.ily"'),
        music(`\\markup #(ly:gulp-file "${outside}")`),
        music(
          `#(connect (socket PF_INET SOCK_STREAM 0) AF_INET INADDR_LOOPBACK ${server.address().port}) { d'1 }`,
        ),
        `@include ../outside.txt\n@include link.itexi\n@verbatiminclude ${outside}`,
      ].join("\n"),
    ),
  });
  const confined = await project.build(`${flags} --sandbox`, 1);
  assert.deepEqual([confined.examples.engraved, confined.examples.failed, connections], [1, 2, 0]);
  assert.equal(confined.said.filter((line) => line.includes("to include")).length, 3);
  assert.doesNotMatch(project.read("out/guide-big-page.html"), /Outside words/);

  const trusted = await project.build(flags);
  assert.deepEqual([trusted.examples.engraved, connections], [3, 1]);
  assert.match(project.read("out/guide-big-page.html"), /Outside words/);
});

test("the sandbox refuses to run without bubblewrap", async () => {
  const project = guide("{ c'1 }").write({ "bin/keep": "" });
  symlinkSync(findProgram("lilypond"), project.path("bin/lilypond"));
  const { stderr } = await project.run(`build ${flags} --sandbox`, 2, { env: { PATH: project.path("bin") } });
  assert.match(stderr, /--sandbox needs bubblewrap/);
  assert.ok(!project.has("out"));
});

test("a message of several lines has its column, counted in characters", async () => {
  const { diagnostics } = await guide('\t\\include "absent.ly"').build(flags, 1);
  assert.deepEqual(
    diagnostics.map(({ line, column }) => [line, column]),
    [[7, 11]],
  );
});

test("options that LilyPond refuses are named, and the driver is not blamed", async () => {
  const project = guide("{ c'1 }").write({
    "partbook.json": { version: 1, engine: { options: ["-e", "(nonsense)"] } },
  });
  const { said, stderr } = await project.build(flags, 1);
  assertLines(said, [
    /^guide.tely:6: error: LilyPond does not start with the options -e \(nonsense\): .*nonsense/,
  ]);
  assert.doesNotMatch(stderr, /driver/);
});

test("the sandbox shows an engine without what stands beside it, and includes in any encoding", async () => {
  const project = new Project({
    "../local/share/private.txt": "",
    "words.ily": Buffer.from('word = "café"', "latin1"),
  });
  const engine = project.script("../local/bin/lilypond", `exec '${findProgram("lilypond")}' "$@"`);
  const look = `#(ly:warning "~a ~a" word (file-exists? "${project.path("../local/share/private.txt")}"))`;
  project.write({
    "guide.tely": manual(`@documentencoding ISO-8859-1\n${music(`\\include "words.ily" ${look} { c' }`)}`),
  });
  assertLines((await project.build(`${flags} --lilypond ${engine}`)).said, [/warning: café #t$/]);
  assertLines((await project.build(`${flags} --lilypond ${engine} --sandbox`)).said, [/warning: café #f$/]);
});
