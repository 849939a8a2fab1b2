import { basename } from "node:path";
import { startOf } from "../../builder/document/diagnostics.js";
import { droppedMessage, scriptlessHtml, scriptlessSvg } from "../../builder/html/scriptless.js";
import type { Draft } from "../plan/Draft.js";

/** Kinds of file that neither a browser nor a web server runs. */
const passive =
  /\.(?:png|jpe?g|gif|webp|avif|ico|pdf|e?ps|css|woff2?|[ot]tf|txt|csv|ly|scm|bib|midi?|mp[34]|og[agv]|wav|flac|webm|mxl|zip|t?gz)$/i;

/** With a name such as `CHANGES-1.2`, a browser goes by how the file starts. */
function isPlainText(path: string, bytes: Buffer): boolean {
  return !/\.[a-z]/i.test(basename(path)) && /^\s*[\w*=#-]/.test(bytes.toString("latin1", 0, 500));
}

/** A file of the sources as it goes into the site at `path`. Under the sandbox, undefined if it could run a script there. */
export function copiedBytes({ build, sources }: Draft, source: string, path: string): Buffer | undefined {
  const bytes = sources.bytes(source);
  if (!build.options.sandbox || passive.test(path) || isPlainText(path, bytes)) return bytes;
  const filter = /\.svg$/i.test(path) ? scriptlessSvg : /\.html?$/i.test(path) ? scriptlessHtml : undefined;
  const { markup, dropped = ["this kind of file"] } = filter?.(bytes.toString()) ?? {};
  if (dropped.length > 0) sources.report("warning", startOf(source), droppedMessage(dropped));
  if (markup === undefined) return undefined;
  return Buffer.from(filter === scriptlessHtml ? `<!doctype html><meta charset="utf-8">${markup}` : markup);
}
