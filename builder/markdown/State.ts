import type { Definition, FootnoteDefinition, Nodes } from "mdast";
import type { Report } from "../document/diagnostics.js";
import type { Block, Music, Settings, Span } from "../document/tree.js";
import type { Files } from "../texinfo/options.js";

export interface MarkdownOptions {
  /** The manual's title, if it has no heading for one. */
  name: string;
  /** Where the names of its files start. */
  folder: string;
  files: Files;
  language?: string;
  lilypondFences?: "music" | "listing";
  /** Whose source a linked file is: another manual's, or (without `manual`) this one's. */
  manualAt(path: string): { manual?: string; file: string } | undefined;
  report: Report;
  onMusic?: (music: Music) => void;
}

/** What the handlers share while one file is converted. */
export interface State extends MarkdownOptions {
  path: string;
  settings: Settings;
  definitions: Map<string, Definition>;
  footnotes: Map<string, FootnoteDefinition>;
  unusedFootnotes: Set<FootnoteDefinition>;
  blocks(nodes: readonly Nodes[]): Block[];
}

export function spanOf({ path }: Pick<State, "path">, { position }: Nodes): Span {
  const place = (point?: { line: number; column: number }): Span["start"] => ({
    file: path,
    line: point?.line ?? 1,
    column: point?.column ?? 1,
  });
  return { start: place(position?.start), end: place(position?.end) };
}
