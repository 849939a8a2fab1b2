// A checkout, published with --website and served by Apache on the loopback address.
import { spawn, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { load } from "cheerio/slim";
import { filesBelow } from "../support/project.js";
import { command, tree, work } from "./corpus.js";

/** What `Documentation/webserver` and the Contributor's Guide promise: an address, and the file that answers it. */
const promises = (doc) => [
  ["/", "index.html"],
  ["/", "index.de.html", "de"],
  ["/index", "index.html"],
  ["/index.en.html", "index.html", "de"],
  ["/download", "download.fr.html", "fr"],
  ["/website/download.html", "download.html"],
  ["/web/anything", "index.html"],
  ["/music-glossary", "glossary.html"],
  ["/tutorial", "learning.html"],
  ["/bugs", "bug-reports.html"],
  ...["/documentation/", "/stable", "/doc", "/doc/", "/doc/stable"].map((address) => [
    address,
    "manuals.html",
  ]),
  ["/doc/development", "development.html"],
  ["/doc/latest/Documentation/notation/", `${doc}/Documentation/notation/index.html`],
  ["/doc/development/Documentation/usage/index", `${doc}/Documentation/usage/index.it.html`, "it"],
  ["/doc/Documentation/learning/index.html", `${doc}/Documentation/learning/index.html`],
  ["/Documentation/notation.pdf", `${doc}/Documentation/notation.pdf`],
  ["/doc/stable/input/regression/collated-files.html", `${doc}/input/regression/collated-files.html`],
  [
    "/doc/latest/input/regression/musicxml/collated-files",
    `${doc}/input/regression/musicxml/collated-files.html`,
  ],
  ...["robots.txt", "favicon.ico", "tweets.xml"].map((name) => [`/${name}`, name]),
];

async function startApache(folder) {
  const probe = createServer();
  await new Promise((done) => probe.listen(0, "127.0.0.1", done));
  const address = `127.0.0.1:${probe.address().port}`;
  await new Promise((done) => probe.close(done));
  const modules = ["mpm_event", "authz_core", "mime", "dir", "negotiation", "alias", "rewrite"];
  const settings = [
    ...modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`),
    `Listen ${address}\nServerName ${address}\nUser nobody\nGroup nogroup\nTypesConfig /etc/mime.types`,
    // Reading the pages takes minutes, and the connection must outlast that.
    "KeepAliveTimeout 3600\nMaxKeepAliveRequests 0",
    `PidFile "${work}/apache.pid"\nErrorLog "${work}/apache.log"\nDocumentRoot "${folder}"`,
    `<Directory "${folder}">\nAllowOverride All\n</Directory>\n`,
  ];
  writeFileSync(join(work, "apache.conf"), settings.join("\n"));
  const server = spawn("/usr/sbin/apache2", ["-f", join(work, "apache.conf"), "-DFOREGROUND"], {
    stdio: "inherit",
  });
  await sleep(2000);
  return { server, site: `http://${address}` };
}

/** Follows redirects, but only on this server. */
async function get(url, { language = "en", method = "GET" } = {}, steps = 8) {
  const response = await fetch(url, { method, redirect: "manual", headers: { "accept-language": language } });
  const body = Buffer.from(await response.arrayBuffer());
  const next = response.headers.has("location") && new URL(response.headers.get("location"), url);
  return next && next.origin === new URL(url).origin && steps > 0
    ? get(next.href, { language, method }, steps - 1)
    : { status: response.status, body };
}

/** Asks the server for every address on this site that a page names, and looks for its anchor. */
async function brokenLinks(site, folder) {
  const pages = filesBelow(folder).filter((name) => name.endsWith(".html"));
  const [anchors, links] = [new Map(), new Map()];
  for (const page of pages) {
    const ids = new Set();
    for (const { attribs } of load(readFileSync(join(folder, page), "utf8"))("[id], [name], [href], [src]")) {
      for (const id of [attribs.id, attribs.name].filter(Boolean)) ids.add(Buffer.from(id).toString());
      const url = URL.parse(attribs.href ?? attribs.src ?? "about:", `${site}/${page}`);
      if (url?.origin === site && !links.has(url.href)) links.set(url.href, page);
    }
    anchors.set(`/${page}`, ids);
  }
  const statuses = new Map();
  const broken = [];
  for (const [link, page] of links) {
    const { pathname, hash } = new URL(link);
    if (!statuses.has(pathname))
      statuses.set(pathname, (await get(site + pathname, { method: "HEAD" })).status);
    const ids = hash && anchors.get(decodeURIComponent(pathname));
    if (statuses.get(pathname) !== 200 || (ids && !ids.has(decodeURIComponent(hash.slice(1)))))
      broken.push(`${page} links to ${pathname}${hash}`);
  }
  console.log(`${pages.length} pages name ${statuses.size} addresses; ${broken.length} links are broken`);
  return broken;
}

export async function checkWebsite() {
  if (!existsSync(join(tree, "Documentation/webserver")))
    return ["the website needs a whole checkout of LilyPond, which PARTBOOK_TREE names"];
  const folder = join(work, "www");
  const words = [command, "publish", tree, "--website", "--to", folder, "--out", join(work, "website")];
  mkdirSync(work, { recursive: true });
  const log = join(work, "website.log");
  const { status } = spawnSync(process.execPath, words, { stdio: ["ignore", "inherit", openSync(log, "w")] });
  if (status !== 0) return [`nothing was published; ${log} says why`];
  return checkServed(folder);
}

async function checkServed(folder) {
  const series = /MAJOR_VERSION=(\d+)\s+MINOR_VERSION=(\d+)/.exec(
    readFileSync(join(tree, "VERSION"), "utf8"),
  );
  const all = promises(`doc/v${series[1]}.${series[2]}`);
  const { server, site } = await startApache(folder);
  try {
    const faults = [];
    for (const [address, file, language] of all) {
      const { status: answer, body } = await get(site + address, { language });
      if (!body.equals(readFileSync(join(folder, file))))
        faults.push(`${address} gives ${answer}, and not ${file}`);
    }
    console.log(`${all.length - faults.length} of ${all.length} promised addresses answer with their page`);
    return [...faults, ...(await brokenLinks(site, folder))];
  } finally {
    server.kill();
  }
}
