// PARTBOOK_TREES names checkouts of LilyPond, separated as in PATH. PARTBOOK_SITES may name a folder with
// VERSION/NAME/: sites that other tools or releases made from those trees, whose URLs must all work in ours.
import { existsSync, readFileSync } from "node:fs";
import { basename, delimiter, join, posix } from "node:path";
import { load } from "cheerio/slim";
import { bigPagePath, pagePath, pdfPath } from "../../dist/builder/project/addresses.js";
import { findProject } from "../../dist/builder/project/findProject.js";
import { namesIn } from "../../dist/engine/source/searchPath.js";
import { filesOf, manifestName } from "../../dist/site/output/manifest.js";
import { brokenLinks } from "../../dist/site/publish/checkLinks.js";
import { renderedPages } from "../../dist/site/publish/parts.js";
import { build, shared, work } from "./corpus.js";

const ofFrame = /^(?:main|tocframe|verifier_texinfo|pb_\w+|s?toc-.*|SEC.*)$/;
/** LilyPond's own build has those of nodes and `@anchor` in lower case. The others are of headings, footnotes and indices. */
const ofNode = /^(?!index-|.*_[a-z]{2}_symbol-\d+$)[^A-Z]+$/;

/** Reads each page once: its anchors, those that lead on to another page, and where it redirects. */
function reader(folder) {
  const pages = new Map();
  const read = (path) => {
    const $ = load(readFileSync(join(folder, path), "utf8"));
    const copy = (text) => Buffer.from(text).toString();
    const from = (url) => copy(posix.join(posix.dirname(path), url));
    const moved = [...$(".moved [id]")].map(({ attribs, parent }) => [
      copy(attribs.id),
      from(`${parent.lastChild.attribs.href.split("#")[0]}#${attribs["data-now"] ?? attribs.id}`),
    ]);
    const refresh = $("meta[http-equiv='refresh' i]").attr("content")?.split("url=")[1];
    // LilyPond's redirects name no language, and leave that to the server.
    const suffix = /(?:\.[a-z]{2})?\.html$/.exec(path)[0];
    return {
      ids: new Set([...$("[id], a[name]")].map(({ attribs }) => copy(attribs.id ?? attribs.name))),
      moved: new Map(moved),
      redirect: refresh && from(refresh.replace(/(?:\.[a-z]{2})?\.html/, suffix)),
    };
  };
  return (path) => {
    if (!pages.has(path)) pages.set(path, existsSync(join(folder, path)) ? read(path) : undefined);
    return pages.get(path);
  };
}

/** The page on which a browser ends up, if that has the anchor. */
function follow(pageAt, url, steps = 3) {
  const [path, id] = url.split("#");
  const page = pageAt(path);
  if (!page || (id && !page.ids.has(id))) return undefined;
  const next = page.moved.get(id) ?? page.redirect;
  return next ? steps > 0 && follow(pageAt, next, steps - 1) : path;
}

function splitPages(folder, manuals) {
  return manuals.flatMap((manual) =>
    namesIn(join(folder, manual))
      .filter((name) => name.endsWith(".html"))
      .map((name) => `${manual}/${name}`),
  );
}

function checkSite(folder, manuals, ours) {
  const theirs = reader(folder);
  const pages = splitPages(folder, manuals);
  const anchors = pages.flatMap((page) =>
    [...theirs(page).ids].filter((id) => !ofFrame.test(id)).map((id) => `${page}#${id}`),
  );
  const redirects = pages.filter((page) => theirs(page).redirect);
  const isOurs = existsSync(join(folder, manifestName));
  const required = anchors.filter((url) => isOurs || ofNode.test(url.split("#")[1]));
  const lost = [...pages, ...required].filter((url) => !follow(ours, url));
  const found = anchors.filter((url) => follow(ours, url));
  const astray = redirects.filter((page) => follow(ours, page) !== follow(ours, theirs(page).redirect));
  console.log(
    `  ${basename(folder)}: ${pages.length} pages (${redirects.length} redirects), ${required.length} required anchors; ${lost.length} lost, ${astray.length} astray; ${found.length} of all ${anchors.length} anchors found`,
  );
  return [
    ...(pages.length ? [] : ["has no pages"]),
    ...lost.map((url) => `lacks ${url}`),
    ...astray.map((page) => `${page} does not lead to ${theirs(page).redirect}`),
  ].map((fault) => `${basename(folder)}: ${fault}`);
}

function checkList(path, ours) {
  if (!existsSync(path)) return [];
  const urls = readFileSync(path, "utf8").trim().split("\n");
  const lost = urls.filter((url) => !follow(ours, url));
  console.log(`  ${basename(path)}: ${urls.length} pages; ${lost.length} lost`);
  return lost.map((url) => `lacks ${url}`);
}

/** What pages link to and this build does not make: PDFs, pictures of scores, and a manual that needs a newer engine. */
function notBuilt({ folder, editions }, site) {
  const scores = namesIn(join(folder, "ly-examples")).filter((name) => name.endsWith(".ly"));
  const leftOut = editions.filter((one) => one.generated && !existsSync(join(site, pagePath(one))));
  for (const { manual } of leftOut) console.log(`the engine cannot write the manual "${manual}"`);
  return [
    ...editions.map((edition) => pdfPath(edition)),
    ...scores.flatMap((name) =>
      [".png", "-small.png"].map((end) => `ly-examples/${basename(name, ".ly")}${end}`),
    ),
    ...leftOut.flatMap((edition) => [pagePath(edition), bigPagePath(edition)]),
  ];
}

async function checkTree(tree) {
  const project = await findProject(tree);
  const { preset, editions } = project;
  if (!preset) return [`${tree} is no checkout of LilyPond`];
  const { version } = preset;
  const site = join(work, "releases", version);
  const { diagnostics } = build(tree, site, "--no-music", "--format", "split,big");
  const ours = reader(site);
  const manuals = [...new Set(editions.map(({ manual }) => manual))];
  const { parts } = JSON.parse(readFileSync(join(site, manifestName), "utf8"));
  const pages = renderedPages(parts);
  const files = new Set([...filesOf(parts), ...notBuilt(project, site)]);
  const broken = brokenLinks(pages, files, (page) => readFileSync(join(site, page)));
  const references = diagnostics.filter(({ message }) => message.startsWith("there is no node"));
  console.log(
    `${version}: ${pages.length} pages, ${broken.length} broken links; ${diagnostics.length} warnings, ${references.length} of them references without a target`,
  );
  const sites = process.env.PARTBOOK_SITES && join(process.env.PARTBOOK_SITES, version);
  return [
    ...broken.map(({ page, url }) => `${page}: broken link to ${url}`),
    ...checkList(join(shared, `corpus/lilypond-${version}-pages.txt`), ours),
    ...(sites ? namesIn(sites) : []).flatMap((name) => checkSite(join(sites, name), manuals, ours)),
  ].map((fault) => `${version}: ${fault}`);
}

export async function checkReleases() {
  const trees = process.env.PARTBOOK_TREES?.split(delimiter) ?? [];
  if (trees.length === 0) console.log("Left out: PARTBOOK_TREES names no checkout of LilyPond");
  const faults = [];
  for (const tree of trees) faults.push(...(await checkTree(tree)));
  return faults;
}
