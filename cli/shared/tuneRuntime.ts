import { setFlagsFromString } from "node:v8";

/**
 * A build runs much code for a short time. V8 would spend a third of the processor's time on optimising functions
 * that are hardly called again, so it is told to wait longer. Later versions lack this flag, and have a cheaper
 * compiler for such code.
 */
export function tuneRuntime(): void {
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=1000000");
}
