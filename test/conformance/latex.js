// LaTeX and DocBook documents through `partbook book` and through the engine's own lilypond-book, and then through TeX:
// LilyPond's tests for lilypond-book, and the books whose main files PARTBOOK_BOOKS names, separated by colons.
import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { load } from "cheerio";
import sharp from "sharp";
import { digest } from "../../dist/engine/cache/files.js";
import { findLilyPond } from "../../dist/engine/lilypond/installation.js";
import { command, tree, work } from "./corpus.js";
import { difference } from "./imageDifference.js";

/** That of the part `pictures`. */
const tolerance = 0.3;
const stemOf = (path) => basename(path).replace(/\.\w+$/, "");

function run(cwd, program, words, env = {}) {
  const options = { cwd, env: { ...process.env, ...env }, encoding: "utf8", stdio: "pipe" };
  return execFileSync(program, words, { ...options, maxBuffer: 1 << 28, timeout: 1_800_000 });
}

/** Leaves `STEM.pdf` in `out`. */
function typeset([program, ...words], path, out, variables = {}) {
  const text = readFileSync(path, "utf8");
  const latex = /\{(?:fontspec|polyglossia)\}/.test(text) ? "xelatex" : "pdflatex";
  const env = { ...variables, TEXINPUTS: `.${delimiter}${dirname(path)}${delimiter}` };
  rmSync(out, { recursive: true, force: true });
  mkdirSync(out, { recursive: true });
  const flags = ["--pdf", `--latex-program=${latex}`, "-I", dirname(path), "-o", out, path];
  run(dirname(out), program, [...words, ...flags], env);
  if (path.endsWith(".lyxml")) run(out, "dblatex", [`${stemOf(path)}.xml`]);
  else
    for (let turns = text.includes("\\tableofcontents") ? 2 : 1; turns > 0; turns--)
      run(out, latex, ["-interaction=nonstopmode", "-halt-on-error", `./${stemOf(path)}.tex`], env);
  writeFileSync(join(out, "done"), "");
}

/** Poppler moves thin lines to whole pixels, and not alike for both sides; so it draws large, and the page is shrunk. */
function drawPage(pdf, number) {
  const words = ["-r", "404", "-gray", "-f", number, "-l", number, pdf];
  const bytes = execFileSync("pdftoppm", words, { maxBuffer: 1 << 28 });
  const [head, width, height] = /^P5\s(\d+) (\d+)\s255\s/.exec(bytes.toString("latin1", 0, 30));
  const raw = { width: Number(width), height: Number(height), channels: 1 };
  return sharp(bytes.subarray(head.length), { raw })
    .resize(raw.width >> 2)
    .png()
    .toBuffer();
}

/** Each page's picture, and its prose by lines. The text within music is told by its fonts. */
function pagesIn(out, path) {
  const pdf = `${stemOf(path)}.pdf`;
  const $ = load(run(out, "pdftohtml", ["-xml", "-i", "-q", "-stdout", "-zoom", "1", pdf]), { xml: true });
  const musicFonts = $("fontspec")
    .toArray()
    .filter(({ attribs }) =>
      /emmentaler|C059|Schola|Nimbus(?:Sans|MonoPS)|DejaVu|UnseenWords/i.test(attribs.family),
    )
    .map(({ attribs }) => attribs.id);
  return $("page")
    .toArray()
    .map((page, index) => {
      const lines = new Map();
      for (const text of $(page).find("text").toArray())
        if (!musicFonts.includes(text.attribs.font))
          lines.set(
            text.attribs.top,
            (lines.get(text.attribs.top) ?? "") + $(text).text().replace(/\s/g, ""),
          );
      return { lines: [...lines.values()].filter(Boolean), draw: () => drawPage(join(out, pdf), index + 1) };
    });
}

async function compare(theirs, ours) {
  if (theirs.length !== ours.length)
    return { faults: [`${ours.length} pages, not ${theirs.length}`], worst: 1 };
  const faults = [];
  let worst = 0;
  for (const [index, { lines, draw }] of theirs.entries()) {
    const own = ours[index];
    const at = [...lines, undefined].findIndex((line, number) => line !== own.lines[number]);
    if (at >= 0) faults.push(`page ${index + 1} has the line "${own.lines[at]}", not "${lines[at]}"`);
    const score = await difference(await draw(), await own.draw());
    if (score > tolerance) faults.push(`page ${index + 1} looks different, by ${score.toFixed(2)}`);
    worst = Math.max(worst, score);
  }
  return { faults, worst };
}

export async function checkLatex() {
  const { path: engine, id } = findLilyPond({ path: process.env.PARTBOOK_LILYPOND });
  const programs = dirname(realpathSync(engine));
  const peer = [join(programs, "lilypond-book"), `--process=${engine}`];
  // lilypond-book takes musicxml2ly from there.
  const PATH = programs + delimiter + process.env.PATH;
  const suite = join(tree, "input/regression/lilypond-book");
  const cases = readdirSync(suite).filter((name) => /\.(?:lytex|latex|tex|lyxml)$/.test(name));
  const paths = [
    ...cases.map((name) => join(suite, name)),
    ...(process.env.PARTBOOK_BOOKS?.split(":") ?? []),
  ];
  const faults = cases.length ? [] : [`${suite} has no case`];
  let agreeing = 0;
  for (const path of paths) {
    const folder = join(work, "latex", basename(path));
    const [theirs, ours] = [`lilypond-book-${digest(id, readFileSync(path)).slice(0, 8)}`, "partbook"].map(
      (name) => join(folder, name),
    );
    try {
      if (!existsSync(join(theirs, "done"))) typeset(peer, path, theirs, { PATH });
      typeset([process.execPath, command, "book"], path, ours);
      const pages = pagesIn(theirs, path);
      const { faults: own, worst } = await compare(pages, pagesIn(ours, path));
      const lines = pages.flatMap((page) => page.lines).length;
      console.log(
        `${basename(path)}: ${pages.length} pages, ${lines} lines, worst difference ${worst.toFixed(2)}`,
      );
      faults.push(...own.map((fault) => `${basename(path)}: ${fault}`));
      agreeing += Number(own.length === 0);
    } catch (error) {
      faults.push(
        `${basename(path)}: ${error.message.slice(0, 400)} ${error.stdout?.match(/^!.*/m)?.[0] ?? ""}`,
      );
    }
  }
  console.log(`${agreeing} of ${paths.length} documents have lilypond-book's pages, lines and look`);
  return faults;
}
