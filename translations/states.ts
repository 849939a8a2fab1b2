export const states = [
  "current",
  "outdated",
  "unstamped",
  "unknown-commit",
  "orphaned",
  "untranslated",
] as const;
export type State = (typeof states)[number];
