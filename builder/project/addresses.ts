/** Where manuals find each other, from the site's root. The names are those of LilyPond's published manuals. */
import type { Edition } from "./Project.js";

export type Named = Pick<Edition, "manual" | "suffix" | "isTestSuite" | "infoName" | "isFront" | "folder">;

export function pagePath({ manual, suffix, isFront, folder = "" }: Named, page = "index"): string {
  return `${isFront ? "" : `${folder}${manual}/`}${page}${suffix}.html`;
}

export function bigPagePath({ manual, suffix, isTestSuite, folder = "" }: Named): string {
  return `${folder}${manual}${isTestSuite ? "" : "-big-page"}${suffix}.html`;
}

export function pdfPath({ manual, suffix, folder = "" }: Named): string {
  return `${folder}${manual}${suffix}.pdf`;
}

export function textPath({ manual, suffix }: Named): string {
  return `${manual}${suffix}.txt`;
}

export function epubPath({ manual, suffix }: Named): string {
  return `${manual}${suffix}.epub`;
}

/** As a reference in Info gives it. */
export function infoFileName({ manual, suffix, infoName = manual }: Named): string {
  return infoName + suffix;
}

export function infoPath(edition: Named): string {
  return `${infoFileName(edition)}.info`;
}
