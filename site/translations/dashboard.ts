import type { ElementContent } from "hast";
import { expandName } from "../../builder/document/urlScheme.js";
import { languageTag, wordsFor } from "../../builder/document/words.js";
import { type Child, h } from "../../builder/html/element.js";
import { encodePath } from "../../builder/project/Project.js";
import { describeChange, describeDrift, describeFile } from "../../translations/describe.js";
import { type Checked, type FileStatus, states } from "../../translations/status.js";
import { groupBy, sectionLabel, totalsOf } from "../../translations/totals.js";
import { diffSections, type Piece } from "../../translations/wordDiff.js";
import type { Draft } from "../plan/Draft.js";
import { dashboardPath } from "../theme/landing.js";
import { themedPage } from "../theme/page.js";

interface Language {
  key: string;
  files: FileStatus[];
  checked(): Promise<Checked[]>;
}

const mostCommits = 12;

function groupId({ language, manual }: FileStatus): string {
  return `${language}-${manual.replace(/[^\p{L}\p{N}-]/gu, "")}`;
}

function diffPath(file: FileStatus): string {
  return `translation-diffs/${groupId(file)}.html`;
}

function sectionId(file: FileStatus, index: number): string {
  return `${expandName(file.path)}-${index}`;
}

function languageName(language: string): ElementContent {
  return h("span", { lang: languageTag(language) }, wordsFor(language).name);
}

function bar(files: readonly FileStatus[], label: string): Child {
  const percent = Math.floor(totalsOf(files).progress * 100);
  return [h("progress", { max: 100, value: percent, ariaLabel: label }), ` ${percent}%`];
}

function overview(all: readonly FileStatus[]): ElementContent {
  const languages = [...groupBy(all, ({ language }) => language)];
  const row = (
    name: string,
    pick: (files: FileStatus[]) => FileStatus[],
    isLinked: boolean,
  ): ElementContent => {
    const cells = languages.map(([language, files]) => {
      const [first] = pick(files);
      const content = bar(pick(files), `${name}, ${wordsFor(language).name}`);
      return h("td", {}, first && (isLinked ? h("a", { href: `#${groupId(first)}` }, content) : content));
    });
    return h("tr", {}, h("th", { scope: "row" }, name), cells);
  };
  const rows = [...groupBy(all, ({ manual }) => manual).keys()].map((manual) =>
    row(manual, (files) => files.filter((file) => file.manual === manual), true),
  );
  const head = h(
    "tr",
    {},
    h("th", { scope: "col" }, "Manual"),
    languages.map(([language]) => h("th", { scope: "col" }, languageName(language))),
  );
  return h(
    "div",
    { className: ["table", "overview"], tabIndex: 0 },
    h(
      "table",
      {},
      h("thead", {}, head),
      h("tbody", {}, rows),
      h(
        "tfoot",
        {},
        row("All", (files) => files, false),
      ),
    ),
  );
}

function fileItem(file: FileStatus): ElementContent {
  const sections = file.sections.map((section, index) =>
    h(
      "li",
      {},
      h(
        "a",
        { href: `${encodePath(diffPath(file))}#${sectionId(file, index)}` },
        sectionLabel(section.name, file),
      ),
      ` ${describeChange(section)}`,
    ),
  );
  const details = [...sections, ...file.drift.map((drift) => h("li", {}, describeDrift(drift)))];
  return h(
    "li",
    {},
    h("span", { className: ["state", file.state] }, file.state),
    " ",
    h("code", {}, file.path),
    ` ${describeFile(file)}`,
    details.length > 0 && h("ul", {}, details),
  );
}

function manualDetails(files: readonly FileStatus[]): ElementContent {
  const [first] = files as [FileStatus];
  const totals = totalsOf(files);
  const counts = states
    .filter((state) => totals.files[state])
    .map((state) => `${totals.files[state]} ${state}`);
  const order = (file: FileStatus): number =>
    (states.indexOf(file.state) + states.length - 1) % states.length;
  const summary = h(
    "summary",
    {},
    h("strong", {}, first.manual),
    ` ${counts.join(", ")}; ${totals.words.toLocaleString("en")} words to translate`,
  );
  // A link to something within a closed element opens it.
  return h(
    "details",
    { className: "files" },
    summary,
    h("ul", { id: groupId(first) }, files.toSorted((a, b) => order(a) - order(b)).map(fileItem)),
  );
}

function passage(pieces: readonly Piece[], className: string): ElementContent {
  const tags = { same: "span", removed: "del", added: "ins" };
  return h(
    "p",
    { className: ["passage", className] },
    pieces.map(({ kind, text }) => [h(tags[kind], {}, text), " "]),
  );
}

function fileDiff(checked: Checked): Child {
  const { status } = checked;
  const commits = status.commits
    .slice(0, mostCommits)
    .map(({ hash, date, subject }) => h("li", {}, h("code", {}, hash.slice(0, 10)), ` ${date} ${subject}`));
  const more =
    status.commits.length > mostCommits &&
    h("li", {}, `and ${status.commits.length - mostCommits} earlier ones`);
  return [
    h("h2", {}, h("code", {}, status.path)),
    commits.length > 0 &&
      h("details", {}, h("summary", {}, "Commits responsible"), h("ul", {}, commits, more)),
    diffSections(checked).map(({ section, prose, music }, index) => [
      h("h3", { id: sectionId(status, index) }, sectionLabel(section.name, status)),
      h("p", { className: "description" }, describeChange(section)),
      prose.map((pieces) => passage(pieces, "prose")),
      music.map((pieces) => passage(pieces, "notes")),
    ]),
  ];
}

/** The overview with every file and section, and a page of diffs for each language and manual. */
export async function writeDashboard(draft: Draft, languages: readonly Language[]): Promise<void> {
  const all = languages.flatMap(({ files }) => files);
  const title = "State of the translations";
  const main = [
    h("h1", {}, title),
    h(
      "p",
      {},
      "A bar shows the share of the original’s words whose translation is current. Follow it to the files, their sections and what changed.",
    ),
    overview(all),
    [...groupBy(all, ({ language }) => language)].map(([language, files]) => [
      h("h2", {}, languageName(language)),
      [...groupBy(files, ({ manual }) => manual).values()].map(manualDetails),
    ]),
  ];
  draft.write(dashboardPath, themedPage(draft.build, { path: dashboardPath, title, language: "en", main }));
  for (const { key, checked } of languages) {
    if (draft.keepAll(key)) continue;
    const outdated = (await checked()).filter(({ status }) => status.state === "outdated");
    for (const files of groupBy(outdated, ({ status }) => status.manual).values()) {
      const [{ status }] = files as [Checked];
      const heading = `What changed in the original of ${status.manual} (${status.language})`;
      const back = h(
        "nav",
        { className: "breadcrumbs", ariaLabel: "Up" },
        h("a", { href: `../${dashboardPath}#${groupId(status)}` }, title),
      );
      draft.write(
        diffPath(status),
        themedPage(draft.build, {
          path: diffPath(status),
          title: heading,
          language: "en",
          before: back,
          main: [h("h1", {}, heading), files.map(fileDiff)],
        }),
        key,
      );
      await draft.build.pause();
    }
  }
}
