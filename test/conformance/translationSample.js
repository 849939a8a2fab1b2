// Prints sections with and without a notice, drawn at random, and what changed in their sources, for someone to label.
// Usage: node test/conformance/translationSample.js TREE SEED [LANGUAGES [COUNT]]
import { createHash } from "node:crypto";
import { diffArrays } from "diff";
import { check, open } from "../../dist/cli/translations/open.js";

const [tree, seed, languages = "ja,it,de", count = 60] = process.argv.slice(2);
const context = 3;

function wordsOf(section) {
  const source = section?.text.slice(section.from, section.to) ?? "";
  return source.replace(/^@(?:c|\w+index\w*) .*/gm, "").match(/\S+/g) ?? [];
}

function diffOf(before, after) {
  const shown = diffArrays(wordsOf(before), wordsOf(after)).map(({ value, added, removed }) => {
    if (added || removed) return added ? `{+${value.join(" ")}+}` : `[-${value.join(" ")}-]`;
    const isLong = value.length > 2 * context;
    return (isLong ? [...value.slice(0, context), "…", ...value.slice(-context)] : value).join(" ");
  });
  return shown.length > 1 || !before || !after ? shown.join(" ") : "(the same)";
}

const sections = (await check(await open(tree), { lang: languages.split(",") })).flatMap(
  ({ status, copy, ties, changed }) =>
    ties
      .filter(({ own }) => own && copy.stamped)
      .map((tie) => {
        const title = `${status.path}:${tie.own.line} ${tie.own.name}`;
        const rank = createHash("sha1").update(`${seed} ${title}`).digest("hex");
        return { title, rank, tie, change: changed.find((one) => one.tie === tie)?.section };
      }),
);
for (const hasNotice of [true, false]) {
  const all = sections.filter(({ change }) => Boolean(change?.notice) === hasNotice);
  console.log(`\n${count} of the ${all.length} sections ${hasNotice ? "with" : "without"} a notice`);
  for (const [index, { title, tie, change }] of all
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .slice(0, count)
    .entries())
    console.log(
      `${index + 1}. ${title} [${change?.change ?? "not listed"}] ${diffOf(tie.before, tie.after)}`,
    );
}
