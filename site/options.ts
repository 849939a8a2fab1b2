import type { Format } from "./formats/table.js";

export interface BuildOptions {
  /** A tree or a single manual; by default the current folder. */
  path?: string;
  /** By default `out` in the current folder. */
  out?: string;
  /** By default `partbook` in the user's cache folder. */
  cache?: string;
  manuals?: readonly string[];
  languages?: readonly string[];
  formats?: readonly Format[];
  /** How many cores to use; by default all. */
  jobs?: number;
  /** False: engrave nothing, and use the pictures that the cache has. */
  music?: boolean;
  /** Upgrade old music with convert-ly first. */
  convert?: boolean;
  /** Run LilyPond under bubblewrap, and read nothing outside the tree. */
  sandbox?: boolean;
  /** The name or path of LilyPond's program. */
  lilypond?: string;
  /** Replace the files and links in the output folder that are not as Partbook left them. */
  force?: boolean;
  onEvent?: (event: BuildEvent) => void;
}

export interface Diagnostic {
  severity: "error" | "warning";
  file: string;
  line: number;
  column: number;
  message: string;
  /** The text of that line. */
  source?: string;
}

/** More kinds may be added. */
export type BuildEvent =
  | { kind: "diagnostic"; diagnostic: Diagnostic }
  /** Concerns the whole build, and is no fault of the sources. */
  | { kind: "notice"; message: string }
  | { kind: "engraving"; finished: number; queued: number }
  | { kind: "output"; manual: string; language: string; format: Format; isUnchanged: boolean };

export interface BuildResult {
  /** Distinct examples. Without music, those that the cache lacks are `skipped`. */
  examples: { total: number; engraved: number; cached: number; failed: number; skipped: number };
  diagnostics: Diagnostic[];
  /** The output files that this build wrote, left as they were, and removed. */
  files: { written: number; unchanged: number; removed: number };
}
