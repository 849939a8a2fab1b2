import { basename, join, posix } from "node:path";
import { SetupError } from "../engine/errors.js";
import type { BuildOptions } from "../site/options.js";
import { Folder } from "../site/output/Folder.js";
import { realPlace } from "../site/output/links.js";
import { textIfAny } from "../site/output/manifest.js";
import { Output } from "../site/output/Output.js";

/** The main files of a run. */
interface Converted {
  folder: string;
  output: string;
  /** The `.dep` file. */
  rule: string;
  sources: readonly string[];
}

/** The files of one run of `partbook book`, in its output folder and that of `--lily-output-dir`. */
export class BookFiles {
  private readonly folders = new Map<string, { output: Output; names: Set<string> }>();

  constructor(private readonly options: BuildOptions) {}

  write(folder: string, name: string, content: string | Uint8Array): void {
    const real = realPlace(folder);
    const place = this.folders.get(real) ?? { output: new Output(real, this.options), names: new Set() };
    const path = posix.normalize(name);
    this.folders.set(real, place);
    place.names.add(path);
    place.output.write(path, content);
  }

  /** Like lilypond-book, it deletes nothing: a makefile may convert one document twice, with other flags. */
  finish({ folder, output: main, rule, sources }: Converted): void {
    const key = `book ${main}`;
    const read = new Set(sources.map((path) => realPlace(path)));
    // The first release and lilypond-book keep no manifest, but their rule shows that they converted this document here.
    const wasConverted = textIfAny(join(folder, rule))
      .replaceAll("\\", "")
      .includes(`${basename(main)}: `);
    for (const [real, { output, names }] of this.folders) {
      const source = [...names].map((name) => join(real, name)).find((path) => read.has(path));
      if (source)
        throw new SetupError(`the output would overwrite ${source}; choose another folder with --output`);
      if (wasConverted && !output.parts[key]) output.inherit(names);
      output.setPart(key, [...new Set([...(output.parts[key]?.files ?? []), ...names])]);
      output.check();
    }
    for (const { output, names } of this.folders.values()) output.finish(names);
    // Make goes by the time, also of a file that came out the same.
    const [disk, names] = [new Folder(folder), this.folders.get(realPlace(folder))?.names ?? []];
    for (const name of names) disk.touch(name);
  }

  close(): void {
    for (const { output } of this.folders.values()) output.close();
  }
}
