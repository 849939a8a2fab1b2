/** Where manuals find each other, from the site's root. The names are those of LilyPond's published manuals. */
import type { Edition } from "./Project.js";

export type Named = Pick<Edition, "manual" | "suffix" | "isTestSuite">;

export function pagePath({ manual, suffix }: Named, page = "index"): string {
  return `${manual}/${page}${suffix}.html`;
}

export function bigPagePath({ manual, suffix, isTestSuite }: Named): string {
  return `${manual}${isTestSuite ? "" : "-big-page"}${suffix}.html`;
}

export function pdfPath({ manual, suffix }: Named): string {
  return `${manual}${suffix}.pdf`;
}
