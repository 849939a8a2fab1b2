import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";

/** Reads a file that an example left behind, which may be missing, huge, or a link to something private. */
export function readLeftover(path: string, longest = Infinity): Buffer {
  let descriptor: number;
  try {
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  } catch {
    return Buffer.alloc(0);
  }
  try {
    const status = fstatSync(descriptor);
    const bytes = Buffer.allocUnsafe(status.isFile() ? Math.min(status.size, longest) : 0);
    return bytes.subarray(0, bytes.length && readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
