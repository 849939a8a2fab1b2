/** Sections to work on, as the dashboard and the review page list them. */
import type { ElementContent } from "hast";
import { h } from "../../builder/html/element.js";
import { describeKind } from "../../translations/describe.js";
import type { Job } from "../../translations/priority.js";
import type { FileStatus } from "../../translations/status.js";
import { sectionLabel } from "../../translations/totals.js";

/** Only `serve` has this page. */
export const reviewPath = ".partbook/review.html";

export const priorityNote =
  "First come the sections in which the fewest new words bring the most text up to date, and those that many references lead to.";

/** Away from its file's entry, a section without a name is known by its file. */
export function labelOf(name: string, file: FileStatus): string {
  return name || `${file.path.replace(/^.*\//, "")} ${sectionLabel(name, file)}`;
}

export function reviewQuery({ file, section }: Pick<Job, "file" | "section">): string {
  return `?${new URLSearchParams({ lang: file.language, file: file.path, node: section.name })}`;
}

/** A served page turns each `data-review` into a link. */
export function jobTable(
  jobs: readonly Job[],
  hrefOf: (job: Job) => string | undefined,
  isServed = false,
): ElementContent {
  const heads = ["Section", "Manual", "Change", "Words to do", "Words in all"];
  const rows = jobs.map((job) => {
    const { file, section } = job;
    const [href, label] = [hrefOf(job), labelOf(section.name, file)];
    return h(
      "tr",
      {},
      h(
        "td",
        { dataReview: isServed ? undefined : reviewQuery(job) },
        href ? h("a", { href }, label) : label,
      ),
      [file.manual, file.skeletons.includes(section) ? "untranslated" : describeKind(section)].map((text) =>
        h("td", {}, text),
      ),
      [section.words, section.totalWords].map((count) =>
        h("td", { className: "count" }, count.toLocaleString("en")),
      ),
    );
  });
  const head = h(
    "tr",
    {},
    heads.map((text, index) => h("th", { scope: "col", className: index > 2 ? "count" : undefined }, text)),
  );
  return h(
    "div",
    { className: ["table", "jobs"], tabIndex: 0 },
    h("table", {}, h("thead", {}, head), h("tbody", {}, rows)),
  );
}
