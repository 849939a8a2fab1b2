/** Opens a place in the user's editor. The setting is the user's alone: no project can give it. */
import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import type { Place } from "../../builder/document/tree.js";

/** In one pass, so that a file's name is never read as a further gap. */
function filled(template: string, place: Place): string {
  return template.replace(/\{(file|line|column)\}/g, (_, name: keyof Place) => `${place[name]}`);
}

/**
 * `editor` is a command or a URL, with gaps such as `{file}`. A URL is given back, for the browser to follow. A
 * command is cut into words before its gaps are filled, and no shell runs it.
 */
export async function openInEditor(editor: string, place: Place): Promise<string | undefined> {
  if (/^[a-z][\w+.-]*:\/\//i.test(editor)) {
    const file = pathToFileURL(place.file).pathname.replaceAll("&", "%26");
    return filled(editor, { ...place, file });
  }
  const command = editor.includes("{file}") ? editor : `${editor} {file}`;
  const [program = "", ...words] = (command.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) =>
    word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"),
  );
  const child = spawn(
    program,
    words.map((word) => filled(word, place)),
    { stdio: "ignore", detached: true },
  );
  child.unref();
  await new Promise((done, fail) => child.once("spawn", done).once("error", fail));
  return undefined;
}
