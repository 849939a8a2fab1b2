/** The block of settings for other tools that may open a Markdown file. */
export interface FrontMatter {
  /** Where the text after it starts; 0 if there is none. */
  end: number;
  /** The line that keeps a block which opens like front matter from being that. */
  strayLine?: number;
}

/** A comment may precede it, such as a translation's marker. */
const opening = /^(?:\s*<!--.*-->)*(?:[ \t]*\n)*(---|\+\+\+)[ \t]*\n/;
const blank = /^\s*(?:#.*)?$/;

/** By its fence, a language's last line, the start of a key, and a line that goes on with a value. */
const languages = {
  "---": {
    closer: /^(?:---|\.\.\.)\s*$/,
    key: /^\s*(?:"[^"]*"|'[^']*'|[\p{L}\p{N}_$@][^:]*):(?:\s|$)|^[\w-]+:/u,
    more: /^(?:\s|[-?:](?:\s|$)|[\]}])/,
  },
  "+++": { closer: /^\+\+\+\s*$/, key: /^\s*(?:[\w."-]+\s*=|\[)/, more: /^/ },
};

/** Dashes are also Markdown's rule, so what stands between them must have the form of YAML's keys and values. */
export function frontMatterOf(text: string): FrontMatter {
  const [lead, fence] = opening.exec(text) ?? [];
  if (!lead) return { end: 0 };
  const { closer, key, more } = languages[fence as keyof typeof languages];
  const lines = text.slice(lead.length).split("\n");
  const count = lines.findIndex((line) => closer.test(line));
  const first = lines.findIndex((line) => !blank.test(line));
  const isEmpty = count >= 0 && lines.slice(0, count).join("").trim() === "";
  if (!isEmpty && !key.test(lines[first] ?? "")) return { end: 0 };
  const stray = lines
    .slice(0, count < 0 ? undefined : count)
    .findIndex((line) => !blank.test(line) && !key.test(line) && !more.test(line));
  if (count < 0 || stray >= 0)
    return { end: 0, strayLine: lead.split("\n").length + (stray < 0 ? lines.length - 1 : stray) };
  return { end: Math.min(text.length, lead.length + lines.slice(0, count + 1).join("\n").length + 1) };
}
