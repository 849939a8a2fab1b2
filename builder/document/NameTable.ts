import { slug } from "github-slugger";
import type { UrlScheme } from "./urlScheme.js";

export interface Named {
  name: string;
  /** Its name in the source language. */
  originalName: string;
  aliases?: string[];
}

/** Finds a node or anchor by any name that a reference may give it. */
export class NameTable<Entry extends Named> {
  private readonly byName: Map<string, Entry>;
  private byAnchor: Map<string, Entry> | undefined;

  constructor(
    private readonly entries: readonly Entry[],
    private readonly scheme: UrlScheme,
  ) {
    this.byName = this.index(
      ({ name }) => [name],
      ({ originalName, aliases = [] }) => [originalName, ...aliases],
    );
  }

  /** A name that starts with `#` is the fragment of a Markdown link. */
  find(name: string): Entry | undefined {
    const exact = this.byName.get(name);
    if (exact) return exact;
    const { anchor } = this.scheme;
    this.byAnchor ??= this.index(
      (entry) => [anchor(entry.name), `#${slug(entry.name)}`],
      (entry) => [anchor(entry.originalName), `#${slug(entry.originalName)}`],
    );
    return (
      this.byAnchor.get(anchor(name)) ??
      (name.startsWith("#") ? this.byAnchor.get(`#${slug(name.slice(1))}`) : undefined)
    );
  }

  /** Earlier keys, and then earlier entries, win. */
  private index(...keys: ((entry: Entry) => string[])[]): Map<string, Entry> {
    const map = new Map<string, Entry>();
    for (const keysOf of keys)
      for (const entry of this.entries)
        for (const key of keysOf(entry)) if (!map.has(key)) map.set(key, entry);
    return map;
  }
}
