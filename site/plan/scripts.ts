/** The programs that come with LilyPond, as tasks of the main thread: each takes a core, and none runs twice. */
import type { Workbench } from "../../builder/project/Project.js";
import { digest } from "../../engine/cache/files.js";
import type { Result } from "../../engine/lilypond/runScript.js";
import type { Documentation, Scripts } from "../../engine/lilypond/scripts.js";
import type { Task } from "./tasks.js";

export async function documentation(version: string, { build }: Task): Promise<Documentation> {
  return build.machine.scripts().documentation(version);
}

export function musicXml(
  words: Parameters<Scripts["fromMusicXml"]>,
  { build }: Task,
): Promise<Result<string>> {
  return build.machine.scripts().fromMusicXml(...words);
}

export function imported(words: Parameters<Scripts["imported"]>, { build }: Task): Promise<Result<string>> {
  return build.machine.scripts().imported(...words);
}

export function upgrade(
  sources: Parameters<Scripts["upgrade"]>[0],
  { build }: Task,
): Promise<Result<string>[]> {
  return build.machine.scripts().upgrade(sources);
}

/** Stands for the Scripts in a task. */
export function scriptsFor(task: Task): ReturnType<Workbench["scripts"]> {
  let awaited: Promise<Documentation> | undefined;
  return {
    documentation(version) {
      const stored = task.build.machine.scripts().storedDocumentation(version);
      if (stored) return stored;
      awaited ??= task.run("documentation", version, { staysOnMain: true, key: version });
      return awaited;
    },
    fromMusicXml: (bytes, flags) =>
      task.run("musicXml", [bytes, flags], { staysOnMain: true, key: digest(bytes, ...flags) }),
    imported: (importer, bytes) =>
      task.run("imported", [importer, bytes], { staysOnMain: true, key: digest(importer, bytes) }),
    upgrade: (sources) => task.run("upgrade", sources, { staysOnMain: true }),
  };
}
