// What texi2any makes of many inputs. Its start costs ten times what a small input does, so it gets them in batches.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";

const flags = ["--html", "--no-split", "--force", "--no-warn", "--error-limit=100000", "-c", "HEADERS=0"];
const batchSize = 100;
/** No file has this name, so the complaint about it parts one input's errors from the next one's. */
const divider = "next-input";

/** Writes `NAME.html` into `out` for each input that texi2any takes without an error, and returns those names. */
export function convertAll(program, names, folder, out) {
  mkdirSync(out, { recursive: true });
  const run = (...words) => spawnSync(program, [...flags, ...words], { cwd: folder, encoding: "utf8" });
  const valid = new Set();
  // With @setfilename, an input chooses its output's name.
  const alone = new Set(
    names.filter((name) => readFileSync(join(folder, `${name}.texi`)).includes("@setfilename")),
  );
  const together = names.filter((name) => !alone.has(name));
  for (let from = 0; from < together.length; from += batchSize) {
    const batch = together.slice(from, from + batchSize);
    const { stderr } = run(...batch.flatMap((name) => [`${name}.texi`, divider]));
    const errors = stderr.split(new RegExp(`^.*${divider}.*\n`, "m")).slice(0, -1);
    for (const [index, name] of batch.entries()) {
      if (errors[index]) continue;
      const page = join(folder, `${name}.html`);
      if (errors[index] === undefined || !existsSync(page)) alone.add(name);
      else {
        renameSync(page, join(out, `${name}.html`));
        valid.add(name);
      }
    }
  }
  for (const name of alone) {
    const { status, stderr } = run("-o", join(out, `${name}.html`), `${name}.texi`);
    if (status === 0 && !stderr) valid.add(name);
  }
  return names.filter((name) => valid.has(name));
}
