// Reads Info files, and lets the real reader follow their links.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { createInterface } from "node:readline";

const [nul, backspace, escapeKey, separator, del] = [0, 8, 27, 31, 127].map((code) =>
  String.fromCharCode(code),
);
const pictureTag = new RegExp(`${nul}${backspace}\\[image [^${nul}]*${nul}${backspace}\\]`, "g");
const indexTag = `${nul}${backspace}[index${nul}${backspace}]`;
const quoted = `${del}[^${del}]*${del}`;
const file = String.raw`(?:\([^)]*\))?`;

/** The reader loses keys when 512 of them are waiting. */
const stepsAtOnce = 40;

const cleaned = (name) => name.replaceAll(del, "").replace(/\s+/g, " ").trim();

function fieldsOf(head) {
  const fields = head.matchAll(new RegExp(`(\\w+): (${file}(?:${quoted}|[^,]*))`, "g"));
  return Object.fromEntries([...fields].map(([, key, value]) => [key, cleaned(value)]));
}

/** Each node has the fields of its first line, its text without pictures, and its bytes' place in the file. */
export function readInfo(path) {
  const whole = readFileSync(path, "utf8");
  const nodes = [];
  let start = -1;
  for (const part of whole.split(separator)) {
    const end = start + 1 + Buffer.byteLength(part);
    const [, head, text] = /^\n(File: [^\n]*)\n(.*)$/s.exec(part) ?? [];
    if (head) nodes.push({ ...fieldsOf(head), text: text.replace(pictureTag, ""), start, end });
    start = end;
  }
  const tags = [
    ...whole
      .slice(whole.lastIndexOf(`${separator}\nTag Table:`))
      .matchAll(new RegExp(`^(Node|Ref): (.*)${del}(\\d+)$`, "gm")),
  ].map(([, kind, name, offset]) => ({ kind, name: cleaned(name), offset: Number(offset) }));
  for (const tag of tags) tag.node = nodes.find((node) => node.start <= tag.offset && tag.offset < node.end);
  return { name: basename(path, ".info"), nodes, tags, byName: new Map(tags.map((tag) => [tag.name, tag])) };
}

const link = (ends) =>
  new RegExp(
    `(?:(${file}(?:${quoted}|[^:]*))::|(?:${quoted}|[^:]*):\\s+(${file}(?:${quoted}|.*?))(?:${ends}))`,
    "sy",
  );
const patterns = {
  reference: link("[.,]"),
  "menu entry": link(String.raw`,|\t|\.\s`),
  "index entry": new RegExp(`()(?:${quoted}|.*): +(${quoted}|.*?)\\.\\s+\\(line +\\d+\\)`, "y"),
};

/** All that starts like a link, in the order of the text. One that does not go on like one has no `target`. */
export function linksOf({ text }) {
  const [menu, index] = ["\n* Menu:", indexTag].map((sign) =>
    text.includes(sign) ? text.indexOf(sign) : Infinity,
  );
  return [...text.matchAll(/\*[Nn]ote\s+|^\* (?!Menu:)/gm)].flatMap((found) => {
    const kind = found[0] !== "* " ? "reference" : found.index > index ? "index entry" : "menu entry";
    if (kind !== "reference" && found.index < menu) return [];
    patterns[kind].lastIndex = found.index + found[0].length;
    const [all, short, long] = patterns[kind].exec(text) ?? [];
    return { kind, target: all && cleaned(short || long || "") };
  });
}

/** Types into one run of `info` on a terminal. Each step's keys end by printing a node, whose fields are returned. */
async function typed(path, steps) {
  const folder = mkdtempSync(join(tmpdir(), "partbook-info-"));
  writeFileSync(join(folder, "settings"), "#info\nD print-node\n");
  const env = {
    PATH: process.env.PATH,
    TERM: "xterm",
    LC_ALL: "C.UTF-8",
    MANUAL: path,
    INFOPATH: dirname(path),
    INFO_PRINT_COMMAND: ">/dev/fd/3",
  };
  const reader = `script -qec 'info --init-file settings --file "$MANUAL"' /dev/null 3>&1 >&2`;
  const child = spawn("sh", ["-c", `${reader} | grep -a --line-buffered '^File: .*Node: '`], {
    cwd: folder,
    env,
  });
  child.stdin.on("error", () => {});
  const ended = once(child, "close");
  const heads = createInterface(child.stdout)[Symbol.asyncIterator]();
  const shown = [];
  try {
    // Until the reader has drawn a node, the terminal would change what is typed.
    let screen = "";
    const isDrawn = new Promise((done) =>
      child.stderr.on("data", (text) => {
        screen = (screen + text).slice(-10_000);
        if (screen.includes("-Info: ")) done(true);
      }),
    );
    assert.equal(await Promise.race([isDrawn, ended]), true, `the reader does not start: ${screen}`);
    for (let first = 0; first < steps.length; first += stepsAtOnce) {
      const some = steps.slice(first, first + stepsAtOnce);
      child.stdin.write(some.map(({ keys }) => keys).join(""));
      // A reader that has gone astray may wait for an answer; it is then told to quit.
      const rescue = setTimeout(() => child.stdin.write("\x07\x07q"), 120_000);
      for (const _ of some) shown.push(fieldsOf((await heads.next()).value ?? ""));
      clearTimeout(rescue);
    }
    child.stdin.end("q");
    await ended;
  } finally {
    rmSync(folder, { recursive: true });
  }
  return shown;
}

/**
 * In each node, goes from link to link with Tab, follows it, and comes back. A link must lead to the node that
 * holds its target. `others` are the files beside this one, by name; links to further manuals are passed over.
 */
export async function followLinks(path, others = new Map()) {
  const own = readInfo(path);
  const counts = { reference: 0, "menu entry": 0, "index entry": 0, elsewhere: 0 };
  const faults = [];
  const steps = [];
  for (const [index, node] of own.nodes.entries()) {
    const count = [...String(index + 1)].map((digit) => escapeKey + digit).join("");
    steps.push({ keys: `${count}<D`, what: `the node "${node.Node}"`, wanted: node });
    for (const { kind, target } of linksOf(node)) {
      const [, manual = own.name, name] = /^(?:\(([^)]*)\) ?)?(.*)$/.exec(target ?? "");
      const info = manual === own.name ? own : others.get(manual);
      const wanted = info?.byName.get(name || "Top")?.node;
      const what = `the ${kind} "${target}" in "${node.Node}"`;
      if (!info) counts.elsewhere++;
      else if (!target || !wanted) faults.push(`${what} has no target`);
      steps.push(
        target && wanted ? { keys: "\t\rDl", kind, what, wanted } : { keys: "\tD", what, wanted: node },
      );
    }
  }
  const shown = await typed(path, steps);
  for (const [index, { kind, what, wanted }] of steps.entries()) {
    const { File, Node } = shown[index] ?? {};
    if (File !== wanted.File || Node !== wanted.Node) faults.push(`${what} leads to "(${File})${Node}"`);
    else if (kind) counts[kind]++;
  }
  return { counts, faults };
}
