import { digest } from "../../../engine/cache/files.js";
import type { Report } from "../../document/diagnostics.js";
import type { Block, Settings, Span } from "../../document/tree.js";
import type { Expander } from "../expand/Expander.js";
import type { Frame } from "../expand/Input.js";
import type { NodeMemory, ParsedNode } from "../NodeMemory.js";
import type { MusicFile, TexinfoOptions, Unavailable } from "../options.js";

/** What is needed of the parser. */
interface State {
  settings: Settings;
  levelShift: number;
  peek(): Span;
  next(): unknown;
}

interface Recording extends Omit<ParsedNode, "text" | "blocks"> {
  frame: Frame;
  from: number;
  firstBlock: number;
  lastingEffects: number;
}

function essence(found: MusicFile | Unavailable | undefined): string {
  return found && "text" in found
    ? [found.path, found.text, found.translation?.path, found.translation?.text].join("\0")
    : JSON.stringify(found);
}

/**
 * Takes nodes from a NodeMemory, and puts them there. A node is kept only if it lies in one file and changes
 * nothing for the text after it, so the tree is the one that reading it again would give.
 */
export class Recaller {
  /** For the parser, in place of the given ones. */
  readonly options: TexinfoOptions;
  private recording: Recording | undefined;
  private definitions = { lastingEffects: -1, text: "" };

  constructor(
    private readonly memory: NodeMemory,
    private readonly given: TexinfoOptions,
    private readonly givenReport: Report,
  ) {
    memory.startParse();
    const music: TexinfoOptions["files"]["music"] = (name, from, converterFlags) => {
      const found = given.files.music(name, from, converterFlags);
      if (converterFlags) this.recording = undefined;
      this.recording?.files.push({ name, from, found: essence(found) });
      return found;
    };
    const onMusic: TexinfoOptions["onMusic"] = (live) => {
      this.recording?.music.push([live, { ...live }]);
      given.onMusic?.(live);
    };
    this.options = { ...given, files: { ...given.files, music }, onMusic };
  }

  readonly report: Report = (...words) => {
    this.recording?.reports.push(words);
    this.givenReport(...words);
  };

  /** Called when the parser has just seen an outermost `@node`, and nothing beyond. Returns whether it took that node over. */
  atNode(state: State, expander: Expander, blocks: Block[]): boolean {
    const { frame } = expander.input;
    const { start } = state.peek();
    const from = frame.offset - "@node".length;
    const { text } = frame.source;
    const isPlain =
      frame.path !== undefined &&
      text.startsWith("\n@node", from - 1) &&
      frame.source.locate(from).line === start.line;
    const circumstances = this.circumstances(state, expander, start.file);
    const last = this.recording;
    this.recording = undefined;
    if (!isPlain) return false;
    if (
      last?.frame === frame &&
      last.lastingEffects === expander.lastingEffects &&
      last.circumstances === circumstances
    ) {
      const { reports, music, files } = last;
      // The next node's command is part of the text, since it is what ends this one.
      this.memory.keep(frame.source.locate(last.from), {
        text: text.slice(last.from, frame.offset + 1),
        blocks: blocks.slice(last.firstBlock),
        circumstances,
        reports,
        music,
        files,
      });
    }

    const known = this.memory.recall(start);
    if (
      known?.circumstances === circumstances &&
      text.startsWith(known.text, from) &&
      this.hasSameFiles(known)
    ) {
      for (const words of known.reports) this.givenReport(...words);
      for (const [live, parsed] of known.music) this.given.onMusic?.(Object.assign(live, parsed));
      for (const block of known.blocks) blocks.push(block);
      state.next();
      frame.offset = from + known.text.length - "@node ".length;
      return true;
    }
    this.recording = {
      frame,
      from,
      firstBlock: blocks.length,
      lastingEffects: expander.lastingEffects,
      circumstances,
      reports: [],
      music: [],
      files: [],
    };
    return false;
  }

  private hasSameFiles({ files }: ParsedNode): boolean {
    return files.every(({ name, from, found }) => essence(this.given.files.music(name, from)) === found);
  }

  private circumstances({ settings, levelShift }: State, expander: Expander, file: string): string {
    const {
      macros,
      texMacros,
      passedOver,
      aliases,
      flags,
      lastingEffects,
      conditionals,
      musicVersions,
      options,
    } = expander;
    if (this.definitions.lastingEffects !== lastingEffects)
      this.definitions = {
        lastingEffects,
        text: digest(
          JSON.stringify([[...macros], [...texMacros], passedOver, [...aliases], [...flags], options.format]),
        ),
      };
    const { copying, titlePage, documentInfo, publication, indices, flagsRead, ...rest } = settings;
    const own = [
      rest,
      copying.length,
      titlePage.length,
      documentInfo?.length,
      publication?.length,
      [...indices],
      [...flagsRead],
      levelShift,
      conditionals,
      musicVersions.get(file),
    ];
    return this.definitions.text + JSON.stringify(own);
  }
}
