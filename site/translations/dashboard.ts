import type { ElementContent } from "hast";
import { languageTag, wordsFor } from "../../builder/document/words.js";
import { type Child, h } from "../../builder/html/element.js";
import { encodePath } from "../../builder/project/Project.js";
import { describeChange, describeDrift, describeFile } from "../../translations/describe.js";
import { type Job, jobsOf, worthOfFile } from "../../translations/priority.js";
import { states } from "../../translations/states.js";
import type { FileStatus } from "../../translations/status.js";
import { groupBy, sectionLabel, totalsOf } from "../../translations/totals.js";
import { Draft } from "../plan/Draft.js";
import type { Commission, Made } from "../plan/PartRecords.js";
import type { Task } from "../plan/tasks.js";
import { dashboardPath, dashboardTitle } from "../theme/landing.js";
import { themedPage } from "../theme/page.js";
import { diffPath, groupId, sectionId } from "./diffPages.js";
import { jobTable, priorityNote, reviewQuery } from "./jobs.js";

const mostFirst = 10;
/** With more languages, their lists start closed. */
const mostOpen = 2;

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

function diffOf({ file, section }: Job): string | undefined {
  const index = file.sections.indexOf(section);
  return index < 0 ? undefined : `${encodePath(diffPath(file))}#${sectionId(file, index)}`;
}

function fileItem(file: FileStatus): ElementContent {
  const sections = jobsOf([file]).map((job) => {
    const [href, label] = [diffOf(job), sectionLabel(job.section.name, file)];
    const description = describeChange(job.section, file);
    return h(
      "li",
      { dataReview: reviewQuery(job) },
      href
        ? [h("a", { href }, label), ` ${description}`]
        : `${label} ${description.replace("added", "untranslated")}`,
    );
  });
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

function byWorth<Item>(items: Iterable<Item>, worthOf: (item: Item) => number): Item[] {
  const worths = new Map([...items].map((item) => [item, worthOf(item)]));
  return [...worths].sort(([, a], [, b]) => b - a).map(([item]) => item);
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
    h(
      "ul",
      { id: groupId(first) },
      byWorth(
        files.toSorted((a, b) => order(a) - order(b)),
        worthOfFile,
      ).map(fileItem),
    ),
  );
}

function firstJobs(languages: readonly [string, FileStatus[]][]): Child {
  const lists = languages.flatMap(([language, files]) => {
    const jobs = jobsOf(files).filter(({ worth }) => worth > 0);
    const summary = h("summary", {}, languageName(language));
    return jobs.length
      ? h(
          "details",
          { open: languages.length <= mostOpen },
          summary,
          jobTable(jobs.slice(0, mostFirst), diffOf),
        )
      : [];
  });
  return lists.length > 0 && [h("h2", {}, "Start here"), h("p", {}, priorityNote), lists];
}

function languagePart([language, files]: [string, FileStatus[]]): Child {
  const manuals = groupBy(files, ({ manual }) => manual).values();
  return [
    h("h2", {}, languageName(language)),
    byWorth(manuals, (own) => Math.max(...own.map(worthOfFile))).map(manualDetails),
  ];
}

/** The overview with every file and section. */
export function writeDashboard(
  { all, commission }: { all: FileStatus[]; commission: Commission },
  task: Task,
): Made {
  const draft = new Draft(task, commission);
  const languages = [...groupBy(all, ({ language }) => language)];
  const main = [
    h("h1", {}, dashboardTitle),
    firstJobs(languages),
    h("h2", {}, "Progress"),
    h(
      "p",
      {},
      "A bar shows the share of the original’s words whose translation is current. Follow it to the files, their sections and what changed.",
    ),
    overview(all),
    languages.map(languagePart),
  ];
  draft.write(
    dashboardPath,
    themedPage(draft.build, { path: dashboardPath, title: dashboardTitle, language: "en", main }),
  );
  return draft.made;
}
