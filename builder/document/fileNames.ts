/** What follows from the names of files and folders alone. */

let collator: Intl.Collator | undefined;

/** `2-early` comes before `10-last`. */
export function byName(one: string, other: string): number {
  collator ??= new Intl.Collator("en", { numeric: true });
  return collator.compare(one, other);
}

/** `02-warm_up` is "Warm up". */
export function titleFromName(name: string): string {
  const words = name
    .replace(/^\d+[-_. ]+(?=\D)/, "")
    .replace(/[-_\s]+/g, " ")
    .trim();
  return words.replace(/^./u, (first) => first.toUpperCase()) || name;
}

/** A page of Markdown. */
export function isPage(path: string): boolean {
  return /\.(?:md|markdown)$/i.test(path);
}
