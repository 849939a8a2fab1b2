import type { Command } from "commander";
import { describeFailure } from "./shared/failure.js";
import { buildFlags, buildOptions, declare, type Flags, wholeNumber } from "./shared/flags.js";
import { Progress } from "./shared/Progress.js";

export function serveCommand(program: Command): void {
  declare(
    program,
    "serve [path]",
    "show the site in a browser, and keep it up to date while you edit (split HTML, unless --format says more)",
    ["out", ...buildFlags],
    ["serve", "serve ~/lilypond --manual notation --lang en --port 8080"],
  )
    .option("--port <n>", "the port on 127.0.0.1; 0 takes any free one", wholeNumber(0, 65535), 4400)
    .option(
      "--editor <command>",
      'opens what you click with Alt, such as "code -g {file}:{line}:{column}" (default: $PARTBOOK_EDITOR)',
    )
    .action(async (path: string | undefined, flags: Flags & { port: number; editor?: string }) => {
      const progress = new Progress();
      const { serve } = await import("../site/serve/serve.js");
      const editor = flags.editor ?? process.env.PARTBOOK_EDITOR;
      await serve({ ...buildOptions(path, flags), editor, onEvent: progress.onEvent }, flags.port, {
        onListening: (url, review) =>
          process.stdout.write(
            `Serving ${url} (Ctrl-C stops)\n${review ? `Translators start at ${review}\n` : ""}`,
          ),
        onStart: () => progress.restart(),
        onBuilt: (result) => process.stdout.write(progress.summary(result)),
        describeFailure(error) {
          progress.print(describeFailure(error));
          return describeFailure(error);
        },
      });
    });
}
