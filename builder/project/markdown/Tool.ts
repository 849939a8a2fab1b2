import type { Book } from "../../markdown/Book.js";
import type { Data } from "../../markdown/Data.js";
import type { Sources } from "../Sources.js";

export interface BookContext {
  /** The folder of the tool's settings. */
  root: string;
  /** That of the pages. */
  folder: string;
  settings: Data;
  sources: Sources;
}

/** A preset for the books of another program. Partbook reads its settings, and never runs it or them. */
export interface Tool {
  /** The folder of the pages, and then others whose files the site has at its root. */
  folders(root: string, settings: Data): string[];
  /** Whether the settings are really this tool's, given the folder of the pages. By default, if that has any. */
  fits?(folder: string, settings: Data): boolean;
  /** The key by which its settings name a file with further ones. */
  inheritsBy?: string;
  read(context: BookContext): Book;
}
