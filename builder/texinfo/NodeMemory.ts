import type { Report } from "../document/diagnostics.js";
import type { Block, Music, Place } from "../document/tree.js";

/** What came of the text from one `@node` up to the next, and all that it asked for on the way. */
export interface ParsedNode {
  text: string;
  /** The macros, flags and settings that it was read under. */
  circumstances: string;
  blocks: Block[];
  reports: Parameters<Report>[];
  /** With copies of them as they were parsed, since a build may upgrade or translate their source. */
  music: [live: Music, parsed: Music][];
  files: { name: string; from: string; found: string }[];
}

/** The nodes of a manual's last parse, so that a parse after an edit reads only those that changed or moved. */
export class NodeMemory {
  private readonly nodes = new Map<string, ParsedNode>();
  private unused = new Set<string>();

  /** Forgets what the last parse had no use for. */
  startParse(): void {
    for (const key of this.unused) this.nodes.delete(key);
    this.unused = new Set(this.nodes.keys());
  }

  recall(place: Place): ParsedNode | undefined {
    this.unused.delete(keyOf(place));
    return this.nodes.get(keyOf(place));
  }

  keep(place: Place, node: ParsedNode): void {
    this.nodes.set(keyOf(place), node);
  }
}

function keyOf({ file, line, column }: Place): string {
  return `${line}:${column}:${file}`;
}
