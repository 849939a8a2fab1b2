import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { Command } from "commander";
import { SetupError } from "../engine/errors.js";
import { isFile } from "../engine/source/searchPath.js";
import { declare } from "./shared/flags.js";

const starter = join(import.meta.dirname, "starter");

export function initCommand(program: Command): void {
  declare(program, "init [dir]", "start a small project that builds", [], ["init", "init my-manual"]).action(
    (folder = ".") => {
      const files = readdirSync(starter, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => join(entry.parentPath, entry.name))
        // npm leaves a file named .gitignore out of a package.
        .map((from) => ({
          from,
          to: join(folder, relative(starter, from).replace(/^gitignore$/, ".gitignore")),
        }))
        .filter(({ to }) => !(to.endsWith(".gitignore") && isFile(to)));
      const taken = files.find(({ to }) => isFile(to));
      if (taken) throw new SetupError(`${taken.to} exists already, so nothing was written`);
      for (const { from, to } of files) {
        mkdirSync(dirname(to), { recursive: true });
        writeFileSync(to, readFileSync(from), { flag: "wx" });
        process.stdout.write(`Wrote ${to}\n`);
      }
      process.stdout.write(`Next: ${folder === "." ? "" : `cd ${folder} && `}partbook serve\n`);
    },
  );
}
