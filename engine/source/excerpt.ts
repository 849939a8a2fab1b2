/** The part of a file between its last `% begin verbatim` and the next `% end verbatim`. */
export function verbatimExcerpt(source: string): string {
  const begin = [...source.matchAll(/%[^\n%]*begin verbatim[^\n]*/g)].at(-1);
  const rest = begin ? source.slice(begin.index + begin[0].length) : source;
  const end = rest.search(/(?<!%)%+[^\n%]*end verbatim/);
  return (end < 0 ? rest : rest.slice(0, end)).replace(/^(?:[ \t]*\n)+/, "").trimEnd();
}
