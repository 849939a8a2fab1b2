import type { Document } from "./Document.js";
import type { Report } from "./diagnostics.js";
import type { Links } from "./links.js";
import type { Words } from "./words.js";

/** What every renderer of a whole book is given: a manual whose references have been looked up. */
export interface Resolved {
  document: Document;
  language: string;
  words: Words;
  links: Links;
  report: Report;
}
