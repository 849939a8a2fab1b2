// Node.js takes about a millisecond and a half to load a module, and a build has hundreds, in each of its threads. So
// the two files where a process or thread starts are made to load the same code joined into a few.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { build } from "esbuild";

const starts = ["dist/cli/main.js", "dist/site/plan/thread.js"];
const folder = "dist/bundle";

/** Every build loads these, and they are some eighty small files. All other packages stay where they are. */
const joinedPackages = ["rehype-stringify", "unified", "vfile", "vfile-message"];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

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

function licencesOf(inputs) {
  const homes = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const licenceIn = (home) =>
    join(
      home,
      readdirSync(home).find((name) => /^licen[cs]e/i.test(name)),
    );
  return [...homes]
    .map((home) => `${basename(home)}\n\n${readFileSync(licenceIn(home), "utf8")}`)
    .join("\n\n");
}

export async function bundle() {
  const { metafile } = await build({
    entryPoints: starts,
    entryNames: "[name]",
    outdir: folder,
    bundle: true,
    splitting: true,
    external: Object.keys(dependencies).filter((name) => !joinedPackages.includes(name)),
    metafile: true,
    format: "esm",
    platform: "node",
    plugins: [keepPlaces],
    logLevel: "warning",
  });
  writeFileSync(join(folder, "licences.txt"), licencesOf(Object.keys(metafile.inputs)));
  for (const path of starts)
    writeFileSync(
      path,
      `#!/usr/bin/env node\nimport ${pathFrom(dirname(path), join(folder, basename(path)))};\n`,
    );
}
