import type { Survey } from "../output/ownership.js";

/** Files of this machine, by their paths at the target. */
export type Consignment = ReadonlyMap<string, string>;

/** A place to publish to. It decides nothing: what may be replaced is settled from its survey beforehand. */
export interface Target {
  name: string;
  /** What stands at these paths and above them. `likely` names a file here that may have the same content, and need not travel. */
  survey(paths: readonly string[], likely?: (path: string) => string | undefined): Promise<Survey>;
  /** Each file appears whole or not at all. */
  send(files: Consignment): Promise<void>;
  /** Removes files and links. */
  remove(paths: readonly string[]): Promise<void>;
  /** For a target that shows nothing of a run before its end. */
  commit?(message: string): Promise<void>;
}
