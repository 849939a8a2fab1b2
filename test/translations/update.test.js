import assert from "node:assert/strict";
import { test } from "node:test";
import { manual, music } from "../support/project.js";
import { en, fr, history, including, listed, node, statuses, translatedNode } from "../support/translated.js";

const menu = (...entries) => `@menu\n${entries.map((entry) => `* ${entry}\n`).join("")}@end menu`;
const texts = {
  ties: "A tie joins two notes of one pitch into a longer note.",
  slurs: "A slur asks the player to go from note to note without a break.",
  beams: "A beam takes the place of the flags of short notes.",
};
function headings(project, name) {
  const page = project.page(`out/${name}-big-page.fr.html`);
  return page("main :is(h2, h3, h4)")
    .toArray()
    .map((one) => page(one).text().trim());
}

/** No translated word is lost, and the result builds. */
async function update(project, words) {
  const { stdout } = await project.run("translations update");
  const all = Object.keys(project.snapshot(fr("")))
    .map((name) => project.read(fr(name)))
    .join("");
  for (const word of words) assert.equal(all.split(word).length, 2, word);
  await project.build("--lang fr --format big --no-music --strict");
  return stdout;
}

test("update carries over examples, names, places, levels and menus in Texinfo", async () => {
  const code = (word) => `@example\n${word}\n@end example\n`;
  const section = (name, body) => node(name, body, "section");
  const main = (language, ...names) => including(...names.map((name) => `${language}/${name}.itely`));
  const project = history(
    {
      "guide.tely": main("en", "a", "b"),
      "a.itely":
        node(
          "Notes",
          `See @ref{Slurs}.\n\n${music("{ c1 }")}${code("old")}\n${menu("Ties::", "Slurs::", "Dots::")}`,
        ) +
        section("Ties", texts.ties) +
        section("Slurs", texts.slurs) +
        section("Dots", "Half as much again."),
      "b.itely": node("Rests", `Hush.\n\n${music("{ r1 }")}`) + section("Beams", texts.beams),
      "other.tely": manual("Read @ref{Slurs,,,guide}."),
    },
    {
      "guide.tely": main("fr", "a", "b"),
      "a.itely":
        translatedNode(
          "Les notes",
          "Notes",
          `Voyez @ref{Slurs}.\n\n${music("{ c1 }")}${code("old")}\n${menu("Tenues::", "Slurs::", "Points:: Décrits.")}`,
        ) +
        translatedNode("Tenues", "Ties", "Tenir.", "section") +
        "@node Slurs\n@section Coulés\n\nCouler.\n\n" +
        translatedNode("Points", "Dots", "Pointer.\n@ignore\nNoté.\n@end ignore\nEncore.", "section"),
      "b.itely":
        translatedNode("Silences", "Rests", `Chut, @ref{Points}.\n\n${music("{ r1 } % mien")}`) +
        translatedNode("Ligatures", "Beams", "Lier.", "section"),
      "other.tely": manual("Lisez @ref{Slurs,,,guide}."),
    },
    {
      "guide.tely": main("en", "b", "a", "c"),
      "a.itely":
        node(
          "Notes",
          `See @ref{Legato}.\n\n${music("{ d1 }")}${code("new")}\n${menu("Legato::", "Accents::", "Ties::")}`,
        ) +
        `@node Legato\n@section Slurs\n\n${texts.slurs}\n\n` +
        section("Accents", "Louder.") +
        section("Ties", texts.ties),
      "b.itely": node("Rests", `Hush.\n\n${music("{ r2 r }")}`),
      "c.itely": node("Beams", texts.beams.replace("short", "quick")) + section("Flags", "They wave."),
      "other.tely": manual("Read @ref{Legato,,,guide}."),
    },
  );
  const before = project.snapshot("Documentation");
  const trial = await project.run("translations update --dry-run");
  assert.deepEqual(project.snapshot("Documentation"), before);
  const said = await update(project, [
    "Voyez",
    "Décrits.",
    "Tenir.",
    "Couler.",
    "Pointer.",
    "Noté.",
    "Encore.",
    "Chut",
    "% mien",
    "Lier.",
    "Lisez",
  ]);
  assert.deepEqual(said.split("\n").slice(0, -2), trial.stdout.split("\n").slice(0, -2));
  assert.match((await project.run("translations update")).stdout, /nothing mechanical to do/);
  assert.deepEqual(headings(project, "guide"), [
    "1 Silences",
    "2 Les notes",
    "2.1 Coulés",
    "2.2 Accents",
    "2.3 Tenues",
    "3 Ligatures",
    "3.1 Flags",
  ]);
  assert.doesNotMatch(project.text("out/guide-big-page.fr.html"), /Pointer|Encore/);
  assert.ok(
    project
      .read(fr("a.itely"))
      .includes(
        `@ref{Legato}.\n\n${music("{ d1 }")}${code("new")}\n@menu\n* Legato::\n* Accents::\n* Tenues::\n@c * Points:: Décrits.\n`,
      ),
    project.read(fr("a.itely")),
  );
  assert.match(project.read(fr("other.tely")), /@ref\{Legato,,,guide\}/);
  const files = await statuses(project);
  // The moved section still has the old words, though its new file is stamped today.
  assert.deepEqual(listed(files), ["b.itely: Rests changed !", "c.itely: Beams changed 1 !"]);
  assert.deepEqual(
    [files["a.itely"].words, files["c.itely"].skeletons.map(({ name }) => name)],
    [2, ["Flags"]],
  );
});

