// Plays examples of the Notation Reference in Chromium, and holds what is lit and heard against each one's MIDI file.
// PARTBOOK_SEED draws another sample.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { closeAll, openPage, serveFolder } from "../support/chromium.js";
import { keysAsColours, playThrough, takeClock } from "../support/lights.js";
import { build, tree, work } from "./corpus.js";

const sampleSize = 30;
/** Some have nothing to hear. */
const drawn = 45;

/** A manual of the drawn examples, as the files that readers download. Gives their names. */
function writeSample(folder) {
  const notation = join(work, "sound-notation");
  build(tree, notation, "--manual", "notation", "--lang", "en", "--format", "big", "--no-music");
  const page = readFileSync(join(notation, "notation-big-page.html"), "utf8");
  // The names depend on what the cache has, and the order in the page does not.
  const inOrder = [...new Set(page.match(/(?<=href="lily\/)\w+\.ly/g))];
  const seed = Number(process.env.PARTBOOK_SEED ?? 1);
  const size = { minLength: drawn, maxLength: drawn };
  const [names] = fc.sample(fc.noBias(fc.shuffledSubarray(inOrder, size)), { seed, numRuns: 1 });
  mkdirSync(folder, { recursive: true });
  for (const name of names) cpSync(join(notation, "lily", name), join(folder, name));
  const fences = names.map((name) => `\`\`\`lilypondfile verbatim\n${name}\n\`\`\`\n`);
  writeFileSync(join(folder, "sample.md"), `# Sample\n\n${fences.join("\n")}`);
  writeFileSync(join(folder, "keys.ily"), keysAsColours);
  const config = {
    version: 1,
    playback: true,
    includePaths: [join(tree, "Documentation")],
    music: { settings: "keys.ily" },
  };
  writeFileSync(join(folder, "partbook.json"), JSON.stringify(config));
  return names;
}

export async function checkSound() {
  const [folder, site] = [join(work, "sound"), join(work, "sound-site")];
  const names = writeSample(folder);
  const { diagnostics } = build(join(folder, "sample.md"), site, "--format", "big");
  const faults = diagnostics
    .filter(({ message }) => message.startsWith("cannot play"))
    .map(({ file, message }) => `${file}: ${message}`);
  const page = await openPage(`${await serveFolder(site)}sample-big-page.html`);
  await takeClock(page);
  const sums = { examples: 0, silent: 0, scores: 0, notes: 0, undrawn: 0, moments: 0 };
  for (const [index, name] of names.entries()) {
    if (sums.examples === sampleSize) break;
    const figure = page.locator("figure.score").nth(index);
    const count = await figure.locator(".play").count();
    sums[count ? "examples" : "silent"]++;
    for (let score = 0; score < count; score++) {
      const played = await playThrough(figure, score);
      faults.push(
        ...played.faults.slice(0, 3).map((fault) => `${join(folder, name)}, score ${score + 1}: ${fault}`),
      );
      sums.scores++;
      sums.notes += played.notes.length;
      sums.undrawn += played.undrawn;
      sums.moments += played.moments.length;
    }
  }
  await closeAll();
  console.log(
    `${sums.examples} examples with ${sums.scores} scores and ${sums.notes} notes, looked at ${sums.moments} times; ` +
      `${sums.undrawn} notes have no head of their pitch in the picture; ${sums.silent} more examples have no button`,
  );
  return [...faults, ...page.faults, ...(sums.examples < sampleSize ? ["too few examples sound"] : [])];
}
