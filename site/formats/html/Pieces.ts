import { digest } from "../../../engine/cache/files.js";
import type { HtmlEdition } from "./HtmlEdition.js";
import { Recorder } from "./Recorder.js";

/** Where pieces stand among a file's bytes, by their versions. */
export interface Layout {
  digest: string;
  places: Record<string, [from: number, to: number]>;
}

interface Remembered {
  basis: string;
  traces: Record<string, string>;
  layout?: Layout;
}

/** Tells which pieces of an edition's HTML are as in the last build, so that an edit costs only what it changes. */
export class Pieces {
  readonly recorder: Recorder;
  private readonly last: Remembered | undefined;
  private readonly traces: Remembered["traces"] = {};

  constructor(private readonly site: HtmlEdition) {
    this.recorder = new Recorder(site.surroundings);
    const last = site.draft.remembered<Remembered>();
    this.last = last?.basis === this.recorder.basis ? last : undefined;
  }

  get lastLayout(): Layout | undefined {
    return this.last?.layout;
  }

  /** The version of the piece with this key, if it has not changed. */
  recall(key: string): string | undefined {
    const trace = this.last?.traces[key];
    return this.versionOf(key, trace !== undefined && this.recorder.holds(trace) ? trace : undefined);
  }

  /** Pieces of the same version are the same. */
  render(key: string, render: () => string): { html: string; version?: string } {
    const { result, trace } = this.recorder.record(render);
    return { html: result, version: this.versionOf(key, trace) };
  }

  remember(layout?: Layout): void {
    this.site.draft.remember({
      basis: this.recorder.basis,
      traces: this.traces,
      layout,
    } satisfies Remembered);
  }

  private versionOf(key: string, trace: string | undefined): string | undefined {
    if (trace === undefined) return undefined;
    this.traces[key] = trace;
    return digest(this.recorder.basis, key, trace);
  }
}
