import type { Target } from "./Document.js";
import type { Inline, Reference } from "./tree.js";
import type { UrlScheme } from "./urlScheme.js";
import { plainText } from "./visit.js";

/** Where a reference leads. */
export type Destination =
  | { kind: "here"; target: Target }
  /** Another manual or language of this site. The paths start at the site's root. */
  | {
      kind: "site";
      edition: { manual: string; suffix: string; infoName?: string };
      node: string;
      split: string;
      big: string;
      pdf: string;
      title?: string;
    }
  | { kind: "external"; split: string; big: string; isRelative: boolean };

export interface Links {
  /** Undefined if the target does not exist. */
  resolve(reference: Reference): Destination | undefined;
}

/** What a reference shows. One that names a translated node by its original shows the translated title. */
export function labelOf(reference: Reference, destination: Destination | undefined): Inline[] {
  if (reference.isLabelled) return reference.children;
  if (destination?.kind === "site" && destination.title)
    return [{ type: "text", value: destination.title, position: reference.position }];
  const { title, heading } = destination?.kind === "here" ? destination.target : {};
  if (heading?.length && !reference.isByName) return heading;
  return title?.length ? title : reference.children;
}

/** The same as `(manual)node`, where nothing else would tell the reader that it leads to another manual. */
export function fullLabelOf(
  reference: Reference,
  destination: Destination | undefined,
  scheme: UrlScheme,
): Inline[] {
  const label = labelOf(reference, destination);
  const { manual, manualTitle, isLabelled, position } = reference;
  if (!scheme.namesManuals || !manual || manualTitle || isLabelled || destination?.kind === "here")
    return label;
  return [{ type: "text", value: `(${manual})`, position }, ...(plainText(label) === manual ? [] : label)];
}

/** A URL's text without its escapes; as it is, if they are not well formed. */
export function decodeUrl(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}
