import { VFileMessage } from "vfile-message";
import type { Place } from "./tree.js";

export type Severity = "error" | "warning";

export type Report = (severity: Severity, place: Place, message: string) => void;

/** A message that names its own file, which is often not the file being processed but one it includes. */
export function diagnostic(severity: Severity, place: Place, reason: string): VFileMessage {
  const message = new VFileMessage(reason, {
    place: { line: place.line, column: place.column },
    source: "partbook",
  });
  message.file = place.file;
  message.fatal = severity === "error";
  return message;
}

export function startOf(file: string): Place {
  return { file, line: 1, column: 1 };
}
