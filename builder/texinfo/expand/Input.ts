import type { Report } from "../../document/diagnostics.js";
import type { Place } from "../../document/tree.js";
import { limits } from "../limits.js";
import { joinSources, type Source, sliceSource } from "./sources.js";
import type { Token } from "./tokens.js";

export interface Frame {
  source: Source;
  offset: number;
  /** How many expansions and includes it lies within. */
  depth: number;
  /** Present if the frame is a whole file. */
  path?: string;
  /** A token that is due when everything above this frame has been read. */
  token?: Token;
  /** Present if it is read as another format would, for want of a form for this one. */
  format?: string;
  /** Present if the frame is what a macro has made of these arguments. */
  call?: { name: string; values: Source[] };
}

const spaceAndBrace = /[ \t]*(?:\n[ \t]*)?(\{)?/y;

/** The text still to be read: a stack of files and expansions, the innermost on top. */
export class Input {
  private readonly frames: Frame[];
  private length = 0;
  private count = 0;
  /** The depth of the command being carried out, whose own frame may already be used up. */
  callDepth = 0;
  /** Likewise its frame's `format`. */
  callFormat: string | undefined;

  constructor(
    source: Source,
    path: string,
    private readonly report: Report,
  ) {
    this.frames = [{ source, offset: 0, depth: 0, path }];
  }

  /** The frame that the next character is in, or the main file at its end. */
  get frame(): Frame {
    for (;;) {
      const frame = this.frames[this.frames.length - 1] as Frame;
      if (frame.offset < frame.source.text.length || frame.token || this.frames.length === 1) return frame;
      this.frames.pop();
    }
  }

  get place(): Place {
    const { source, offset } = this.frame;
    return source.locate(offset);
  }

  peek(): string {
    const { source, offset } = this.frame;
    return source.text.charAt(offset);
  }

  /** Reads a match of a sticky pattern, which cannot reach beyond the frame. */
  match(pattern: RegExp): RegExpExecArray | null {
    const frame = this.frame;
    pattern.lastIndex = frame.offset;
    const match = pattern.exec(frame.source.text);
    if (match) frame.offset += match[0].length;
    return match;
  }

  /** As `match`, for the text alone. */
  take(pattern: RegExp): string {
    const frame = this.frame;
    const from = frame.offset;
    pattern.lastIndex = from;
    if (pattern.test(frame.source.text)) frame.offset = pattern.lastIndex;
    return frame.source.text.slice(from, frame.offset);
  }

  /**
   * Reads something that may begin in a macro's expansion and end after its call. `find` gets a text and where to
   * start in it, and says where the thing ends; `isAll` if there is no more text to be had.
   */
  scan<Found extends { end: number }>(
    find: (source: Source, from: number, isAll: boolean) => Found | undefined,
  ): Found | undefined {
    const { frame } = this;
    const found = find(frame.source, frame.offset, frame.path !== undefined);
    if (found) frame.offset = found.end;
    if (found || frame.path !== undefined) return found;
    const frames = this.frames.slice(this.frames.findLastIndex(({ path }) => path !== undefined)).reverse();
    const rests = frames.map(({ source, offset }) => sliceSource(source, offset, source.text.length));
    const across = find(joinSources(rests, this.place), 0, true);
    let left = across?.end ?? 0;
    for (const one of frames) {
      const step = Math.min(left, one.source.text.length - one.offset);
      one.offset += step;
      left -= step;
    }
    return across;
  }

  /** Passes over the space before an opening brace, if one follows. */
  reachesBrace(): boolean {
    this.scan(({ text }, from, isAll) => {
      spaceAndBrace.lastIndex = from;
      const [all = "", brace] = spaceAndBrace.exec(text) ?? [];
      if (brace) return { end: from + all.length - 1 };
      return isAll || from + all.length < text.length ? { end: from } : undefined;
    });
    return this.peek() === "{";
  }

  /** Reads up to the next line break, and leaves that. */
  restOfLine(): Source {
    const start = this.place;
    const parts: Source[] = [];
    while (this.peek() !== "" && this.peek() !== "\n") {
      const frame = this.frame;
      const lineEnd = frame.source.text.indexOf("\n", frame.offset);
      const end = lineEnd < 0 ? frame.source.text.length : lineEnd;
      parts.push(sliceSource(frame.source, frame.offset, end));
      frame.offset = end;
    }
    return joinSources(parts, start);
  }

  skipLineBreak(): void {
    if (this.peek() === "\n") this.frame.offset++;
  }

  /**
   * Reads whole lines up to the `@end` that closes a block, and that line too. Inner blocks that
   * `opener` matches need their own. Reports a block that its file does not close.
   */
  linesUntilEnd(name: string, opened: Place, opener?: RegExp): string {
    const closer = new RegExp(
      `^[ \\t]*@end[ \\t]+${name.replace(/^(?:r|line)?macro$/, "(?:r|line)?macro")}(?![\\w-])`,
    );
    const file = this.frames.findLast(({ path }) => path !== undefined);
    let text = "";
    for (let open = 1; this.peek() !== "" && file && this.frames.includes(file); ) {
      const line = this.restOfLine().text;
      this.skipLineBreak();
      if (opener?.test(line)) open++;
      else if (closer.test(line) && --open === 0) return text;
      text += `${line}\n`;
    }
    this.report("error", opened, `@${name} is never closed by @end ${name}`);
    return text;
  }

  /**
   * Reads up to the `@end` that closes a block, wherever in a line it stands, and no further. If the block
   * `nests`, an inner one needs its own. Reports a block that its file does not close.
   */
  textUntilEnd(name: string, opened: Place, nests: boolean): string {
    const closer = `@end[ \\t]+${name}(?![\\w-])`;
    const opener = `^[ \\t]*@${name}(?![\\w-])|@${name}(?![\\w-])(?=.*${closer})`;
    const marks = new RegExp(`@@|@c(?:omment)?[ \\t].*|@verb\\{(.).*?\\1\\}|(${closer})|(${opener})`, "gm");
    const file = this.frames.findLast(({ path }) => path !== undefined);
    let text = "";
    for (let open = 1; this.peek() !== "" && file && this.frames.includes(file); ) {
      const frame = this.frame;
      const { offset, source } = frame;
      marks.lastIndex = offset;
      for (let match = marks.exec(source.text); match; match = marks.exec(source.text)) {
        if (match[3] && nests) open++;
        if (!match[2] || --open > 0) continue;
        frame.offset = marks.lastIndex;
        return text + source.text.slice(offset, match.index);
      }
      text += source.text.slice(offset);
      frame.offset = source.text.length;
    }
    this.report("error", opened, `@${name} is never closed by @end ${name}`);
    return text;
  }

  isReading(path: string): boolean {
    return this.frames.some((frame) => frame.path === path);
  }

  /** Makes `source` the next thing to read. `what` names it if it runs away. */
  push(source: Source, call: Place, what: string, own: Pick<Frame, "path" | "format" | "call"> = {}): void {
    this.length += source.text.length;
    if (this.length > limits.expandedLength || ++this.count > limits.expansions) {
      this.report("error", call, `${what} makes the manual grow beyond all bounds; the rest is not read`);
      this.stop();
    } else if (this.callDepth >= limits.expansionDepth) {
      this.report(
        "error",
        call,
        `${what} is nested more than ${limits.expansionDepth} deep; does it call itself?`,
      );
      this.frames.length = this.frames.findLastIndex((frame) => frame.path !== undefined) + 1;
    } else {
      this.frames.push({ source, offset: 0, depth: this.callDepth + 1, format: this.callFormat, ...own });
    }
  }

  pushToken(token: Token): void {
    this.frames.push({
      source: { text: "", locate: () => token.start },
      offset: 0,
      depth: this.callDepth,
      token,
    });
  }

  stop(): void {
    this.frames.length = 1;
    this.frame.offset = this.frame.source.text.length;
  }
}
