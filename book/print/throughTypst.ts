/** The slow way, for the few drawings that are more than opaque paths. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inScratchFolder } from "../../engine/cleanUp.js";
import type { Drawing } from "../../engine/drawing/picture.js";
import { SetupError } from "../../engine/errors.js";
import { findGhostscript, runProgram } from "../../engine/programs.js";

const page = `#set document(date: none)
#set page(width: auto, height: auto, margin: 0pt)
#for (x, y, size, value) in json(bytes(sys.inputs.words)) {
  let unseen = text(size: size * 1pt, fill: white.transparentize(100%), top-edge: "baseline", box(width: 100em, value))
  place(top + left, dx: x * 1pt, dy: y * 1pt, unseen)
}
#image(bytes(sys.inputs.svg), format: "svg")`;

let compiler: import("@myriaddreamin/typst-ts-node-compiler").NodeCompiler | undefined;

export async function pdfThroughTypst({ svg, words }: Drawing): Promise<Buffer> {
  const { NodeCompiler } = await import("@myriaddreamin/typst-ts-node-compiler");
  compiler ??= NodeCompiler.create();
  const inputs = { svg, words: JSON.stringify(words) };
  const pdf = compiler.pdf({ mainFileContent: page, inputs }, { pdfTags: false });
  compiler.evictCache(2);
  return pdf;
}

/** Ghostscripts run one after the other, since every system of a book may ask for one at once. */
let turn: Promise<unknown> = Promise.resolve();

/** Each character of the result is a byte. */
export function postScriptOf(pdf: Uint8Array): Promise<string> {
  const convert = async (folder: string): Promise<string> => {
    writeFileSync(join(folder, "drawing.pdf"), pdf);
    const flags = ["-q", "-dSAFER", "-sstdout=%stderr", "-sDEVICE=eps2write", "-o", "-", "drawing.pdf"];
    const { output, failure } = await runProgram(findGhostscript() ?? "gs", flags, { seconds: 300, folder });
    if (failure) throw new SetupError(`cannot make an EPS file: Ghostscript ${failure}; --pdf needs none`);
    return output.toString("latin1");
  };
  const result = turn.then(() => inScratchFolder(convert));
  turn = result;
  return result;
}
