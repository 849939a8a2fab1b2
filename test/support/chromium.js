// Debian's Chromium, and a plain file server on the loopback address.
import { existsSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { chromium } from "playwright-core";
import { findProgram } from "../../dist/engine/programs.js";

const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
const closers = [];
let launching;

/** Ends the browser and the servers. */
export async function closeAll() {
  launching = undefined;
  await Promise.all(closers.splice(0).map((close) => close()));
}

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

/** A page of its own. `page.faults` collects script errors, and requests for other hosts, which are not sent. */
export async function openPage(url, options = {}) {
  if (!launching) {
    launching = chromium.launch({ executablePath: findProgram("chromium") ?? "chromium is not installed" });
    const launched = launching;
    closers.push(async () => (await launched).close());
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
