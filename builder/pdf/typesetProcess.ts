/** Runs Typst in a process of its own: beside the rest of the build, and giving its memory back when it ends. */
import { NodeCompiler, type NodeError } from "@myriaddreamin/typst-ts-node-compiler";
import { errorMessage } from "../../engine/errors.js";

export interface Order {
  /** An empty folder, which is all of the disk that Typst sees. */
  workspace: string;
  source: string;
  files: Map<string, string | Uint8Array>;
  /** Source that shows each character on a line of its own after `setup`. */
  probe?: { setup: string; lines: string[] };
  /** Seconds since 1970. */
  time?: number;
}

export interface Fault {
  message: string;
  file?: string;
  line?: number;
}

export interface Delivery {
  pdf?: Uint8Array;
  faults: Fault[];
  /** The lines of the probe that no font can show. */
  unshown: number[];
}

type Compile = (source: string) => ReturnType<NodeCompiler["compile"]>;

function faultsOf(compiler: NodeCompiler, error: NodeError | null): Fault[] {
  const found: { message: string; path?: string; range?: { start: { line: number } } }[] = error
    ? compiler.fetchDiagnostics(error)
    : [];
  // Each fault is followed by the calls that led to it.
  return found
    .filter(({ message }) => !/^while (?:calling|importing|showing)/.test(message))
    .map(({ message, path, range }) => ({
      message,
      file: path,
      line: range ? range.start.line + 1 : undefined,
    }));
}

/** Typst draws a box for a character that no font has, but refuses to do so in an archival PDF. */
function unshown(
  compiler: NodeCompiler,
  compile: Compile,
  setup: string,
  lines: readonly string[],
  first = 0,
): number[] {
  const { result } = compile(`${setup}\n${lines.join("\n\n")}`);
  try {
    if (result) compiler.pdf(result, { pdfStandard: "a-2b", pdfTags: false, creationTimestamp: 1 });
    return [];
  } catch (error) {
    if (!/could not be displayed|notdef/i.test(errorMessage(error))) return [];
    const half = lines.length >> 1;
    return half
      ? [
          ...unshown(compiler, compile, setup, lines.slice(0, half), first),
          ...unshown(compiler, compile, setup, lines.slice(half), first + half),
        ]
      : [first];
  }
}

function typeset({ workspace, source, files, probe, time }: Order): Delivery {
  const compiler = NodeCompiler.create({ workspace });
  for (const [path, content] of files) compiler.mapShadow(workspace + path, Buffer.from(content));
  files.clear();
  let count = 0;
  // Each source is a file of its own, since replacing one text by another can crash Typst.
  const compile: Compile = (text) => {
    const mainFilePath = `${workspace}/main${count++}.typ`;
    compiler.mapShadow(mainFilePath, Buffer.from(text));
    return compiler.compile({ mainFilePath });
  };
  const compiled = compile((time === undefined ? "#set document(date:none)\n" : "") + source);
  if (!compiled.result)
    return { faults: faultsOf(compiler, compiled.takeError() ?? compiled.takeDiagnostics()), unshown: [] };
  // What the layout has remembered is of no more use, and writing needs the room.
  compiler.evictCache(0);
  const pdf = compiler.pdf(compiled.result, { pdfTags: true, creationTimestamp: time });
  return { pdf, faults: [], unshown: probe ? unshown(compiler, compile, probe.setup, probe.lines) : [] };
}

process.once("message", (order: Order) => {
  let delivery: Delivery;
  try {
    delivery = typeset(order);
  } catch (error) {
    delivery = { faults: [{ message: errorMessage(error) }], unshown: [] };
  }
  process.send?.(delivery, () => process.exit(0));
});
