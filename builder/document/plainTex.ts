/** Temml reads LaTeX, and Texinfo's formulas are plain TeX. */

/** Plain TeX's commands in LaTeX's terms. */
export const plainMacros = String.raw`
\def\eqalign#1{\begin{aligned}#1\end{aligned}}
\def\eqalignno#1{\begin{aligned}#1\end{aligned}}
\def\leqalignno#1{\begin{aligned}#1\end{aligned}}
\def\displaylines#1{\begin{gathered}#1\end{gathered}}
\def\pmatrix#1{\begin{pmatrix}#1\end{pmatrix}}
\def\root#1\of#2{\sqrt[#1]{#2}}
\def\buildrel#1\over#2{\overset{#1}{#2}}
\def\raise#1\hbox#2{\raisebox{#1}{#2}}\def\lower#1\hbox#2{\raisebox{-#1}{#2}}
\def\eqno{\qquad}\def\leqno{\qquad}\def\crcr{\cr}\def\mbox{\hbox}\def\sl{\it}\def\mit{}
\def\ensuremath#1{#1}\def\sp{^}\def\sb{_}\def\thinmuskip{mu}\def\hfil{}\def\hfill{}\def\strut{}\def\/{}`.replaceAll(
  "\n",
  "",
);

/** Where the group that opens at `start` closes, and its own tabs and row ends as offsets. */
function groupAt(tex: string, start: number): { end: number; marks: RegExpExecArray[] } {
  const marks: RegExpExecArray[] = [];
  let depth = 0;
  for (const match of tex.slice(start).matchAll(/\\(?:[A-Za-z]+|.)|[{}&]/gs)) {
    depth += Number(match[0] === "{") - Number(match[0] === "}");
    if (depth === 0) return { end: start + match.index, marks };
    if (depth === 1 && /^(?:&|\\cr)$/.test(match[0])) marks.push(match);
  }
  return { end: tex.length, marks };
}

/** The second column of `\cases` is text, which no macro can say. */
export function withLatexCases(tex: string): string {
  const found = /\\cases\s*(?=\{)/.exec(tex);
  if (!found) return tex;
  const start = found.index + found[0].length;
  const { end, marks } = groupAt(tex, start);
  let [body, from, isText] = ["", start + 1, false];
  for (const [mark, at] of [
    ...marks.map((one) => [one[0], start + one.index] as const),
    ["", end] as const,
  ]) {
    const cell = tex.slice(from, at);
    body += `${isText ? `\\hbox{${cell.trim()}}` : cell}${mark} `;
    [from, isText] = [at + mark.length, mark === "&"];
  }
  return `${tex.slice(0, found.index)}\\begin{cases}${withLatexCases(body)}\\end{cases}${withLatexCases(tex.slice(end + 1))}`;
}
