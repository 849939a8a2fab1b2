import { type Creator, type Entry, parse } from "@retorquere/bibtex-parser";
import { type Report, startOf } from "../../document/diagnostics.js";
import { escapeTexinfo } from "../../texinfo/escape.js";
import type { SourceFile } from "../../texinfo/options.js";

const thesisKinds: Record<string, string> = {
  phdthesis: "PhD thesis",
  mastersthesis: "Master’s thesis",
  techreport: "Technical Report",
};

/** The library writes TeX's font changes as HTML tags. */
function text(value: unknown): string {
  const plain = Array.isArray(value) ? value.join(" and ") : String(value ?? "");
  return escapeTexinfo(
    plain
      .replace(/<\/?(?:i|b|span|a|sup|sub|code|p)\b[^>]*>/g, "")
      .replace(/\s+/g, " ")
      .trim()
      .normalize("NFC"),
  );
}

function people(creators: readonly Creator[] = []): string {
  const names = creators.map(
    ({ name, firstName, prefix, lastName, suffix }) =>
      name ?? [firstName, prefix, lastName, suffix].filter(Boolean).join(" "),
  );
  return text(new Intl.ListFormat("en").format(names).replace(/,? and others$/, " et al."));
}

function item({ type, fields }: Entry): string {
  const field = (name: string): string => text(fields[name]);
  const framed = (before: string, name: string, after = ""): string =>
    field(name) && before + field(name) + after;
  const commas = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(", ");
  const editors =
    people(fields.editor) && `${people(fields.editor)}, editor${fields.editor?.length === 1 ? "" : "s"}`;
  const issue = field("volume") + framed("(", "number", ")") + framed(":", "pages");
  const source = fields.journal
    ? commas(framed("@emph{", "journal", "}"), issue)
    : commas(
        framed("In @emph{", "booktitle", "}"),
        framed("volume ", "volume"),
        field("series"),
        thesisKinds[type],
        field("number"),
        framed("pages ", "pages"),
      );
  const publisher = commas(
    field("school"),
    field("institution"),
    field("publisher"),
    field("address"),
    framed("", "edition", " edition"),
  );
  const month = Number(fields.month)
    ? new Date(2000, Number(fields.month) - 1).toLocaleString("en", { month: "long" })
    : field("month");
  const sentences = [
    people(fields.author),
    editors,
    framed("@strong{", "title", "}"),
    commas(source, publisher, `${month} ${field("year")}`.trim()),
    field("note"),
  ];
  return `@item\n${sentences
    .filter(Boolean)
    .map((sentence) => (/[.?!]}?$/.test(sentence) ? sentence : `${sentence}.`))
    .join(" ")}\n`;
}

/** A BibTeX database as a Texinfo list, by author and year. */
export function bibliographyList(file: SourceFile, report: Report): string {
  // A field may hold Texinfo commands, which pass through as they are.
  const commands: string[] = [];
  const source = file.text.replace(
    /(?<!^[ \t]*|[\w.])@[a-zA-Z]+\{(?:[^{}]|\{[^{}]*\})*\}/gm,
    (command) => `\ue000${commands.push(command) - 1}\ue001`,
  );
  const { entries, errors } = parse(source, {
    sentenceCase: false,
    caseProtection: false,
    unsupported: "ignore",
  });
  for (const { error, input } of errors) {
    const line = source.slice(0, Math.max(0, source.indexOf(input ?? ""))).split("\n").length;
    report(
      "warning",
      { ...startOf(file.path), line },
      `cannot read this BibTeX entry: ${error.split("\n")[0]}`,
    );
  }
  const key = ({ fields }: Entry): string => {
    const [first] = fields.author ?? fields.editor ?? [];
    return `${first?.lastName ?? first?.name ?? fields.title} ${first?.firstName ?? ""} ${fields.year}`;
  };
  return `@itemize\n${entries
    .sort((a, b) => key(a).localeCompare(key(b), "en"))
    .map(item)
    .join("")
    .replace(/\ue000(\d+)\ue001/g, (_, index: string) => commands[Number(index)] ?? "")}@end itemize\n`;
}
