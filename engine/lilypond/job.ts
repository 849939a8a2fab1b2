import type { Picture } from "../drawing/picture.js";
import type { LogMessage } from "./log.js";

export interface Job {
  /** A complete LilyPond file. */
  text: string;
  /** Where it may include files from. */
  folders: readonly string[];
  /** Of included files that are not Unicode. */
  encoding?: string;
  /** It must not share a process with other jobs. */
  isAlone?: boolean;
  /** Jobs of a lower rank are engraved first. */
  rank?: number;
}

/** All that LilyPond makes of a file. */
export interface Product {
  picture: Picture;
  /** Its MIDI files, in base64. */
  midi: string[];
  /** Its standard error, without the names of scratch files. */
  log: string;
}

export interface Outcome {
  /** Absent if the example failed; then `messages` holds an error. */
  product?: Product;
  messages: LogMessage[];
  /** The project's files that it was seen to read, by their names on the search path. */
  reads: string[];
}

/** `cause` is said if it is `certain`, or if LilyPond's own messages name no error. */
export function failure(messages: LogMessage[], cause: string, certain = false): Outcome {
  const isExplained = !certain && messages.some(({ severity }) => severity === "error");
  return { messages: isExplained ? messages : [...messages, { severity: "error", text: cause }], reads: [] };
}

export function timeoutCause(seconds: number): string {
  return `the example did not finish within the time limit of ${seconds} s`;
}

/** Orders jobs: long ones go first. A change of staff size makes a worker load its fonts again, so those of one size stay together. */
export function costOf(text: string): number {
  return 1e6 * (Number(/set-global-staff-size ([\d.]+)/.exec(text)?.[1]) || 0) + text.length;
}
