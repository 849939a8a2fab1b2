import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { basename, delimiter, dirname, extname, join } from "node:path";
import { build, compareHtml, shared, work } from "./corpus.js";

/** PARTBOOK_MANUALS names further main files, separated as in PATH. */
export const manuals = [
  ...["texinfo.texi", "info-stnd.texi"].map((name) => join(shared, "corpus/texinfo-6.8", name)),
  ...(process.env.PARTBOOK_MANUALS?.split(delimiter) ?? []),
];

function checkManual(path) {
  const name = basename(path, extname(path));
  const [ours, theirs] = ["ours", "texi2any"].map((maker) => join(work, "texinfo", maker));
  const { diagnostics } = build(path, ours);
  rmSync(join(theirs, name), { recursive: true, force: true });
  execFileSync("mkdir", ["-p", theirs]);
  const texi2any = (...flags) =>
    execFileSync("texi2any", ["--html", "--force", "--no-warn", "-I", dirname(path), ...flags, path], {
      stdio: "ignore",
    });
  texi2any("--no-split", "-o", join(theirs, `${name}.html`));
  texi2any("-o", join(theirs, name));
  const { lines, status } = compareHtml(
    "--page",
    join(ours, `${name}-big-page.html`),
    join(theirs, `${name}.html`),
  );
  const [own, wanted] = [ours, theirs].map((folder) => new Set(readdirSync(join(folder, name))));
  const odd = [
    ...[...wanted].filter((page) => !own.has(page)).map((page) => `lacks ${page}`),
    ...[...own].filter((page) => !wanted.has(page)).map((page) => `has the extra ${page}`),
  ];
  console.log(
    `${name}: ${lines[0]}, ${wanted.size} pages, ${odd.length} names differ, ${diagnostics.length} warnings`,
  );
  return [...(status === 0 ? [] : lines.slice(1, -1).concat("differs from texi2any")), ...odd].map(
    (fault) => `${name}: ${fault}`,
  );
}

export function checkTexinfo() {
  return manuals.flatMap(checkManual);
}
