// Holds Partbook against texi2any on the inputs of Texinfo's own tests.
// PARTBOOK_TEXINFO names Texinfo's source folder, PARTBOOK_TEXI2ANY its texi2any, and PARTBOOK_ONLY a pattern for inputs.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "../../dist/index.js";
import { work } from "./corpus.js";
import { comparePages } from "./texinfoSuite/comparePages.js";
import { writeInputs } from "./texinfoSuite/inputs.js";
import { convertAll } from "./texinfoSuite/texi2any.js";

const wantedShare = 0.97;
const home = join(work, "texinfo-suite");
const [inputs, theirs, ours] = ["inputs", "texi2any", "ours"].map((name) => join(home, name));

/** An input is valid if texi2any has no error for it. Its pages are kept for the next run. */
function survey(sources, program) {
  const path = join(home, "survey.json");
  const maker = `${sources} ${execFileSync(program, ["--version"])}`;
  const last = existsSync(path) && JSON.parse(readFileSync(path, "utf8"));
  if (last.maker === maker) return last;
  const names = writeInputs(sources, inputs);
  const found = { maker, count: names.length, valid: convertAll(program, names, inputs, theirs) };
  writeFileSync(path, JSON.stringify(found));
  return found;
}

async function errorsOf(path) {
  const { diagnostics } = await build({
    path,
    out: ours,
    cache: join(home, "cache"),
    formats: ["big"],
    jobs: 1,
  });
  return diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ line, message }) => `${line}: ${message}`);
}

async function judge(name) {
  const errors = await errorsOf(join(inputs, `${name}.texi`));
  const pages = [join(ours, `${name}-big-page.html`), join(theirs, `${name}.html`)];
  const result = { name, errors, ...comparePages(...pages.map((path) => readFileSync(path, "utf8"))) };
  // A folder with a thousand manuals would make each build longer than the last.
  rmSync(ours, { recursive: true });
  return result;
}

export async function checkTexinfoSuite() {
  const {
    PARTBOOK_TEXINFO: sources,
    PARTBOOK_TEXI2ANY: program = "texi2any",
    PARTBOOK_ONLY: only = "",
  } = process.env;
  if (!sources) return ["PARTBOOK_TEXINFO must name the source folder of Texinfo 7.3"];
  // Both converters take @today from this.
  process.env.SOURCE_DATE_EPOCH = "86400";
  const { count, valid } = survey(resolve(sources), program);
  const results = [];
  for (const name of valid.filter((one) => new RegExp(only).test(one))) results.push(await judge(name));
  writeFileSync(join(home, "results.json"), JSON.stringify(results));
  const failed = results.filter(({ errors, missing }) => errors.length || missing.length);
  for (const { name, errors, missing } of failed)
    console.log(`${name}: ${errors[0] ?? `lacks ${missing.slice(0, 12).join(" ")}`}`);
  const share = 1 - failed.length / results.length;
  const having = (key) => results.filter((result) => result[key].length).length;
  console.log(
    `${count} inputs, ${valid.length} valid, ${results.length - failed.length} of ${results.length} pass (${(100 * share).toFixed(1)}%)`,
    `\n${having("errors")} have errors, ${having("missing")} lack words, ${having("surplus")} have more, ${having("anchors")} lack anchors`,
  );
  const manual = await errorsOf(resolve(sources, "doc/texinfo.texi"));
  return [
    ...(share >= wantedShare ? [] : [`fewer than ${100 * wantedShare}% of Texinfo's valid inputs pass`]),
    ...manual.map((error) => `texinfo.texi:${error}`),
  ];
}
