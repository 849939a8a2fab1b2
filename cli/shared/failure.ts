import { ConfigError } from "../../builder/project/config.js";
import { errorCode, errorMessage, SetupError } from "../../engine/errors.js";
import { formatDiagnostic } from "./diagnostics.js";

const causes: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EACCES: "permission denied",
  EROFS: "the file system is read-only",
};

export function describeFailure(error: unknown): string {
  if (error instanceof ConfigError)
    return error.faults.map((fault) => formatDiagnostic({ severity: "error", ...fault })).join("");
  const code = errorCode(error);
  if (error instanceof SetupError) return `partbook: error: ${error.message}\n`;
  if (code && /^E[A-Z]+$/.test(code))
    return `partbook: error: ${causes[code] ? `${causes[code]} (${errorMessage(error)})` : errorMessage(error)}\n`;
  const details =
    process.env.PARTBOOK_DEBUG && error instanceof Error
      ? error.stack
      : `${errorMessage(error)} (set PARTBOOK_DEBUG=1 for details)`;
  return `partbook: internal error: ${details}\n`;
}

/** Says why a command cannot go on, and returns its exit status. */
export function reportFailure(error: unknown): number {
  process.stderr.write(describeFailure(error));
  return 2;
}
