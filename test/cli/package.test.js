import assert from "node:assert/strict";
import { test } from "node:test";
import { checkout, Project } from "../support/project.js";

/** The checkout as it is now, committed or not, without what git ignores. */
const copy = new Project();
const copying = `cd "$0" && git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$1"`;
copy.tool("sh", "-c", copying, checkout, copy.root);
copy.commit();

function assertWorks(source) {
  const project = new Project({ "package.json": { private: true, type: "module" } });
  project.tool("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  for (const word of ["init", "build"]) project.tool(project.path("node_modules/.bin/partbook"), word);
  assert.equal(project.page("out/guide/Scales.html")(".music[data-performances] img").length, 1);
  assert.equal(project.page("out/guide-big-page.html")(".music img").length, 2);
  assert.match(project.tool("pdftotext", "out/guide.pdf", "-"), /Longer music/);
  const exported = project.tool(
    "node",
    "-e",
    'import("partbook").then((all) => console.log(Object.keys(all).join()))',
  );
  assert.equal(exported.trim(), "SetupError,build,remarkMusic,texinfoParse");
}

test("the packed package holds what it needs and no more, and works", () => {
  const [{ filename, files }] = JSON.parse(copy.tool("npm", "pack", "--json", checkout));
  const paths = files.map(({ path }) => path);
  assert.deepEqual(
    paths.filter(
      (path) =>
        !/^dist\/|^(?:package\.json|README\.md)$/.test(path) || /\.test\.js|\.map$|(?<!\.d)\.ts$/.test(path),
    ),
    [],
  );
  assertWorks(copy.path(filename));
});

test("it installs from a git URL, and works", () => assertWorks(`git+file://${copy.root}`));
