// Installs what is missing and compiles Partbook. It runs before any npm package is there, so it uses none.
// Usage: node scripts/setup.js [test|ci|conformance]
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";

process.chdir(join(import.meta.dirname, ".."));

const hasProgram = (name) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .some((folder) => existsSync(join(folder, name)) || existsSync(join(folder, `${name}.exe`)));
const hasFont = (family) => Boolean(spawnSync("fc-list", [family], { encoding: "utf8" }).stdout);

/** Debian's packages, each with the sign that it or something as good is there. */
const forBuilding = {
  lilypond: () => Boolean(process.env.PARTBOOK_LILYPOND) || hasProgram("lilypond"),
  ghostscript: () => hasProgram("gs"),
  git: () => hasProgram("git"),
  fontconfig: () => hasProgram("fc-list"),
  "fonts-texgyre": () => hasFont("TeX Gyre Heros"),
  "fonts-dejavu-core": () => hasFont("DejaVu Sans"),
  "fonts-noto-cjk": () => hasFont("Noto Serif CJK JP"),
};
const forTesting = {
  ...forBuilding,
  chromium: () => hasProgram("chromium"),
  "poppler-utils": () => hasProgram("pdftotext"),
  texinfo: () => hasProgram("makeinfo"),
  "texlive-latex-base": () => hasProgram("pdflatex"),
  info: () => hasProgram("info"),
  rsync: () => hasProgram("rsync"),
  bubblewrap: () => hasProgram("bwrap"),
  "fonts-lohit-deva": () => hasFont("Lohit Devanagari"),
};
const needs = {
  build: forBuilding,
  test: forTesting,
  ci: {
    ...forTesting,
    mmdebstrap: () => hasProgram("mmdebstrap"),
    "debian-archive-keyring": () =>
      existsSync("/usr/share/keyrings/debian-archive-trixie-stable.gpg") ||
      existsSync("/usr/share/keyrings/debian-archive-trixie-stable.pgp"),
  },
  conformance: {
    ...forTesting,
    "texlive-xetex": () => hasProgram("xelatex"),
    dblatex: () => hasProgram("dblatex"),
    epubcheck: () => existsSync("/usr/share/java/epubcheck.jar"),
    "apache2-bin": () => existsSync("/usr/sbin/apache2"),
    time: () => hasProgram("time"),
    "fonts-linuxlibertine": () => hasFont("Linux Libertine O"),
  },
};

function run(program, ...words) {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return spawnSync(program, words, { stdio: "inherit", env }).status === 0;
}

function stop(message) {
  console.error(message);
  process.exit(2);
}

function installSystemPackages(wanted) {
  const missing = Object.keys(wanted).filter((name) => !wanted[name]());
  if (missing.length === 0) return;
  const install = ["apt-get", "install", "-y", "--no-install-recommends", ...missing];
  const byHand = `sudo apt-get update && sudo ${install.join(" ")}`;
  if (!hasProgram("apt-get"))
    stop(`Install these with your system's package manager (the names are Debian's): ${missing.join(" ")}`);
  const asRoot = process.getuid() === 0 ? [] : ["sudo", "-n"];
  if (asRoot.length && spawnSync("sudo", ["-n", "true"]).status !== 0)
    stop(`Some system packages are missing. Run this, and then try again:\n  ${byHand}`);
  console.log(`Installing with apt-get: ${missing.join(" ")}`);
  if (!run(...asRoot, "apt-get", "update") || !run(...asRoot, ...install))
    stop(`The installation failed. Run this, and then try again:\n  ${byHand}`);
}

function installNpmPackages() {
  const mark = "node_modules/.partbook-lock";
  const lock = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
  if (existsSync(mark) && readFileSync(mark, "utf8") === lock) return;
  console.log("Installing the npm packages");
  // On Windows, npm is a script that only a shell can start.
  const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];
  if (!run(...npm, "ci", "--include=dev", "--no-audit", "--no-fund")) stop("npm ci failed.");
  writeFileSync(mark, lock);
}

// LilyPond's own packages for macOS and Windows bring their fonts, and `partbook doctor` names the rest.
const wanted =
  process.platform === "linux" ? needs[process.argv[2] ?? "build"] : { lilypond: forBuilding.lilypond };
installSystemPackages(wanted);
installNpmPackages();
await import("./compile.js");
