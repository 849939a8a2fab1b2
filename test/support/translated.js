// A tiny tree with a history: originals, their translations, and then today's originals.
import { check, open } from "../../dist/cli/translations/open.js";
import { manual, Project } from "./project.js";

export const [en, fr] = ["en", "fr"].map((language) => (name) => `Documentation/${language}/${name}`);

export function stamped(name, commit, text) {
  const line = `Translation of GIT committish: ${commit}`;
  if (name.endsWith(".texidoc")) return `%% ${line}\n${text}`;
  return name.endsWith(".md") ? `<!-- ${line} -->\n${text}` : `@ignore\n${line}\n@end ignore\n${text}`;
}

export const including = (...names) => manual(names.map((name) => `@include ${name}\n`).join(""));
export const node = (name, body = "", level = "chapter") => `@node ${name}\n@${level} ${name}\n\n${body}\n\n`;
export const translatedNode = (name, original, body = "", level = "chapter") =>
  `@node ${name}\n@${level} ${name}\n@translationof ${original}\n\n${body}\n\n`;

const mapped = (files, change) => Object.fromEntries(Object.entries(files).map(change));

/** Each argument has texts by their names in a language's folder. In `today`, null removes a file. */
export function history(originals, translations, today = {}) {
  const project = new Project({
    ".gitignore": "out\n",
    "partbook.json": { version: 1, search: false },
    ...mapped(originals, ([name, text]) => [en(name), text]),
  });
  const commit = project.commit("Write");
  project
    .write(mapped(translations, ([name, text]) => [fr(name), stamped(name, commit, text)]))
    .commit("Translate");
  for (const [name, text] of Object.entries(today)) {
    if (text === null) project.remove(en(name));
    else project.write({ [en(name)]: text });
  }
  project.commit("Revise");
  return project;
}

/** The files by their names in the translation's folder. Starting the command would take longer than the check. */
export async function statuses(project, language = "fr") {
  const opened = await open(project.root, { cache: project.cache });
  const files = (await check(opened, { lang: [language] })).map(({ status }) => status);
  return Object.fromEntries(files.map((file) => [file.path.replace(`Documentation/${language}/`, ""), file]));
}

/** One line for each listed section; "!" stands for a notice to readers. */
export function listed(files) {
  return Object.entries(files).flatMap(([name, { sections }]) =>
    sections.map(({ name: section, change, words, notice, formerName, movedTo }) =>
      [
        `${name}:`,
        section,
        change,
        words,
        notice && "!",
        formerName && `was ${formerName}`,
        movedTo && `to ${movedTo.replace(fr(""), "")}`,
      ]
        .filter(Boolean)
        .join(" "),
    ),
  );
}
