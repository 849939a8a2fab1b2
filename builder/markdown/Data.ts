/** Settings in YAML, TOML or JSON, in which every value knows its line. */
import { createRequire } from "node:module";
import { errorMessage } from "../../engine/errors.js";
import type { Report, Severity } from "../document/diagnostics.js";
import type { Place } from "../document/tree.js";
import type { SourceFile } from "../texinfo/options.js";

const load = createRequire(import.meta.url);

type Path = readonly (string | number)[];

interface Parsed {
  value: unknown;
  lineOf(path: Path): number | undefined;
  fault?: { line: number; message: string };
}

/** A value that may be absent, or of another kind than was hoped for. */
export class Data {
  constructor(
    private readonly value: unknown,
    private readonly placeOf: (path: Path) => Place,
    private readonly path: Path = [],
    /** Has the keys that this mapping lacks. */
    private readonly base?: Data,
  ) {}

  /** Mappings are merged at every depth; any other value hides that of `base`. */
  over(base: Data | undefined): Data {
    return new Data(this.value, this.placeOf, this.path, base);
  }

  get place(): Place {
    return this.placeOf(this.path);
  }

  get isSet(): boolean {
    return this.value !== undefined && this.value !== null && this.value !== "";
  }

  get text(): string | undefined {
    const { value } = this;
    if (value instanceof Date) return value.toISOString();
    return this.isSet && typeof value !== "object" ? String(value).trim() : undefined;
  }

  get isTrue(): boolean {
    return /^(?:true|yes|on)$/i.test(this.text ?? "");
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  /** One value counts as a list of one. */
  get items(): Data[] {
    if (!Array.isArray(this.value)) return this.isSet ? [this] : [];
    return this.value.map((item, index) => new Data(item, this.placeOf, [...this.path, index]));
  }

  get entries(): [key: string, value: Data][] {
    if (typeof this.value !== "object" || this.isList) return [];
    const all = new Map(this.base?.entries);
    for (const [key, value] of Object.entries(this.value ?? {}))
      all.set(key, new Data(value, this.placeOf, [...this.path, key], all.get(key)));
    return [...all];
  }

  /** The value of the first of these keys that is set. */
  get(...keys: string[]): Data {
    const own = new Map(this.entries);
    return (
      keys.map((key) => own.get(key)).find((one) => one?.isSet) ??
      new Data(undefined, this.placeOf, this.path)
    );
  }
}

/** Every value stays the text that was written, and tags for other programs, such as `!!python/name:`, do nothing. */
function parseYaml(text: string): Parsed {
  const yaml: typeof import("yaml") = load("yaml");
  const lineCounter = new yaml.LineCounter();
  const document = yaml.parseDocument(text, {
    schema: "failsafe",
    customTags: ["null"],
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "silent",
    lineCounter,
  });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const lineOf: Parsed["lineOf"] = (path) => {
    const owner = document.getIn(path.slice(0, -1), true);
    const node = yaml.isMap(owner)
      ? owner.items.find(({ key }) => String(key) === path.at(-1))?.key
      : document.getIn(path, true);
    return yaml.isNode(node) && node.range ? lineAt(node.range[0]) : undefined;
  };
  const [error] = document.errors;
  if (error)
    return { value: undefined, lineOf, fault: { line: lineAt(error.pos[0]), message: error.message } };
  const value = document.toJS();
  // An alias within its own anchor would make a reader go round for ever. This throws for one.
  JSON.stringify(value);
  return { value, lineOf };
}

/** The library keeps no places, so a key's line is the first that has it, after those of the keys above it. */
function parseToml(text: string): Parsed {
  const lines = text.split("\n").map((line) => line.replace(/[=#].*/, "").split(/[\s.[\]"']+/));
  const lineOf: Parsed["lineOf"] = (path) =>
    path.reduce<number>(
      (from, key) =>
        Math.max(
          from,
          lines.findIndex((keys, index) => index >= from && keys.includes(`${key}`)),
        ),
      0,
    ) + 1;
  return { value: (load("smol-toml") as typeof import("smol-toml")).parse(text), lineOf };
}

/** The language is that of the file's ending, unless it is given. A text with a fault has no values. */
export function readData(
  { path: file, text }: SourceFile,
  report: Report,
  severity: Severity,
  language: "YAML" | "TOML" = file.endsWith(".toml") ? "TOML" : "YAML",
): Data {
  let parsed: Parsed;
  try {
    parsed = language === "TOML" ? parseToml(text) : parseYaml(text);
  } catch (error) {
    const message = errorMessage(error).replace(/^Invalid TOML document: |\n.*/gs, "");
    parsed = {
      value: undefined,
      lineOf: () => 1,
      fault: { line: (error as { line?: number }).line ?? 1, message },
    };
  }
  const { value, lineOf, fault } = parsed;
  if (fault)
    report(
      severity,
      { file, line: fault.line, column: 1 },
      `cannot read these settings as ${language}, so none of them is used: ${fault.message}`,
    );
  return new Data(value, (path) => ({ file, line: lineOf(path) ?? 1, column: 1 }));
}
