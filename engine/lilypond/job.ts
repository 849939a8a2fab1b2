import type { Read, Surroundings } from "../cache/reads.js";
import type { Picture } from "../drawing/picture.js";
import type { Sound } from "../sound/performances.js";
import type { LogMessage } from "./log.js";

export interface Job extends Surroundings {
  /** A complete LilyPond file. */
  text: string;
  /** Of included files that are not Unicode. */
  encoding?: string;
  /** Texts by name, which LilyPond finds before the project's own files. */
  overrides?: ReadonlyMap<string, string>;
  /** Jobs of a lower rank are engraved first. */
  rank?: number;
}

/** All that LilyPond makes of a file. */
export interface Product {
  picture: Picture;
  /** Its MIDI files, in base64. */
  midi: string[];
  /** Only of a file from `composeSound`. */
  sound?: Sound;
  /** Its standard error, without the names of scratch files. */
  log: string;
}

export interface Outcome {
  /** Absent if the example failed; then `messages` holds an error. */
  product?: Product;
  messages: LogMessage[];
  /** All that it read or looked for, apart from the engine's own files. */
  reads: Read[];
  /** A time before it read anything. */
  since: number;
  /** How long a worker was busy with it, without the wait for its turn. */
  seconds: number;
}

/** `cause` is said if it is `certain`, or if LilyPond's own messages name no error. */
export function withCause(messages: LogMessage[], cause: string, certain = false): LogMessage[] {
  const isExplained = !certain && messages.some(({ severity }) => severity === "error");
  return isExplained ? messages : [...messages, { severity: "error", text: cause }];
}

export function timeoutCause(seconds: number): string {
  return `the example did not finish within the time limit of ${seconds} s`;
}

/** Orders jobs, and decides nothing else. Those of one staff size share their fonts. Long ones go before short. */
export function costOf(text: string): number {
  const staffSize = Number(/set-global-staff-size ([\d.]+)/.exec(text)?.[1]) || 0;
  return 1e6 * staffSize + text.length;
}
