/** Text as Texinfo source that shows it, also within a command's argument. */
export function escapeTexinfo(text: string): string {
  return text
    .replace(/[@{}]/g, "@$&")
    .replaceAll(",", "@comma{}")
    .replace(/-(?=-)/g, "@asis{-}");
}
