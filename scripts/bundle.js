// Node.js takes about a millisecond and a half to load a module, and a build has hundreds, in each of its threads. So
// the two files where a process or thread starts are made to load the same code joined into a few.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { build } from "esbuild";

const starts = ["dist/cli/main.js", "dist/site/plan/thread.js"];
const folder = "dist/bundle";

const pathFrom = (from, to) => JSON.stringify(relative(from, to).replaceAll("\\", "/"));

/** A module finds its templates and Scheme files from its own place, so it must go on believing that it is there. */
const keepPlaces = {
  name: "keep places",
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8")
        .replaceAll("import.meta.url", `new URL(${pathFrom(folder, path)}, import.meta.url).href`)
        .replaceAll(
          "import.meta.dirname",
          `(import.meta.dirname + "/" + ${pathFrom(folder, dirname(path))})`,
        ),
    })),
};

export async function bundle() {
  await build({
    entryPoints: starts,
    entryNames: "[name]",
    outdir: folder,
    bundle: true,
    splitting: true,
    packages: "external",
    format: "esm",
    platform: "node",
    plugins: [keepPlaces],
    logLevel: "warning",
  });
  for (const path of starts)
    writeFileSync(
      path,
      `#!/usr/bin/env node\nimport ${pathFrom(dirname(path), join(folder, basename(path)))};\n`,
    );
}
