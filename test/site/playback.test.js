import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, openPage, serveFolder } from "../support/browser.js";
import { downloadMidi, findHeads, keysAsColours, playThrough, takeClock } from "../support/lights.js";
import { assertLines, chapter, manual, music, Project } from "../support/project.js";

const apart = (notes, midi = "") =>
  `m = { ${notes} }\n\\score { \\m \\layout { } }\n\\score { \\unfoldRepeats \\m \\midi { ${midi} } }`;

/** Each has its music, the heads that are lit in turn, numbered from the left, and further moments to look at. */
const kinds = {
  "the author's own score for MIDI": [apart("\\repeat volta 2 { c'4 e' }", "\\tempo 4 = 120"), "0 1 0 1"],
  alternatives: [apart("\\repeat volta 2 { c'2 \\alternative { { d' } { e' } } } f'"), "0 1 0 2 3"],
  "a variable in a repeat and after it": [
    `v = { c'4 e' }\n${apart("\\repeat volta 2 \\v \\v")}`,
    "0 1 0 1 2 3",
  ],
  "a variable before a repeat and in it": [
    `v = { c'4 e' }\n${apart("\\v \\repeat volta 2 \\v")}`,
    "0 1 2 3 2 3",
  ],
  "repeats within repeats": [
    apart("\\repeat volta 2 { \\repeat unfold 2 c'4 } \\repeat unfold 2 { \\repeat volta 2 d' e' }"),
    "0 1 0 1 2 2 3 4 4 5",
  ],
  "tremolos and percent signs": [
    apart("\\repeat unfold 2 \\repeat tremolo 2 { c'8 e' } \\repeat percent 2 { f'4 g' }"),
    "0 1 0 1 2 3 2 3 4 5 4 5",
  ],
  ties: ["{ c'2~ 4 c'4-. <e' g'~>4 <f' g'> }", "0 1 2 - 3+4 5+6", [2.5]],
  "a note that is split at the bar line": [
    "\\new Voice \\with { \\remove Note_heads_engraver \\consists Completion_heads_engraver } { r4 c'1 d'4 }",
    "0 1 2",
    [4.5],
  ],
  "a ligature": [
    "\\new MensuralVoice \\with { \\remove Mensural_ligature_engraver \\consists Kievan_ligature_engraver } { \\[ c'4 e' g' \\] }",
    "0 1 2",
  ],
  "grace notes": ["{ \\grace d'8 c'4 \\acciaccatura { e'16 f' } g'4 \\afterGrace a'2 b'8 }", "0 1 2 3 4 5 6"],
  "a repeated chord with one short note": [
    apart("\\chordRepeats #'(articulation-event) { <c'-. e'>2 q }"),
    "0+1 1 2+3 3",
  ],
  "chords and voices": ["{ <c' e'>4 q << { g'2 } \\\\ { g'4 c' } >> }", "0+1 2+3 4+5 4+6"],
  "several staves, with one that transposes": [
    "m = { c''2 d''4-. e'' }\n<< \\new Staff { \\transposition bes \\m } \\new Staff { c'4 bes' c''2 } >>",
  ],
  "a canon": ["m = { c'2 e'4 }\n<< \\new Staff \\m \\new Staff { r4 \\m } >>", "0 0+1 1+2 3"],
  "changes of tempo": [
    "{ \\tempo 4 = 200 c'4 d' \\tempo 4 = 40 e' \\tuplet 3/2 { f'8 g' a' } }",
    "0 1 2 3 4 5",
  ],
  "drums, and a part that is skipped": [
    "\\drums { bd4 \\set Score.skipTypesetting = ##t sn2 \\set Score.skipTypesetting = ##f hh4 sn }",
    "0 1 2",
  ],
};
const others = {
  two: "m = { c'4 d' }\n\\score { \\m }\n\\markup \\line { \\hspace #30 \\score { \\m } }\n\\score { \\transpose c g \\m }\n\\score { \\m \\midi { \\tempo 4 = 240 } }",
  plain: "{ c'4 d' e' f' }",
  rests: "{ r1 }",
  text: "\\markup Words",
  unseen: "\\score { { c'1 } \\midi { } }",
  broken: '\\midi { \\context { \\Score \\consists #(lambda (score) (ly:error "mute")) } }\n{ c\'1 }',
};
const sources = [...Object.values(kinds).map(([source]) => source), ...Object.values(others)];
const project = new Project({
  "partbook.json": { version: 1, playback: true, music: { settings: "keys.ily" } },
  "keys.ily": keysAsColours,
  "own.ly": `\\version "2.24.0"\n${sources[0].replace("\\score { \\m \\layout { } }", "")}`,
  "Documentation/en/guide.tely": manual(
    chapter("All", sources.map((one) => music(one, "verbatim")).join("\n")),
  ),
});
const built = await project.build("--format split --jobs 1");
const site = await serveFolder(project.path("out"));
const page = await openPage(`${site}guide/All.html`);
await takeClock(page);
const figureOf = (source) => page.locator("figure.score").nth(sources.indexOf(source));
const spelled = (lit) => lit.map((heads) => heads.join("+") || "-").join(" ");

