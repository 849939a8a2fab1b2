import { resolve } from "node:path";
import type { Command } from "commander";
import type { Collection } from "../builder/project/Project.js";
import type { Sources } from "../builder/project/Sources.js";
import { counted } from "../engine/counted.js";
import { SetupError } from "../engine/errors.js";
import { namesIn } from "../engine/source/searchPath.js";
import type { Diagnostics } from "../site/context/Diagnostics.js";
import {
  diagnosticsAsJson,
  exitStatus,
  formatDiagnostic,
  printJson,
  shownPath,
  summarizeDiagnostics,
} from "./shared/diagnostics.js";
import { declare, type Flags } from "./shared/flags.js";
import { revise } from "./shared/revise.js";

/** `path` is a tree, or itself a folder of snippets. */
async function open(
  path = ".",
): Promise<{ collections: Collection[]; sources: Sources; diagnostics: Diagnostics }> {
  const [{ findProject, isFolder }, { Disk, Sources }, { Diagnostics }] = await Promise.all([
    import("../builder/project/findProject.js"),
    import("../builder/project/Sources.js"),
    import("../site/context/Diagnostics.js"),
  ]);
  const isCollection =
    namesIn(path).some((name) => name.endsWith(".ly")) && !isFolder(resolve(path, "Documentation"));
  const usual = resolve(path, "Documentation", "snippets");
  let collections = isCollection
    ? [{ name: "snippets", folder: resolve(path) }]
    : (await findProject(path)).collections;
  if (collections.length === 0 && isFolder(usual)) collections = [{ name: "snippets", folder: usual }];
  if (collections.length === 0)
    throw new SetupError(
      `${path} has no snippets: name a folder of .ly files, or declare one under "snippets" in partbook.json`,
    );
  const disk = new Disk();
  const diagnostics = new Diagnostics(disk);
  return { collections, sources: new Sources(disk, diagnostics.report), diagnostics };
}

export function snippetsCommand(program: Command): void {
  const snippets = declare(
    program,
    "snippets",
    "look after collections of snippets",
    [],
    ["snippets list --tag rhythms", "snippets check", "snippets index"],
  );

  declare(
    snippets,
    "list [path]",
    "list the snippets by tag",
    ["json"],
    ["snippets list", "snippets list ~/lilypond --tag rhythms"],
  )
    .option("--tag <tag>", "only this tag")
    .action(async (path: string | undefined, flags: Flags & { tag?: string }) => {
      const { collections, sources } = await open(path);
      const { groupByTag, readSnippets } = await import("../builder/project/snippets/Snippet.js");
      const all = collections.flatMap(({ folder }) => readSnippets(folder, sources));
      const groups = [
        ...groupByTag(all),
        ["(no tag)", all.filter(({ tags }) => tags.length === 0)] as const,
      ].filter(([tag, members]) => members.length && (flags.tag ?? tag) === tag);
      if (flags.tag && groups.length === 0) throw new SetupError(`no snippet has the tag "${flags.tag}"`);
      if (flags.json)
        return printJson({
          tags: Object.fromEntries(
            groups.map(([tag, members]) => [
              tag,
              members.map((one) => ({ file: shownPath(one.path), title: one.title })),
            ]),
          ),
        });
      for (const [tag, members] of groups)
        process.stdout.write(
          `${tag} (${members.length})\n${members.map(({ name, title = "" }) => `  ${name}  ${title}\n`).join("")}`,
        );
    });

  declare(
    snippets,
    "check [path]",
    "report missing titles, descriptions and versions, unknown tags, and lists that disagree with the tags",
    ["strict", "json"],
    ["snippets check"],
  ).action(async (path: string | undefined, flags: Flags) => {
    const { collections, sources, diagnostics } = await open(path);
    const { checkCollection } = await import("../builder/project/snippets/maintenance.js");
    const count = collections.reduce((sum, collection) => sum + checkCollection(collection, sources), 0);
    if (flags.json) {
      printJson({ diagnostics: diagnosticsAsJson(diagnostics.all) });
    } else {
      process.stderr.write(diagnostics.all.map(formatDiagnostic).join(""));
      process.stdout.write(`${counted(count, "snippet")}, ${summarizeDiagnostics(diagnostics.all)}\n`);
    }
    process.exitCode = exitStatus(diagnostics.all, flags.strict);
  });

  declare(
    snippets,
    "index [path]",
    "rewrite the lists of snippets from their tags",
    [],
    ["snippets index"],
  ).action(async (path: string | undefined) => {
    const { collections, sources, diagnostics } = await open(path);
    const { listRevisions } = await import("../builder/project/snippets/maintenance.js");
    const revisions = collections.flatMap((collection) => listRevisions(collection, sources));
    // A snippet that cannot be read would drop out of its lists.
    if (exitStatus(diagnostics.all)) {
      process.stderr.write(
        `${diagnostics.all.map(formatDiagnostic).join("")}partbook: error: no list was changed\n`,
      );
      process.exitCode = 1;
    } else if (await revise(resolve(path ?? "."), revisions)) {
      const lines = revisions.map(
        ({ path: file, dropped }) =>
          `Wrote ${shownPath(file)}${dropped.length ? `, without ${dropped.join(", ")}` : ""}\n`,
      );
      process.stdout.write(lines.join("") || "The lists agree with the tags\n");
    }
  });
}
