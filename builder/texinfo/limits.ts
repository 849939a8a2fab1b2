/** Far above what any real manual needs; they turn a runaway source into a located error. */
export const limits = {
  /** Bytes in one file. */
  fileSize: 128 * 2 ** 20,
  /** Macros, values and includes inside each other. */
  expansionDepth: 200,
  /** Characters that macros, values and includes produce, in one manual. */
  expandedLength: 200_000_000,
  /** Calls of macros, values and includes, in one manual. */
  expansions: 2_000_000,
  /** Braces and blocks inside each other. */
  nesting: 200,
};
