// epubcheck on the EPUB of each of the corpus's editions, and of the manuals that PARTBOOK_MANUALS names.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { build, corpus, work } from "./corpus.js";
import { furtherManuals } from "./info.js";

/** A warning is a fault too. */
function epubFaults(path) {
  const { status, stdout, stderr } = spawnSync(
    "java",
    ["-Xss16m", "-XX:+UseSerialGC", "-jar", "/usr/share/java/epubcheck.jar", "--failonwarnings", path],
    { encoding: "utf8", maxBuffer: 1 << 28 },
  );
  const said = `${stderr}${stdout}`.split("\n").filter((line) => /^(?:FATAL|ERROR|WARNING)/.test(line));
  return status === 0 || said.length ? said : [`epubcheck fails on ${path}: ${stderr}`];
}

export function checkEpubs() {
  const out = join(work, "epub");
  for (const path of [corpus, ...furtherManuals]) build(path, out, "--format", "epub");
  return readdirSync(out)
    .filter((name) => name.endsWith(".epub"))
    .flatMap((name) => {
      const faults = epubFaults(join(out, name));
      console.log(`${name}: ${faults.length} errors and warnings`);
      return faults;
    });
}
