// Debian's Chromium, and a plain file server on the loopback address.
import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname, join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { findProgram } from "../../dist/engine/programs.js";

const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
const closers = [];
after(() => Promise.all(closers.map((close) => close())));

export async function serveFolder(folder) {
  const server = createServer((request, response) => {
    const path = join(folder, decodeURIComponent(new URL(request.url, "http://localhost").pathname));
    if (!existsSync(path) || !statSync(path).isFile()) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": types[extname(path)] ?? "text/plain" }).end(readFileSync(path));
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  closers.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

let launching;

/** A page of its own. `page.faults` collects script errors, and requests for other hosts, which are not sent. */
export async function openPage(url, options = {}) {
  if (!launching) {
    launching = chromium.launch({ executablePath: findProgram("chromium") ?? "chromium is not installed" });
    closers.push(async () => (await launching).close());
  }
  const page = await (await (await launching).newContext(options)).newPage();
  page.setDefaultTimeout(90_000);
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  await page.route(
    ({ protocol, hostname }) => protocol.startsWith("http") && hostname !== "127.0.0.1",
    (route) => {
      page.faults.push(`asked for ${route.request().url()}`);
      return route.abort();
    },
  );
  await page.goto(url);
  return page;
}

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
