/** Takes translated text out of the manual, and keeps it in the file. */

const reason = "The original no longer has this. It is kept for its text.";

export function retired(text: string, isMarkdown: boolean): string {
  const body = text.replace(/\n*$/, "\n");
  if (isMarkdown)
    return `<!-- ${reason}\n\n${body.replace(/<!--|--!?>/g, (mark) => mark.replace("--", "- -"))}-->\n\n`;
  // Blocks of this kind do not nest in every program, and LilyPond's scripts look for nodes and includes even here.
  return `@ignore\n${reason}\n\n${body.replace(/^[ \t]*@(?:ignore|end[ \t]+ignore|node|include|translationof)\b/gm, "@c $&")}@end ignore\n\n`;
}
