import { join } from "node:path";
import type { Command } from "commander";
import { counted } from "../engine/counted.js";
import type { PublishResult } from "../site/publish/publish.js";
import { finishBuild } from "./shared/finishBuild.js";
import { buildFlags, buildOptions, declare, type Flags, list } from "./shared/flags.js";
import { Progress } from "./shared/Progress.js";
import { claimReport } from "./shared/report.js";

interface PublishFlags extends Flags {
  to: string;
  siteVersion?: string;
  alias?: string[];
  baseUrl?: string;
  dryRun?: boolean;
  allowIncomplete?: boolean;
  website?: boolean;
}

const mostBroken = 50;

function refusal({ broken = [], lost = [] }: PublishResult, { out = "", to }: PublishFlags): string {
  const links = broken
    .slice(0, mostBroken)
    .map(({ page, url, isLive }) =>
      isLive
        ? `${to}/${page}: error: the link to ${url} would break; publish this page's manual too\n`
        : `${join(out, page)}: error: the link to ${url} is broken\n`,
    );
  let cause = broken.length
    ? `the site has ${counted(broken.length, "broken link")}`
    : "the sources have faults";
  if (lost.length)
    cause = `this build lacks what ${to} has:${lost.map((line) => `\n  ${line}`).join("")}\nBuild with all that, or add --allow-incomplete to do without it.`;
  return `${links.join("")}partbook: error: nothing was published, because ${cause}\n`;
}

export function publishCommand(program: Command): void {
  declare(
    program,
    "publish [path]",
    "build the site, check its links, and send what changed",
    ["out", ...buildFlags, "strict", "report"],
    [
      "publish --to /var/www/manuals",
      "publish --to git:origin#gh-pages --base-url https://example.org/manuals/",
      "publish --to user@example.org:www --site-version v2.24 --alias stable",
      "publish ~/lilypond --website --to /var/www/lilypond",
      "publish --to manuals.tar.gz",
    ],
  )
    .requiredOption(
      "--to <target>",
      "a folder, git:REMOTE#BRANCH, an rsync destination (HOST:PATH or rsync:PATH), or FILE.tar.gz",
    )
    .option("--site-version <name>", "publish to doc/NAME/, beside the other versions")
    .option(
      "--website",
      "for LilyPond's tree: its website at the root, and manuals and regression tests below doc/",
    )
    .option("--alias <names>", "also publish this version under these names, such as stable", list)
    .option("--base-url <url>", "the target's address, for canonical links and the sitemap")
    .option(
      "--allow-incomplete",
      "publish although the live site has examples or parts that this build lacks",
    )
    .option("--dry-run", "only say what would be sent and removed")
    .action(async (path: string | undefined, flags: PublishFlags) => {
      await claimReport(path, flags);
      const progress = new Progress();
      const { publish } = await import("../site/publish/publish.js");
      const { to, siteVersion: version, alias: aliases, baseUrl, dryRun, strict, allowIncomplete } = flags;
      const result = await publish({
        ...buildOptions(path, flags),
        onEvent: progress.onEvent,
        to,
        version,
        aliases,
        baseUrl,
        dryRun,
        strict,
        allowIncomplete,
        website: flags.website,
      });
      await finishBuild(result.build, progress, flags);
      if (!result.changes) {
        progress.print(refusal(result, flags));
        process.exitCode = 1;
        return;
      }
      const { sent, removed, unchanged, notes } = result.changes;
      for (const note of notes) progress.print(`partbook: note: ${note}\n`);
      if (dryRun)
        process.stdout.write(
          [...sent.map((file) => `send    ${file}\n`), ...removed.map((file) => `remove  ${file}\n`)].join(
            "",
          ),
        );
      const [send, remove] = dryRun ? ["Would send", "remove"] : ["Sent", "removed"];
      process.stdout.write(
        `${send} ${counted(sent.length, "file")} to ${to} and ${remove} ${removed.length}; ${unchanged.toLocaleString("en")} unchanged\n`,
      );
    });
}
