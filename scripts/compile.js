// Compiles the source into dist/, and puts the driver, theme and templates beside the JavaScript.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

process.chdir(join(import.meta.dirname, ".."));
const { include } = JSON.parse(readFileSync("tsconfig.json", "utf8"));
const folders = include.filter((name) => !name.endsWith(".ts") && existsSync(name));
const files = folders
  .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
  // macOS leaves .DS_Store in folders, and on some disks ._NAME beside every file.
  .filter((entry) => entry.isFile() && !entry.name.startsWith("."))
  .map((entry) => join(entry.parentPath, entry.name))
  .sort();

// The stamp tells a build's records from those of other code, and spares compiling twice.
const hash = createHash("sha256");
for (const path of [...files, "index.ts", "package.json", "tsconfig.json", "scripts/bundle.js"].filter(
  existsSync,
))
  hash.update(path).update(readFileSync(path));
const stamp = hash.digest("hex");

if (!existsSync("dist/stamp") || readFileSync("dist/stamp", "utf8") !== stamp) {
  rmSync("dist", { recursive: true, force: true });
  try {
    for (const project of [".", "site/theme/browser"])
      execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", project], {
        stdio: "inherit",
      });
  } catch {
    process.exit(1);
  }
  for (const path of files.filter((one) => !/\.ts$|tsconfig\.json$/.test(one)))
    cpSync(path, join("dist", path));
  await (await import("./bundle.js")).bundle();
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync("dist/stamp", stamp);
}