for (const [name, [source, expected, moments]] of Object.entries(kinds))
  test(`the lit notes agree with the MIDI file: ${name}`, async () => {
    const { faults, lit, undrawn } = await playThrough(figureOf(source), 0, moments);
    assert.deepEqual([faults, undrawn], [[], 0]);
    if (expected) assert.equal(spelled(lit), expected);
    assert.equal(await figureOf(source).locator(".play").count(), 1);
  });

test("the download is the file that LilyPond writes for the author's score", async () => {
  project.tool(process.env.PARTBOOK_LILYPOND ?? "lilypond", "own.ly");
  assert.deepEqual(await downloadMidi(figureOf(sources[0])), project.bytes("own.midi"));
});

test("every score has its button, and a score for MIDI stands for the one that it plays", async () => {
  const figure = figureOf(others.two);
  assert.deepEqual(await figure.locator(".play").allTextContents(), ["Play 1", "Play 2", "Play 3"]);
  const heard = [await playThrough(figure, 0), await playThrough(figure, 1), await playThrough(figure, 2)];
  assert.deepEqual(
    heard.map(({ faults, notes }) => [faults, notes.map(({ key, end }) => `${key} ${end}`)]),
    [
      [[], ["60 1", "62 2"]],
      [[], ["67 1", "69 2"]],
      [[], ["60 0.25", "62 0.5"]],
    ],
  );
  // The score in the markup stands to the right of the others.
  assert.deepEqual(heard[0].lit, [[4], [5]]);
  assert.notDeepEqual(heard[2].lit, heard[0].lit);
});

test("only what sounds has a button, and what fails to sound is reported", async () => {
  const counts = ["rests", "text", "unseen", "broken"].map((name) =>
    figureOf(others[name]).locator(".play").count(),
  );
  assert.deepEqual(await Promise.all(counts), [0, 0, 1, 0]);
  assert.equal((await playThrough(figureOf(others.unseen))).notes.length, 1);
  assertLines(built.said, [/guide.tely:\d+: warning: cannot play this example: .*mute/]);
});

/** The tones that an action starts, as seconds after the first and keys. */
async function tonesAfter(action) {
  await page.evaluate(() => [window.advance(1e6), window.advance(0), window.sounded.splice(0)]);
  await action();
  await page.locator(".play[aria-pressed=true]").waitFor();
  const sounded = await page.evaluate(() => [window.advance(1e6), window.sounded][1]);
  return sounded.map(([time, key]) => `${(time - sounded[0][0]).toFixed(1)} ${Math.round(key)}`);
}

test("a click or the keyboard starts from a note, at the chosen speed", async () => {
  const figure = figureOf(others.plain);
  const [heads, { width, height }] = [await findHeads(figure), await figure.locator("img").boundingBox()];
  const position = { x: heads[2].x * width, y: heads[2].y * height };
  assert.deepEqual(await tonesAfter(() => figure.locator("img").click({ position })), ["0.0 64", "1.0 65"]);
  await figure.locator(".speed").selectOption("0.5");
  const byKeys = async () => {
    for (const key of ["ArrowRight", "ArrowRight", "Space"]) await figure.locator(".music a").press(key);
  };
  assert.deepEqual(await tonesAfter(byKeys), ["0.0 62", "2.0 64", "4.0 65"]);
});

test("another speed takes over where the music is, and the button stops it", async () => {
  const figure = figureOf(others.plain);
  await figure.locator(".speed").selectOption("1");
  await page.evaluate(() => window.advance(0));
  await figure.locator(".play").click();
  await figure.locator(".play[aria-pressed=true]").waitFor();
  const litAt = (time) =>
    figure.evaluate(
      (element, now) => [window.advance(now), element.headsUnder(".lit")[0]?.[0].number][1],
      time,
    );
  assert.equal(await litAt(1.6), 1);
  await figure.locator(".speed").selectOption("0.25");
  assert.deepEqual([await litAt(3.5), await litAt(4)], [1, 2]);
  await figure.locator(".play").click();
  assert.equal(await litAt(4.1), undefined);
});

test("the page with its players is accessible, and a click beside the notes leads to the source", async () => {
  const fresh = await openPage(page.url(), { viewport: { width: 375, height: 667 } });
  assert.equal(await fresh.evaluate(() => document.documentElement.scrollWidth), 375);
  await assertAccessible(fresh);
  await fresh
    .locator(".music img")
    .first()
    .click({ position: { x: 2, y: 2 } });
  await fresh.waitForURL(/\.ly$/);
  assert.deepEqual([...page.faults, ...fresh.faults], []);
});
