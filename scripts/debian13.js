// Runs the engine's tests on Debian 13's LilyPond, whose Pango has threads. It needs root, as CI has.
// Usage: node scripts/debian13.js [prepare]
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const checkout = join(import.meta.dirname, "..");
const packages = [
  "lilypond",
  "ghostscript",
  "fontconfig",
  "fonts-dejavu-core",
  "fonts-noto-cjk",
  "bubblewrap",
];
const root = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "partbook-debian13");

/** The one that this machine takes Debian's packages from. */
function mirror() {
  const format = ["indextargets", "--format", "$(REPO_URI)", "Origin: Debian", "Label: Debian"];
  const known = () => execFileSync("apt-get", format, { encoding: "utf8" }).split("\n")[0];
  if (!known()) execFileSync("apt-get", ["update"], { stdio: "inherit" });
  if (!known()) throw new Error("apt's sources name no mirror of Debian");
  return known();
}

function prepare() {
  const unfinished = `${root}.new`;
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(unfinished, { recursive: true });
  // A mirror that is a snapshot needs the same leave here as on this machine.
  const dates = execFileSync("apt-config", ["dump", "Acquire::Check-Valid-Until", "Acquire::Check-Date"], {
    encoding: "utf8",
  });
  const options = dates
    .split("\n")
    .filter(Boolean)
    .map((line) => `--aptopt=${line}`);
  const lean = ["man", "doc", "locale"].map((name) => `--dpkgopt=path-exclude=/usr/share/${name}/*`);
  const words = ["--quiet", "--variant=essential", `--include=${packages}`, ...options, ...lean];
  execFileSync("mmdebstrap", [...words, "trixie", unfinished, mirror()], { stdio: "inherit" });
  renameSync(unfinished, root);
}

function runTests() {
  const tests = readdirSync(join(checkout, "test/engine")).map((name) => `test/engine/${name}`);
  const places = [
    ...["--bind", root, "/", "--bind", "/proc", "/proc", "--dev", "/dev", "--tmpfs", "/tmp"],
    ...["--ro-bind", process.execPath, "/usr/local/bin/node", "--ro-bind", checkout, "/partbook"],
    ...["--chdir", "/partbook", "--die-with-parent", "--clearenv"],
    ...["--setenv", "PATH", "/usr/local/bin:/usr/bin", "--setenv", "HOME", "/root"],
  ];
  const node = ["node", "--test", "--test-concurrency=2", "--test-reporter=spec"];
  return spawnSync("bwrap", [...places, ...node, ...tests], { stdio: "inherit" }).status ?? 1;
}

if (/^VERSION_CODENAME=trixie$/m.test(readFileSync("/etc/os-release", "utf8"))) {
  console.log("This is Debian 13, so `npm test` covers it.");
} else {
  if (!existsSync(root)) prepare();
  if (process.argv[2] !== "prepare") process.exitCode = runTests();
}
