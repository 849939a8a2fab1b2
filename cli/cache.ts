import type { Command } from "commander";
import { counted } from "../engine/counted.js";
import { printJson } from "./shared/diagnostics.js";
import { declare, type Flags, wholeNumber } from "./shared/flags.js";

function amount({ entries, bytes }: { entries: number; bytes: number }): string {
  return `${counted(entries, "file")}, ${(bytes / 2 ** 20).toFixed(1)} MB`;
}

async function open(flags: Flags): Promise<typeof import("../upkeep/cache.js") & { folder: string }> {
  const { cacheFolderOf } = await import("../site/context/Machine.js");
  return { ...(await import("../upkeep/cache.js")), folder: cacheFolderOf(flags) };
}

export function cacheCommand(program: Command): void {
  const cache = declare(
    program,
    "cache",
    "look after the cache",
    [],
    ["cache stats", "cache prune --days 7", "cache verify"],
  );

  declare(
    cache,
    "stats",
    "say what the cache holds",
    ["cache", "json"],
    ["cache stats --cache ci-cache"],
  ).action(async (flags: Flags) => {
    const { cacheStats, folder } = await open(flags);
    const stats = cacheStats(folder);
    if (flags.json) return printJson({ folder, ...stats });
    const lines = Object.entries(stats.sections).map(
      ([name, own]) => `  ${name.padEnd(12)} ${amount(own)}\n`,
    );
    process.stdout.write(`${folder}: ${amount(stats)}\n${lines.join("")}`);
  });

  declare(
    cache,
    "prune",
    "remove what has not been used for a while",
    ["cache", "json"],
    ["cache prune", "cache prune --max-size 200", "cache prune --days 0"],
  )
    .option(
      "--days <n>",
      "keep what was used within this many days; 0 empties the cache",
      wholeNumber(0, 100_000),
      30,
    )
    .option(
      "--max-size <megabytes>",
      "keep at most this much, the most recently used first",
      wholeNumber(0, 2 ** 30),
    )
    .action(async (flags: Flags & { days: number; maxSize?: number }) => {
      const { pruneCache, folder } = await open(flags);
      const removed = pruneCache(folder, flags.days, (flags.maxSize ?? Infinity) * 2 ** 20);
      if (flags.json) printJson({ removed });
      else process.stdout.write(`Removed ${amount(removed)}\n`);
    });

  declare(
    cache,
    "verify",
    "check every entry and remove the damaged ones; exit with status 1 if there were any",
    ["cache", "json"],
    ["cache verify"],
  ).action(async (flags: Flags) => {
    const { verifyCache, folder } = await open(flags);
    const { checked, damaged } = verifyCache(folder);
    if (flags.json) printJson({ checked, damaged });
    else
      process.stdout.write(
        `${damaged.map((path) => `Removed the damaged ${path}\n`).join("")}Checked ${counted(checked, "file")}; ${damaged.length} damaged\n`,
      );
    process.exitCode = Number(damaged.length > 0);
  });
}
