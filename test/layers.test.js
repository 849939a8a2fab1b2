import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { checkout, filesBelow } from "./support/project.js";

const layers = [
  "cli",
  "book",
  "regtest",
  "check",
  "upkeep",
  "plugins",
  "site",
  "translations",
  "builder",
  "engine",
];
const builderParts = ["project", "texinfo", "markdown", "epub", "html", "pdf", "info", "document"];

const imports = layers.flatMap((layer) =>
  filesBelow(join(checkout, layer))
    .filter((name) => name.endsWith(".ts"))
    .flatMap((name) =>
      [...readFileSync(join(checkout, layer, name), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(
        ([, target]) => [join(layer, name).split("/"), join(layer, name, "..", target).split("/")],
      ),
    ),
);
const shown = (pairs) => pairs.map((pair) => pair.map((steps) => steps.join("/")).join(" imports "));

test("imports only point down the layers", () => {
  assert.ok(imports.length > 500);
  assert.deepEqual(shown(imports.filter(([[from], [to]]) => layers.indexOf(to) < layers.indexOf(from))), []);
});

test("within the builder, readers and writers meet only in the document", () => {
  const across = imports.filter(
    ([from, to]) => from[0] === "builder" && to[0] === "builder" && from[1] !== to[1],
  );
  assert.ok(across.every(([from]) => builderParts.includes(from[1])));
  const isAllowed = ([[, from], [, to]]) =>
    to === "document" ||
    (from === "project" && ["texinfo", "markdown"].includes(to)) ||
    (from === "epub" && to === "html") ||
    (from === "markdown" && to === "texinfo");
  assert.deepEqual(shown(across.filter((pair) => !isAllowed(pair))), []);
});
