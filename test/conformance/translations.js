// Holds `translations status` against plain git, with a reading of the sources that shares no code with it.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { command } from "./corpus.js";

const clone = process.env.PARTBOOK_CLONE;

/** Undefined if the original had another name then. */
function textAt(committish, original) {
  return [original, original.replace("/en/", "/")]
    .map((path) =>
      spawnSync("git", ["-C", clone, "show", "--end-of-options", `${committish}:${path}`], {
        encoding: "utf8",
        maxBuffer: 1 << 26,
      }),
    )
    .find(({ status }) => status === 0)?.stdout;
}

function proseOf(text, path) {
  const fields = ["doctitle", "texidoc"].map(
    (name) => new RegExp(`\\b${name}\\s*=\\s*"((?:[^"\\\\]|\\\\.)*)"`, "s").exec(text)?.[1],
  );
  return (path.endsWith(".texidoc") ? fields.join(" ") : text)
    .replace(/^@ignore[\s\S]*?^@end ignore|(?<!@)@c(?:omment)?\b.*|<!--[\s\S]*?-->|\\version "[\d.]+"/gm, "")
    .replace(/@lilypond(?:\[[^\]]*\])?\n[\s\S]*?@end lilypond/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

const example = /^@example\n[\s\S]*?^@end example/gm;

/** Whether only blocks of code differ, and the translation has today's. */
function hasTakenOver({ before, now, path }) {
  const own = readFileSync(join(clone, path), "utf8");
  const [old, current] = [before, now].map((text) => proseOf(text.replace(example, ""), path));
  return (
    old === current && (now.match(example) ?? []).every((code) => before.includes(code) || own.includes(code))
  );
}

function checkLanguage(language) {
  const words = [command, "translations", "status", clone, "--lang", language, "--json"];
  const { files } = JSON.parse(execFileSync(process.execPath, words, { maxBuffer: 1 << 28 }));
  const counts = {};
  for (const { state } of files) counts[state] = (counts[state] ?? 0) + 1;
  const compared = files
    .filter(({ state, committish }) => /current|outdated/.test(state) && committish !== "0")
    .map((file) => ({
      ...file,
      before: textAt(file.committish, file.original),
      now: readFileSync(join(clone, file.original), "utf8"),
    }))
    .filter(({ before }) => before !== undefined);
  const changed = compared.filter(({ before, now }) => before !== now);
  const hasNewProse = ({ before, now, path }) => proseOf(before, path) !== proseOf(now, path);
  const alarms = changed.filter((file) => file.path.endsWith(".texidoc") && !hasNewProse(file));
  console.log(
    `${language}: ${JSON.stringify(counts)}; ${compared.length} compared, ${changed.length} changed, of which ${alarms.length} are snippets with the same title and description`,
  );
  return [
    ...compared
      .filter((file) => file.state === "outdated" && (!changed.includes(file) || alarms.includes(file)))
      .map(({ path }) => `${path} is wrongly outdated`),
    ...changed
      .filter((file) => file.state === "current" && hasNewProse(file) && !hasTakenOver(file))
      .map(({ path }) => `${path} is wrongly current`),
  ];
}

export function checkTranslations() {
  if (clone) return ["ja", "de", "fr"].flatMap(checkLanguage);
  console.log("Left out: PARTBOOK_CLONE names no clone of LilyPond");
  return [];
}
