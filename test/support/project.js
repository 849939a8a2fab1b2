// Tiny real projects, run through the real command.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { load } from "cheerio";

export const checkout = resolve(import.meta.dirname, "../..");
export const command = join(checkout, "dist/cli/main.js");

const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "partbook-test-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

const gitEnvironment = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@localhost",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@localhost",
};

export function manual(body, title = "Guide") {
  return `\\input texinfo\n@settitle ${title}\n@node Top\n@top ${title}\n\n${body}\n@bye\n`;
}

export const chapter = (name, body = "") => `@node ${name}\n@chapter ${name}\n\n${body}\n\n`;
export const music = (notes, options = "") => `@lilypond[${options}]\n${notes}\n@end lilypond\n`;
export const squeezed = (text) => text.replace(/\s+/g, " ").trim();

export function filesBelow(folder) {
  return fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();
}

export async function until(condition, what) {
  for (const end = Date.now() + 120_000; Date.now() < end; ) {
    if (await condition()) return;
    await new Promise((resume) => setTimeout(resume, 5));
  }
  assert.fail(`gave up waiting for ${what}`);
}

export class Project {
  /** `files` are contents by path; an object becomes JSON. */
  constructor(files = {}, name = "project") {
    this.home = fs.mkdtempSync(join(scratch, "p"));
    this.root = join(this.home, name);
    this.cache = join(this.home, "cache/partbook");
    this.env = { ...gitEnvironment, XDG_CACHE_HOME: dirname(this.cache), TMPDIR: join(this.home, "tmp") };
    for (const folder of [this.root, this.env.TMPDIR]) fs.mkdirSync(folder);
    this.write(files);
  }

  path(...steps) {
    return resolve(this.root, ...steps);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      const isJson = typeof content === "object" && !Buffer.isBuffer(content);
      fs.writeFileSync(this.path(name), isJson ? JSON.stringify(content, null, 1) : content);
    }
    return this;
  }

  /** Writes a shell script that can be run. */
  script(name, body) {
    this.write({ [name]: `#!/bin/sh\n${body}\n` });
    fs.chmodSync(this.path(name), 0o755);
    return this.path(name);
  }

  edit(name, old, replacement) {
    assert.ok(this.read(name).includes(old), `${name} lacks ${old}`);
    return this.write({ [name]: this.read(name).replace(old, () => replacement) });
  }

  remove(name) {
    fs.rmSync(this.path(name), { recursive: true });
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  bytes(name) {
    return fs.readFileSync(this.path(name));
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  page(name) {
    return load(this.read(name));
  }

  text(name) {
    return squeezed(this.page(name)("main").text());
  }

  /** Every file's digest, by its path. */
  snapshot(folder = "out") {
    const digest = (name) =>
      createHash("sha1")
        .update(this.bytes(join(folder, name)))
        .digest("hex");
    return Object.fromEntries(filesBelow(this.path(folder)).map((name) => [name, digest(name)]));
  }

  /** Runs another program in the project, and returns its output. */
  tool(program, ...words) {
    const env = { ...process.env, ...this.env };
    return execFileSync(program, words, {
      cwd: this.root,
      env,
      encoding: "utf8",
      stdio: "pipe",
      maxBuffer: 1 << 28,
    });
  }

  git(...words) {
    return this.tool("git", ...words).trim();
  }

  commit(message = "Edit") {
    if (!this.has(".git")) this.git("init", "-q", "-b", "main");
    this.git("add", "-A");
    this.git("commit", "-q", "--allow-empty", "-m", message);
    return this.git("rev-parse", "HEAD");
  }

  /** Starts the command, behind the words of `wrapper` if there are any. */
  start(words, { env = {}, wrapper = [] } = {}) {
    const [program, ...rest] = [...wrapper, process.execPath, command, ...words];
    const child = spawn(program, rest, { cwd: this.root, env: { ...process.env, ...this.env, ...env } });
    const run = { child, stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"])
      child[stream].setEncoding("utf8").on("data", (text) => {
        run[stream] += text;
      });
    run.ended = new Promise((done) =>
      child.on("close", (status, signal) => done(Object.assign(run, { status, signal }))),
    );
    return run;
  }

  /** Runs the command, which must end with `status` and without a stack trace. */
  async run(words, status = 0, options = {}) {
    const run = await this.start(typeof words === "string" ? words.split(" ") : words, options).ended;
    assert.equal(run.status, status, `partbook ${words}\n${run.stderr}${run.stdout}`);
    assert.doesNotMatch(run.stderr, /^\s+at .*:\d+:\d+|internal error/m);
    return run;
  }

  async json(words, status = 0) {
    return JSON.parse((await this.run(`${words} --json`, status)).stdout);
  }

  /** Returns the report, with each diagnostic as one line in `said`. */
  async build(flags = "", status = 0, options = {}) {
    const path = join(fs.mkdtempSync(join(this.home, "report")), "report.json");
    const words = typeof flags === "string" ? flags.split(" ").filter(Boolean) : flags;
    const run = await this.run(["build", ...words, "--report", path], status, options);
    const report = JSON.parse(fs.readFileSync(path, "utf8"));
    return { ...run, ...report, said: lines(report) };
  }
}

export function lines({ diagnostics }) {
  return diagnostics.map(({ file, line, severity, message }) => `${file}:${line}: ${severity}: ${message}`);
}

/** Each pattern matches the line at its place, and there are no more lines. */
export function assertLines(actual, patterns) {
  assert.equal(actual.length, patterns.length, actual.join("\n"));
  for (const [index, pattern] of patterns.entries()) assert.match(actual[index], pattern);
}
