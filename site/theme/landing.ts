import { languageTag, wordsFor } from "../../builder/document/words.js";
import { h } from "../../builder/html/element.js";
import { encodePath } from "../../builder/project/Project.js";
import type { Build } from "../context/Build.js";
import { formatNames, formats } from "../formats/table.js";
import type { Publication } from "../output/manifest.js";
import { siteTitle, themedPage } from "./page.js";

export const dashboardPath = "translations.html";
export const dashboardTitle = "State of the translations";

/** Every manual with its languages and formats. `publications` are in the order to show. */
export function landingPage(
  build: Build,
  publications: readonly Publication[],
  hasDashboard: boolean,
): string {
  const { sourceLanguage } = build.project;
  const hrefOf = (one: Publication): string => encodePath(formats[one.format].path(one));
  const cards = [...new Set(publications.map(({ manual }) => manual))].map((manual) => {
    const own = publications.filter((one) => one.manual === manual);
    const editions = [...new Set(own.map(({ suffix }) => suffix))].map((suffix) =>
      formatNames.flatMap((format) => own.filter((one) => one.suffix === suffix && one.format === format)),
    );
    const rows = editions.map((edition) => {
      const { language } = edition[0] as Publication;
      return h(
        "div",
        { lang: languageTag(language) },
        h("dt", {}, wordsFor(language).name),
        h(
          "dd",
          {},
          edition.map((one) => [h("a", { href: hrefOf(one) }, formats[one.format].label(language)), " "]),
        ),
      );
    });
    const first = editions[0]?.[0] as Publication;
    return h(
      "li",
      {},
      h("h2", { lang: languageTag(first.language) }, h("a", { href: hrefOf(first) }, first.title)),
      h("dl", {}, rows),
    );
  });
  const title = siteTitle(build, sourceLanguage);
  const dashboard = hasDashboard && h("p", { lang: "en" }, h("a", { href: dashboardPath }, dashboardTitle));
  return themedPage(build, {
    path: "index.html",
    title,
    language: sourceLanguage,
    main: [h("h1", {}, title), h("ul", { className: "shelf" }, cards), dashboard],
  });
}
