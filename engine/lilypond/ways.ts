/** How examples are kept apart; `driver/server.scm` describes each. */
export type Isolation = "forks" | "apart" | "turns" | "once";

/** Where pictures come from: drawing commands, or LilyPond's public SVG or EPS files. */
export type Output = "drawing" | "cairo" | "eps";

export interface Way {
  isolation: Isolation;
  output: Output;
}

export const bestWay: Way = { isolation: "forks", output: "drawing" };

export const lesserOutput: Record<Output, Output | undefined> = {
  drawing: "cairo",
  cairo: "eps",
  eps: undefined,
};

export function lesserOf(a: Output, b: Output): Output {
  return a === "drawing" || b === "eps" ? b : a;
}

/** What to try after a way has failed. A LilyPond that lives on has tried all its outputs. */
export function saferWay({ isolation, output }: Way): Way | undefined {
  if (isolation !== "once") return { isolation: isolation === "forks" ? "turns" : "once", output };
  const lesser = lesserOutput[output];
  return lesser && { isolation, output: lesser };
}

const isolations: Record<Isolation, string> = {
  forks: "a new fork after an example that may have changed something",
  apart: "a new fork for each example",
  turns: "a new LilyPond after an example that may have changed something",
  once: "a new LilyPond for each example",
};

const outputs: Record<Output, string> = {
  drawing: "on the fast path",
  cairo: "through its public Cairo output",
  eps: "through its public EPS output",
};

export function describeWay({ isolation, output }: Way): string {
  return `${outputs[output]}; ${isolations[isolation]}`;
}

/** What users should hear of a way that is much slower than the best. */
export function noticeOf(way: Way, version: string): string | undefined {
  if (way.isolation === "forks" && way.output === "drawing") return undefined;
  const cause =
    way.isolation === "turns" && way.output === "drawing"
      ? "cannot fork"
      : "does not work with Partbook's fast driver";
  return `LilyPond ${version} ${cause}, so engraving is slower: ${describeWay(way)}`;
}
