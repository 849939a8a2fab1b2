import { readFileSync } from "node:fs";
import { Folder } from "../output/Folder.js";
import type { Target } from "./Target.js";

export function folderTarget(path: string): Target {
  const folder = new Folder(path);
  return {
    name: path,
    survey: async () => folder,
    async send(files) {
      folder.sweep();
      try {
        for (const [name, source] of files) folder.write(name, readFileSync(source));
      } finally {
        folder.close();
      }
    },
    async remove(paths) {
      for (const name of paths) folder.remove(name);
    },
  };
}
