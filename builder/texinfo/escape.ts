/** Text as Texinfo source that shows it, also within a command's argument. */
export function escapeTexinfo(text: string): string {
  return escapeBraces(text)
    .replaceAll(",", "@comma{}")
    .replace(/-(?=-)/g, "@asis{-}");
}

/** The same where commas and dashes are to keep their meaning. */
export function escapeBraces(text: string): string {
  return text.replace(/[@{}]/g, "@$&");
}
