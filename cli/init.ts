import { readdirSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import type { Command } from "commander";
import { newFile } from "../engine/source/edit.js";
import { isFile } from "../engine/source/searchPath.js";
import { declare } from "./shared/flags.js";
import { revise } from "./shared/revise.js";

const starter = join(import.meta.dirname, "starter");

export function initCommand(program: Command): void {
  declare(program, "init [dir]", "start a small project that builds", [], ["init", "init my-manual"]).action(
    async (folder = ".") => {
      const files = readdirSync(starter, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => join(entry.parentPath, entry.name))
        // npm leaves a file named .gitignore out of a package.
        .map((from) => ({
          from,
          to: join(folder, relative(starter, from).replace(/^gitignore$/, ".gitignore")),
        }))
        .filter(({ to }) => !(to.endsWith(".gitignore") && isFile(to)));
      const revisions = files.map(({ from, to }) => newFile(resolve(to), readFileSync(from, "utf8")));
      if (!(await revise(resolve(folder), revisions))) {
        process.exitCode = 2;
        return;
      }
      for (const { to } of files) process.stdout.write(`Wrote ${to}\n`);
      process.stdout.write(`Next: ${folder === "." ? "" : `cd ${folder} && `}partbook serve\n`);
    },
  );
}