test("update follows renamed and merged files, and says what it leaves", async () => {
  const snippet = (words) =>
    `\\header {\n lsrtags = "a, b"\n doctitle = "${words}"\n texidoc = "${words}."\n}\n${"{ c1 }\n".repeat(30)}`;
  const only = (text) => `@ifnotinfo\n${text}@end ifnotinfo\n`;
  const project = history(
    {
      "guide.tely": including("old.itely", "small.itely", "rest.itely"),
      "old.itely": node("Ties", texts.ties),
      "small.itely": node("Slurs", texts.slurs),
      "rest.itely":
        node("Rests", "Hush. ".repeat(40)) +
        node("Beams", texts.beams) +
        node("Dots", "Half as much again.") +
        only(node("Stems", "Up and down they go.")),
      "../snippets/one.ly": snippet("Scales upwards"),
      "../snippets/two.ly": snippet("Broken chords").replaceAll("c1", "e1"),
    },
    {
      "guide.tely": including("old.itely", "small.itely", "rest.itely"),
      "old.itely": node("Ties", "Tenir."),
      "small.itely": `@c Traduit.\n${node("Slurs", "Couler.")}`,
      "rest.itely":
        node("Rests", "Chut.") +
        node("Beams", "Lier.") +
        node("Dots", "Pointer.") +
        only(node("Stems", "Monter.")),
      "texidocs/one.texidoc": 'texidocfr = "Gammes."',
      "texidocs/two.texidoc": 'texidocfr = "Arpèges."',
    },
    {
      "guide.tely": including("new.itely", "rest.itely"),
      "old.itely": null,
      "small.itely": null,
      "new.itely": node("Ties", texts.ties),
      "rest.itely":
        node("Rests", "Hush. ".repeat(40) + texts.beams) +
        node("Slurs", texts.slurs) +
        node("Flags", "They wave.") +
        node("Dots", "Half as much again."),
      "../snippets/one.ly": null,
      "../snippets/first.ly": snippet("Scales upwards"),
      "../snippets/two.ly": null,
      "../snippets/other.ly": snippet("Something else").replaceAll("c1", "e1"),
    },
  );
  project.write({ [en("notes.md")]: "# Notes\n", [fr("notes.md")]: "# Notes\n" }).commit();
  const said = await update(project, [
    "Tenir.",
    "Traduit.",
    "Couler.",
    "Chut.",
    "Lier.",
    "Pointer.",
    "Monter.",
    "Gammes.",
    "Arpèges.",
  ]);
  assert.match(
    said,
    /rest.itely:\d+: left to you: "Beams" is gone from the original: its text has gone into "Rests"/,
  );
  assert.match(said, /rest.itely:\d+: left to you: "Stems" is gone from the original: a conditional/);
  assert.match(said, /notes.md:1: left to you: .* it has no committish/);
  assert.deepEqual(Object.keys(project.snapshot(fr(""))), [
    "guide.tely",
    "new.itely",
    "notes.md",
    "rest.itely",
    "small.itely.removed",
    "texidocs/first.texidoc",
    "texidocs/two.texidoc",
  ]);
  assert.doesNotMatch(project.read(fr("rest.itely")), /translationof/);
  project.edit(en("rest.itely"), "wave", "fly");
  assert.match(
    (await project.run("translations update", 1)).stderr,
    /en\/rest.itely:1:1: error: .*uncommitted/,
  );
});

test("update moves, renames and retires Markdown's sections, and their links follow", async () => {
  const part = (title, body, original) =>
    `## ${title}\n${original ? `<!-- translationof: ${original} -->\n` : ""}\n${body}\n\n`;
  const project = history(
    {
      "book/index.md": `# Book\n\nSee [it](#ties).\n\n${part("Ties", texts.ties)}${part("Slurs", texts.slurs)}${part("Dots", "Half as much again.")}${part("Stems", "Up.")}`,
      "book/deep/more.md": `# More\n\n${part("Example", texts.beams)}`,
    },
    {
      "book/index.md": `# Livre\n\nVoyez [ici](#tenues).\n\n${part("Tenues", "Tenir, [puis](deep/more.md#exemple).", "Ties")}${part("Coulés", "Couler.")}${part("Points", "Pointer. <!-- note -->", "Dots")}${part("Hampes", "Monter.")}`,
      "book/deep/more.md": `# Plus\n<!-- translationof: More -->\n\n${part("Exemple", "Lier.", "Example")}`,
    },
    {
      "book/index.md": `# Book\n\nSee [it](deep/more.md#ties).\n\n${part("Example", "New.")}${part("Legato", texts.slurs)}${part("Stems", "Up and down.")}`,
      "book/deep/more.md": `# More\n\n${part("Example", texts.beams)}#${part("Ties", texts.ties)}`,
    },
  );
  await update(project, ["Voyez", "Tenir", "Couler.", "Pointer.", "Monter.", "Lier."]);
  assert.deepEqual(headings(project, "book"), [
    "1 Example",
    "2 Coulés",
    "3 Hampes",
    "4 Plus",
    "4.1 Exemple",
    "4.1.1 Tenues",
  ]);
  assert.match(project.read(fr("book/index.md")), /\[ici\]\(deep\/more.md#tenues\)/);
  assert.match(
    project.read(fr("book/deep/more.md")),
    /translationof: Example 2 -->[\s\S]*\[puis\]\(#exemple\)/,
  );
  assert.deepEqual(listed(await statuses(project)), [
    "book/index.md: Legato changed 1 ! was Slurs",
    "book/index.md: Stems changed 2 !",
  ]);
});
