/** Other books link to a place by its name. Typst gives one only to a heading that has a label, and that is linked to. */

/** A heading that does not show. */
export function namedPlace(label: string): string {
  return `#pdf.artifact({show heading: none; [#heading(outlined: false, bookmarked: false)[]${label}]})`;
}

/** Links that nobody sees, to the headings that the contents leave out. */
export const unseenLinks =
  '#place(pdf.artifact(context for one in query(heading).filter(one => one.has("label") and (not one.outlined or one.level > 4)) ' +
  "{ place(link(one.location(), box(width: 0.01pt, height: 0.01pt))) }))";
