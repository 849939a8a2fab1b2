// What tests do with pages. The browser ends with the test file.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { after } from "node:test";
import { closeAll } from "./chromium.js";

export { openPage, serveFolder } from "./chromium.js";

after(closeAll);

export async function assertAccessible(page) {
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve("axe-core/axe.min.js") });
  const { violations, passes } = await page.evaluate(() => window.axe.run());
  assert.ok(passes.length > 5);
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${page.url()}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    [],
  );
}

export async function assertValid(path) {
  const { HtmlValidate } = await import("html-validate");
  const { results } = await new HtmlValidate({
    root: true,
    extends: ["html-validate:standard"],
  }).validateFile(path);
  assert.deepEqual(
    results.flatMap(({ messages }) =>
      messages.map(({ message, selector }) => `${path}: ${selector}: ${message}`),
    ),
    [],
  );
}
