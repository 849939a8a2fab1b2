/** Partbook's interface for programs. All that is not exported here may change. */
export type { Root as TexinfoRoot } from "./builder/document/tree.js";
export { SetupError } from "./engine/errors.js";
export { type RemarkMusicOptions, remarkMusic } from "./plugins/remarkMusic.js";
export { type TexinfoParseOptions, texinfoParse } from "./plugins/texinfoParse.js";
export { build } from "./site/build.js";
export type { Format } from "./site/formats/table.js";
export type { BuildEvent, BuildOptions, BuildResult, Diagnostic } from "./site/options.js";
