import { relative } from "node:path";
import { wordsFor } from "../../../builder/document/words.js";
import { type Child, h } from "../../../builder/html/element.js";
import { editionOf } from "../../../builder/project/Project.js";
import type { Copy, Tie } from "../../../translations/Copy.js";
import type { Finding } from "../../../translations/compare.js";
import { describeChange } from "../../../translations/describe.js";
import { type Job, jobsOf } from "../../../translations/priority.js";
import type { Section } from "../../../translations/source/Cutter.js";
import { canBeMarked } from "../../../translations/stamps.js";
import type { Checked } from "../../../translations/status.js";
import { groupBy } from "../../../translations/totals.js";
import { sidesOf } from "../../../translations/wordDiff.js";
import type { Build } from "../../context/Build.js";
import { themedPage } from "../../theme/page.js";
import { passagesOf } from "../diffPages.js";
import { jobTable, labelOf, priorityNote, reviewPath, reviewQuery } from "../jobs.js";
import { originalBody, translatedBody } from "./columns.js";
import type { Excerpt, Excerpts } from "./Excerpts.js";

const listTitle = "Sections to review";
const listAddress = reviewPath.replace(/^.*\//, "");
const mostListed = 50;

function reviewPage(build: Build, title: string, main: Child, before?: Child): string {
  return themedPage(build, {
    path: reviewPath,
    title,
    language: "en",
    before,
    main: h("div", { className: "review" }, h("h1", {}, title), main),
  });
}

export function listPage(build: Build, checked: readonly Checked[]): string {
  const languages = [
    ...groupBy(
      checked.map(({ status }) => status),
      ({ language }) => language,
    ),
  ].map(([language, files]) => {
    const jobs = jobsOf(files);
    return [
      h("h2", {}, `${wordsFor(language).name} (${jobs.length.toLocaleString("en")})`),
      jobs.length
        ? jobTable(jobs.slice(0, mostListed), reviewQuery, true)
        : h("p", {}, "No section has changed."),
    ];
  });
  return reviewPage(build, listTitle, [
    h("p", {}, languages.length ? priorityNote : "There are no translations."),
    languages,
  ]);
}

export function messagePage(build: Build, message: string): string {
  return reviewPage(build, "Nothing to review", [
    h("p", {}, message),
    h("p", {}, h("a", { href: listAddress }, listTitle)),
  ]);
}

function quoted(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A section that is done has left the list, and leads to the first that is in it. */
function navigation(jobs: readonly Job[], job: Job | undefined): Child {
  const place = job ? jobs.indexOf(job) : -1;
  const link = (other: Job | undefined, rel: string, word: string): Child =>
    other && h("a", { href: reviewQuery(other), rel }, `${word}: ${labelOf(other.section.name, other.file)}`);
  const count = job ? `${place + 1} of ${jobs.length}` : `${jobs.length} left`;
  return h(
    "nav",
    { className: "review-steps", ariaLabel: listTitle },
    h("a", { href: listAddress }, `${listTitle} (${count})`),
    link(jobs[place - 1], "prev", "Previous"),
    link(jobs[place + 1], "next", "Next"),
  );
}

function stateOf({ status }: Checked, { own, before }: Tie, change: Finding | undefined): string {
  if (own?.places.untranslated) return "It is marked as untranslated.";
  if (change)
    return `${describeChange(change.section, status).replace(/^./, (first) => first.toUpperCase())}.`;
  if (own && (before || status.state === "current")) return "This section is up to date.";
  return `It has not been compared, since ${own ? `its file is ${status.state}` : "it has no translation"}.`;
}

function column(title: string, place: string | undefined, excerpt: Excerpt | undefined, body: Child): Child {
  const heading = h("h2", {}, excerpt ? h("a", { href: excerpt.href }, title) : title);
  return h(
    "section",
    { ariaLabel: title },
    h("header", {}, heading, place && h("code", { className: "place" }, place)),
    body,
  );
}

/** The source of the text is open if it is the only place where the change shows. */
function sourceChanges(change: Finding, isMarked: boolean): Child {
  const sides = sidesOf(change);
  const { prose, music } = passagesOf(sides);
  const part = ([before, after]: [string, string], open: boolean, what: string, passages: Child): Child =>
    before !== after &&
    h("details", { open }, h("summary", {}, `What has changed in the source of the ${what}`), passages);
  return [part(sides.music, true, "music", music), part(sides.prose, !isMarked, "text", prose)];
}

function stampHint(file: string, name: string): Child {
  const words = ["partbook", "translations", "stamp", file, ...(canBeMarked(file) ? ["--node", name] : [])];
  return [
    h("p", {}, "When the translation is right, record that with:"),
    h("pre", { tabIndex: 0 }, h("code", {}, words.map(quoted).join(" "))),
  ];
}

/** `all` are the files whose sections it leads on to. */
export async function sectionPage(
  build: Build,
  excerpts: Excerpts,
  all: readonly Checked[],
  checked: Checked,
  tie: Tie,
): Promise<string> {
  const { project } = build;
  const { status, copy, listing } = checked;
  const { own, before, after, home } = tie;
  const render = async (
    holder: Copy | undefined,
    section: Section | undefined,
    side: "path" | "original",
  ): Promise<Excerpt | undefined> => {
    const language = side === "path" ? status.language : project.sourceLanguage;
    const [edition] =
      holder?.pair.manuals.flatMap((manual) => editionOf(project, manual, language) ?? []) ?? [];
    return (
      holder && edition && section && excerpts.render(build, edition, { ...section, file: holder.pair[side] })
    );
  };
  const [original, translation] = [await render(home, after, "original"), await render(copy, own, "path")];
  const [change, skeleton] = [checked.changed, checked.untranslated].map((list) =>
    list.find((one) => one.tie === tie),
  );
  const jobs = jobsOf(all.map((one) => one.status));
  const job = jobs.find(({ section }) => section === (skeleton ?? change)?.section);
  const name = (after ?? before)?.id ?? "";
  const file = relative(".", copy.pair.path);
  const { body, isMarked } = originalBody(tie, original, project.sourceLanguage, listing.wordings);
  const sides = [
    column("Original", home && `${relative(".", home.pair.original)}:${after?.line}`, original, body),
    column(
      "Translation",
      `${file}:${own?.line ?? job?.section.line ?? 1}`,
      translation,
      translatedBody(tie, translation, status.language),
    ),
  ];
  const main = [
    h("p", { className: "description", role: "status" }, stateOf(checked, tie, change)),
    h("div", { className: "sides" }, sides),
    change && before && after && sourceChanges(change, isMarked),
    job && own && after && stampHint(file, name),
  ];
  return reviewPage(build, labelOf(name, status), main, navigation(jobs, job));
}
