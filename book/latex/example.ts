/** What stands in the place of an example. Its spaces and boxes are lilypond-book's, since the breaks depend on them. */
import { basename } from "node:path";
import { digest } from "../../engine/cache/files.js";
import type { Book, Snippet } from "../Book.js";

const usualShift = -0.3;

/** For typewriter type, which has these characters at their own codes. */
function escaped(text: string): string {
  return text.replace(/[\\{}$&#^_%~"]/g, (one) => `{\\char${one.charCodeAt(0)}}`).replace(/\s/g, "\\ ");
}

function hook(name: string): string {
  return `\\ifx\\${name}\\undefined\\else\\expandafter\\${name}\\fi`;
}

/** A file of their own and a line each, so that `\endinput` in the user's hook drops the later systems. */
function systemsFile(systems: readonly string[]): string {
  const between = (count: number): string =>
    `\\ifx\\betweenLilyPondSystem\\undefined\\linebreak\\else\\betweenLilyPondSystem{${count}}\\fi%\n`;
  return systems.map((name, index) => `${index ? between(index) : ""}\\includegraphics{${name}}%\n`).join("");
}

/** Read from a file, a listing can stand in a command's argument too. */
function listing(book: Book, text: string): string {
  const name = `listings/${digest(text).slice(0, 12)}.tex`;
  const lines = text.split("\n").map((line) => `\\mbox{${escaped(line)}}`);
  book.writeExampleFile(
    name,
    /\\end\s*\{verbatim\}/.test(text)
      ? `\\begin{flushleft}\\ttfamily\n${lines.join("\\\\\n")}\n\\end{flushleft}%\n`
      : `\\begin{verbatim}\n${text}\n\\end{verbatim}\n`,
  );
  return `\\input{${name}}`;
}

/** One line, to which `filler` adds the line ends of the music, so that TeX's messages name the user's lines. */
export function exampleCode(book: Book, snippet: Snippet | undefined, filler: string): string {
  const missing = "\\fbox{music not engraved}";
  if (!snippet) return `{${filler}${missing}}`;
  const { music, base, systems, hasFailed } = snippet;
  const {
    inline,
    inlineShift = book.flags.inlineVshift ?? usualShift,
    quote,
    verbatim,
    printFileName,
  } = music.options;
  book.writeExampleFile(`${base}-systems.tex`, hasFailed ? `${missing}%\n` : systemsFile(systems));
  const input = `\\input{${base}-systems.tex}`;
  const [before, after] = [hook("preLilyPondExample"), hook("postLilyPondExample")];
  const code = [
    printFileName && music.fileName ? `\\texttt{${escaped(basename(music.fileName))}} \\linebreak ` : "",
    verbatim ? listing(book, music.shown) : "",
    inline
      ? `${filler}${before}\\raisebox{${inlineShift.toFixed(4)}\\height}{${input}}${after}{}`
      : `{${filler}\\parindent0pt\\noindent${before}${input}${after}}`,
  ].join("");
  return quote ? `\\begin{quote}${code}\\end{quote}` : code;
}
