import { createRequire } from "node:module";
import type { Node as JsonNode, ParseError } from "jsonc-parser";
import { SetupError } from "../../engine/errors.js";
import { readText } from "../../engine/source/decode.js";
import { isFile } from "../../engine/source/searchPath.js";
import { didYouMean } from "../document/suggestions.js";
import type { Config } from "./configSchema.js";

export const configName = "partbook.json";

type Path = readonly PropertyKey[];

/** A configuration that is wrong stops the command, with a place for each fault. */
export class ConfigError extends SetupError {
  constructor(readonly faults: { file: string; line: number; column: number; message: string }[]) {
    super(
      faults.map(({ file, line, column, message }) => `${file}:${line}:${column}: ${message}`).join("\n"),
    );
  }
}

/** Without a file there is nothing to check, and the checker is slow to load. */
export async function readConfig(file: string): Promise<Config> {
  if (!isFile(file)) return { version: 1 };
  const json: typeof import("jsonc-parser") = createRequire(import.meta.url)("jsonc-parser");
  const { text, badLine } = readText(file);
  if (badLine)
    throw new ConfigError([
      {
        file,
        line: badLine,
        column: 1,
        message: "this line has bytes that are not UTF-8; save the file as UTF-8",
      },
    ]);
  const fault = (offset: number, message: string): ConfigError["faults"][number] => {
    const lines = text.slice(0, offset).split("\n");
    return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1, message };
  };
  const errors: ParseError[] = [];
  const tree = json.parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0] || !tree) {
    const cause = errors[0]
      ? json
          .printParseErrorCode(errors[0].error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase()
      : "it is empty";
    throw new ConfigError([fault(errors[0]?.offset ?? 0, `this is not JSON: ${cause}`)]);
  }
  const nodeAt = (path: Path): JsonNode =>
    json.findNodeAtLocation(tree, path as string[]) ?? (path.length ? nodeAt(path.slice(0, -1)) : tree);
  const { configSchema, keysAt } = await import("./configSchema.js");
  const result = configSchema.safeParse(JSON.parse(JSON.stringify(json.getNodeValue(tree))));
  if (result.success) return result.data;
  throw new ConfigError(
    result.error.issues.flatMap((issue) => {
      const name = (...more: string[]): string => [...issue.path, ...more].join(".");
      if (issue.code !== "unrecognized_keys")
        return [fault(nodeAt(issue.path).offset, `${name() || "the configuration"}: ${issue.message}`)];
      const known = keysAt(issue.path);
      return issue.keys.map((key) => {
        const hint = didYouMean(key, known) || `; the keys here are ${known.join(", ")}`;
        return fault(nodeAt([...issue.path, key]).parent?.offset ?? 0, `unknown key "${name(key)}"${hint}`);
      });
    }),
  );
}
