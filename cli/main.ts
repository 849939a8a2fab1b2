#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { bookCommand } from "./book.js";
import { buildCommand } from "./build.js";
import { cacheCommand } from "./cache.js";
import { checkCommand } from "./check.js";
import { doctorCommand } from "./doctor.js";
import { initCommand } from "./init.js";
import { publishCommand } from "./publish.js";
import { regtestCommand } from "./regtest.js";
import { serveCommand } from "./serve.js";
import { reportFailure } from "./shared/failure.js";
import { tuneRuntime } from "./shared/tuneRuntime.js";
import { snippetsCommand } from "./snippets.js";
import { translationsCommand } from "./translations.js";

// Ending through exit() lets the clean-ups stop LilyPond and remove scratch files.
for (const [signal, status] of [
  ["SIGHUP", 129],
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)
  process.on(signal, () => process.exit(status));
// A reader such as `head` may stop listening; the work goes on.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const { version, description } = JSON.parse(
  readFileSync(new URL("../../package.json", import.meta.url), "utf8"),
);
const program = new Command("partbook")
  .description(description)
  .version(version)
  .enablePositionalOptions()
  .exitOverride()
  // A server runs the same code again after each edit, so optimising it early pays.
  .hook("preAction", (_, command) => void (command.name() === "serve" || tuneRuntime()))
  .showHelpAfterError("(add --help to see the usage)");
const commands = [
  buildCommand,
  serveCommand,
  checkCommand,
  translationsCommand,
  snippetsCommand,
  regtestCommand,
  publishCommand,
  bookCommand,
  initCommand,
  doctorCommand,
  cacheCommand,
];
for (const add of commands) add(program);
program.addHelpText(
  "after",
  "\nExamples:\n  partbook init my-manual\n  partbook build my-manual\n  partbook serve my-manual",
);

try {
  await program.parseAsync();
} catch (error) {
  // All that the sources can do wrong is reported as it happens, so whatever arrives here ends the command.
  process.exit(error instanceof CommanderError ? error.exitCode && 2 : reportFailure(error));
}
