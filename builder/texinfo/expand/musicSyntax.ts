/** Where a music command's parts lie in a text. */
export interface MusicSyntax {
  options: string;
  form: "block" | "braces";
  bodyStart: number;
  bodyEnd: number;
  /** Absent if the command is never closed. */
  end?: number;
}

const opening = /\s*(?:\[((?:"[^"\n]*"|[^[\]"])*|[^[\]]*)\])?/y;
const nextMark =
  /^[ \t]*(?<end>@end)[ \t]+(?:lilypond|mudela)(?![\w-])[ \t]*|^[^%\n]*?@(?:lilypond|mudela)|^@node\b/gm;

/** Braces in LilyPond's strings and comments do not count, unless that leaves the command open. */
function closingBrace(text: string, from: number): number | undefined {
  for (const pattern of [/"(?:[^"\\]|\\.)*"|%\{[\s\S]*?%\}|%[^\n]*|\n@[a-z]|[{}]/g, /\n@[a-z]|[{}]/g]) {
    pattern.lastIndex = from;
    let depth = 1;
    for (let match = pattern.exec(text); match && !match[0].startsWith("\n@"); match = pattern.exec(text)) {
      if (match[0] === "{") depth++;
      if (match[0] === "}" && --depth === 0) return match.index;
    }
  }
  return undefined;
}

/** `from` is just after `@lilypond` or `@lilypondfile`. */
export function scanMusic(text: string, from: number, isFile: boolean): MusicSyntax {
  opening.lastIndex = from;
  const [head = "", options] = opening.exec(text) ?? [];
  const after = options === undefined ? from : from + head.length;
  const gap = /\s*/y;
  gap.lastIndex = after;
  const space = gap.exec(text)?.[0] ?? "";
  const next = after + space.length;
  nextMark.lastIndex = after;
  const mark = isFile ? null : nextMark.exec(text);
  // A brace opens the music of a block, if this command has an @end.
  const closer = mark?.groups?.end ? mark : undefined;
  if (text[next] === "{" && !closer) {
    const close = closingBrace(text, next + 1);
    const end = close === undefined ? undefined : close + 1;
    return { options: options ?? "", form: "braces", bodyStart: next + 1, bodyEnd: close ?? next + 1, end };
  }
  const bodyStart = space.includes("\n") ? after + space.lastIndexOf("\n") + 1 : next;
  const end = closer && closer.index + closer[0].length;
  return {
    options: options ?? "",
    form: "block",
    bodyStart,
    bodyEnd: closer?.index ?? bodyStart,
    end,
  };
}

/** If an example starts at `at`, where it ends. Macros must leave music's braces, commas and backslashes alone. */
export function endOfMusic(text: string, at: number): number | undefined {
  const name = /^@lilypond(file)?(?![\w-])/.exec(text.slice(at, at + 15));
  return name ? scanMusic(text, at + name[0].length, name[1] !== undefined).end : undefined;
}
