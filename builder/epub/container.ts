/** The package document, and the archive around a book's files. */

import { strToU8, type Zippable, zipSync } from "fflate";
import { x } from "xastscript";
import { digest } from "../../engine/cache/files.js";
import { languageAttributes } from "../document/writingDirection.js";
import type { Item } from "./State.js";
import { forbiddenInXml, xmlFile } from "./xhtml.js";

export interface Metadata {
  /** What the identifier is made from, so that it is the same for each revision. */
  identity: string;
  title: string;
  language: string;
  authors: string[];
  description?: string;
  modified: Date;
}

const folder = "EPUB";
export const pageType = "application/xhtml+xml";

/** Version 8 is for identifiers made by a method of one's own. */
function uuidOf(identity: string): string {
  return digest(identity).replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}

/** Pages are read in the order in which they are given. */
function packageDocument(
  { identity, title, language, authors, description, modified }: Metadata,
  items: readonly Item[],
): string {
  const direction = languageAttributes(language).dir;
  const field = (name: string, value: string): ReturnType<typeof x> =>
    x(`dc:${name}`, value.replace(forbiddenInXml, "\ufffd"));
  return xmlFile(
    x(
      "package",
      {
        xmlns: "http://www.idpf.org/2007/opf",
        version: "3.0",
        "unique-identifier": "id",
        "xml:lang": language,
        dir: direction,
      },
      x(
        "metadata",
        { "xmlns:dc": "http://purl.org/dc/elements/1.1/" },
        x("dc:identifier", { id: "id" }, `urn:uuid:${uuidOf(identity)}`),
        field("title", title),
        field("language", language),
        authors.map((author) => field("creator", author)),
        description?.trim() ? field("description", description) : undefined,
        x("meta", { property: "dcterms:modified" }, modified.toISOString().replace(/\.\d+/, "")),
      ),
      x(
        "manifest",
        items.map(({ path, type, properties }, index) =>
          x("item", {
            id: `i${index}`,
            href: path,
            "media-type": type,
            properties: properties?.join(" ") || undefined,
          }),
        ),
      ),
      x(
        "spine",
        { "page-progression-direction": direction },
        items.flatMap(({ type }, index) => (type === pageType ? x("itemref", { idref: `i${index}` }) : [])),
      ),
    ),
  );
}

export function packed(metadata: Metadata, items: readonly Item[]): Uint8Array {
  const packagePath = `${folder}/package.opf`;
  const container = x(
    "container",
    { xmlns: "urn:oasis:names:tc:opendocument:xmlns:container", version: "1.0" },
    x(
      "rootfiles",
      {},
      x("rootfile", { "full-path": packagePath, "media-type": "application/oebps-package+xml" }),
    ),
  );
  const files: Zippable = {
    // The type is known by the archive's first bytes, so this comes first and is not compressed.
    mimetype: [strToU8("application/epub+zip"), { level: 0 }],
    "META-INF/container.xml": strToU8(xmlFile(container)),
    [packagePath]: strToU8(packageDocument(metadata, items)),
  };
  for (const { path, type, content } of items)
    files[`${folder}/${path}`] = [
      typeof content === "string" ? strToU8(content) : content,
      { level: /png|jpeg|gif/.test(type) ? 0 : 6 },
    ];
  // An archive has its dates in local time, so a local one gives the same bytes in every time zone.
  return zipSync(files, { mtime: new Date(2000, 0, 1, 12) });
}
