import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { bigPagePath, pagePath } from "../../builder/project/addresses.js";
import type { Edition } from "../../builder/project/Project.js";
import { errorMessage } from "../../engine/errors.js";
import { isFile, isWithin } from "../../engine/source/searchPath.js";
import type { Build } from "../context/Build.js";
import { Output } from "../output/Output.js";
import { Coordinator } from "../plan/Coordinator.js";
import { openInEditor } from "./editor.js";

function mayHave(edition: Edition, path: string): boolean {
  const [start = "", end = ""] = pagePath(edition, "\0").split("\0");
  return path === bigPagePath(edition) || (path.startsWith(start) && path.endsWith(end));
}

function isPosition(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) > 0;
}

/** Tells a served page where its parts were written, and opens those places. */
export class SourceFinder {
  /** The files that it has named to a page. No other is opened. */
  private readonly named = new Map<string, string>();

  constructor(
    private readonly newBuild: () => Build,
    private readonly out: string,
    private readonly editor: string | undefined,
  ) {}

  /** Undefined if there is no such question. A `fault` is for the author to read. */
  answer(question: string, about: Record<string, unknown>): Promise<object> | undefined {
    if (question === "places") return this.places(`${about.path}`);
    return question === "open" ? this.open(about) : undefined;
  }

  private async places(path: string): Promise<object> {
    const build = this.newBuild();
    const { editions, root } = build.project;
    // Nothing is written to it.
    const coordinator = new Coordinator(build, new Output(this.out, {}));
    // `a.de.html` could also be the page `a.de` of the original.
    const likely = editions
      .filter((one) => mayHave(one, path))
      .sort((a, b) => b.suffix.length - a.suffix.length);
    try {
      for (const edition of likely) {
        const page = await coordinator.run("placedPage", [editions.indexOf(edition), path], {
          staysOnMain: true,
        });
        for (const name of page?.files ?? []) this.named.set(name, root);
        if (page) return page;
      }
      return { fault: "Partbook makes this page, so it has no source." };
    } finally {
      await coordinator.close();
    }
  }

  private async open({ file: name, line, column }: Record<string, unknown>): Promise<object> {
    const root = this.named.get(`${name}`);
    const file = resolve(root ?? "", `${name}`);
    if (!root || !isFile(file) || !isWithin(realpathSync(file), realpathSync(root)))
      return { fault: "This is no file of the project." };
    if (!isPosition(line) || !isPosition(column)) return { fault: "This is no place in a file." };
    if (!this.editor) return { fault: "To open it, give partbook serve an --editor." };
    try {
      return { url: await openInEditor(this.editor, { file, line, column }) };
    } catch (error) {
      return { fault: `The editor does not start: ${errorMessage(error)}` };
    }
  }
}
