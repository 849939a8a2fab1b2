/** What a file's front matter says, in the words of pandoc and the usual site generators. */
import { type Report, startOf } from "../document/diagnostics.js";
import type { Place } from "../document/tree.js";
import type { SourceFile } from "../texinfo/options.js";
import type { Facts } from "./Book.js";
import { type Data, readData } from "./Data.js";
import { frontMatterOf } from "./frontMatter.js";

export interface Metadata extends Facts {
  /** What the contents call the file. */
  label?: string;
  /** Files with a lower one come first. */
  weight?: number;
  abstract?: string;
  /** Where it says that it is not to be published. */
  draft?: Place;
}

export function languageOf(data: Data, report: Report): string | undefined {
  const { text, place } = data;
  if (text === undefined || /^[a-z]{2,3}(?:[-_][a-z\d]{2,8})*$/i.test(text)) return text;
  return void report(
    "warning",
    place,
    `ignoring the language "${text}": expected a code such as en or pt-BR`,
  );
}

export function factsOf(data: Data, report: Report): Facts {
  const textAt = (...keys: string[]): string | undefined => {
    const { text, isSet, place } = data.get(...keys);
    if (isSet && text === undefined)
      report("warning", place, `ignoring this ${keys[0]}, which is no plain text`);
    return text;
  };
  const authors = data
    .get("author", "authors")
    .items.flatMap((one) => one.text ?? one.get("name").text ?? one.get("name").get("literal").text ?? []);
  return {
    title: textAt("title"),
    subtitle: textAt("subtitle"),
    authors: authors.length ? authors : undefined,
    date: textAt("date")?.replace(/^(\d{4}-\d\d-\d\d)[T ].*/, "$1"),
    language: languageOf(data.get("lang", "language", "languageCode"), report),
    description: data.get("description").text,
  };
}

/** pandoc's older form: lines of title, authors and date, each after a percent sign. */
function titleBlockOf(text: string): { metadata: Metadata; end: number } {
  const [block = ""] = /^(?:%(?: .*)?\n){1,3}(?=\n|$)/.exec(text) ?? [];
  const [title, authors, date] = block.split("\n").map((line) => line.slice(1).trim() || undefined);
  return { metadata: { title, authors: authors?.split(/ *; */), date }, end: block.length };
}

/** `end` is where the text after it starts. */
export function readMetadata(
  { path, text }: SourceFile,
  report: Report,
): { metadata: Metadata; end: number } {
  const { end, strayLine } = frontMatterOf(text);
  if (strayLine)
    report(
      "warning",
      startOf(path),
      `this opens like front matter, but line ${strayLine} neither belongs to that nor closes it, so all of it is read as text`,
    );
  if (end === 0) return titleBlockOf(text);
  const lines = text.slice(0, end).trimEnd().split("\n").slice(0, -1);
  const opening = lines.findIndex((line) => /(?:^|-->)(?:---|\+\+\+)\s*$/.test(line));
  const body = lines.map((line, index) => (index > opening ? line : "")).join("\n");
  const data = readData(
    { path, text: body },
    report,
    "warning",
    lines[opening]?.includes("+++") ? "TOML" : "YAML",
  );
  const [sidebar, draft, published] = [data.get("sidebar"), data.get("draft"), data.get("published")];
  const weight = Number(
    data.get("weight", "nav_order", "sidebar_position", "order").text ?? sidebar.get("order").text,
  );
  const metadata: Metadata = {
    ...factsOf(data, report),
    label: data.get("linkTitle", "sidebar_label").text ?? sidebar.get("label").text,
    weight: Number.isFinite(weight) ? weight : undefined,
    abstract: data.get("abstract").text,
    draft: draft.isTrue ? draft.place : published.text === "false" ? published.place : undefined,
  };
  return { metadata, end };
}
