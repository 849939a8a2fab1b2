/** The output formats. Adding one means adding an entry and its writer. */
import { wordsFor } from "../../builder/document/words.js";
import {
  bigPagePath,
  epubPath,
  infoPath,
  type Named,
  pagePath,
  pdfPath,
  textPath,
} from "../../builder/project/addresses.js";
import type { Edition, Medium } from "../../builder/project/Project.js";
import { SetupError } from "../../engine/errors.js";
import type { Writer } from "./Writer.js";

export interface FormatEntry {
  /** What messages call it. */
  name: string;
  /** The text of a link to it. */
  label(language: string): string;
  /** It is built unless the user chooses formats. */
  isDefault: boolean;
  /** Its files are pages in the site's theme, which show the manual's other languages and formats. */
  isWeb: boolean;
  /** How it reads the sources. Formats with the same conditions share a parse where they can. */
  medium: Medium;
  /** By default, every edition has it. */
  suits?(edition: Edition): boolean;
  /** The file that a reader opens, from the site's root. */
  path(edition: Named): string;
  /** Loaded only where the format is made. */
  writer(): Promise<Writer>;
}

const table = {
  split: {
    name: "split HTML",
    label: (language) => wordsFor(language).split,
    isDefault: true,
    isWeb: true,
    medium: { conditions: "html" },
    suits: ({ isTestSuite }) => !isTestSuite,
    path: (edition) => pagePath(edition),
    writer: () => import("./html/split.js"),
  },
  big: {
    name: "big HTML",
    label: (language) => wordsFor(language).big,
    isDefault: true,
    isWeb: true,
    medium: { conditions: "html", isBigPage: true },
    path: bigPagePath,
    writer: () => import("./html/big.js"),
  },
  pdf: {
    name: "PDF",
    label: () => "PDF",
    isDefault: true,
    isWeb: false,
    medium: { conditions: "tex" },
    path: pdfPath,
    writer: () => import("./pdf.js"),
  },
  epub: {
    name: "EPUB",
    label: () => "EPUB",
    isDefault: false,
    isWeb: false,
    medium: { conditions: "html" },
    path: epubPath,
    writer: () => import("./epub.js"),
  },
  info: {
    name: "Info",
    label: () => "Info",
    isDefault: false,
    isWeb: false,
    medium: { conditions: "info" },
    path: infoPath,
    writer: () => import("./info.js"),
  },
  text: {
    name: "plain text",
    label: () => "TXT",
    isDefault: false,
    isWeb: false,
    medium: { conditions: "plaintext", needsNoPictures: true },
    path: textPath,
    writer: () => import("./text.js"),
  },
} satisfies Record<string, FormatEntry>;

export type Format = keyof typeof table;

export const formats: Record<Format, FormatEntry> = table;
export const formatNames = Object.keys(table) as Format[];

/** In the table's order. Throws if one is unknown. */
export function chosenFormats(wanted: readonly Format[] | undefined): Format[] {
  const wrong = wanted?.find((format) => !formatNames.includes(format));
  if (wrong !== undefined)
    throw new SetupError(`there is no format "${wrong}"; there are ${formatNames.join(", ")}`);
  return formatNames.filter((format) => wanted?.includes(format) ?? formats[format].isDefault);
}
