/** The offset after a file's last `% begin verbatim`, or 0. */
export function verbatimStart(source: string): number {
  const begin = [...source.matchAll(/%[^\n%]*begin verbatim[^\n]*/g)].at(-1);
  return begin ? begin.index + begin[0].length : 0;
}

/** The part of a file between its last `% begin verbatim` and the next `% end verbatim`. */
export function verbatimExcerpt(source: string): string {
  const rest = source.slice(verbatimStart(source));
  const end = rest.search(/(?<!%)%+[^\n%]*end verbatim/);
  return (end < 0 ? rest : rest.slice(0, end)).replace(/^(?:[ \t]*\n)+/, "").trimEnd();
}
