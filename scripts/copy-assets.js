// The compiler emits only JavaScript; the driver, theme and template must stand beside it.
import { chmodSync, cpSync, statSync } from "node:fs";

for (const folder of ["builder", "engine", "site", "cli"]) {
  cpSync(folder, `dist/${folder}`, {
    recursive: true,
    filter: (path) => statSync(path).isDirectory() || !path.endsWith(".ts"),
  });
}
chmodSync("dist/cli/main.js", 0o755);
