import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { scratchFolder } from "../cleanUp.js";
import { interpretCommands, type Recording } from "../drawing/commands.js";
import { UnknownGlyphError } from "../drawing/glyphs.js";
import { longestLog } from "../programs.js";
import { findFile } from "../source/searchPath.js";
import { isHarmless } from "./harmless.js";
import type { Job } from "./job.js";
import { readLeftover } from "./leftovers.js";
import { type LogMessage, readLog } from "./log.js";

/** An example's files, without their endings, are `room/name` in the workshop. */
export interface Ticket {
  room: string;
  name: string;
}

/** The most folders that a search path on the fast path may have. */
export const slotCount = 12;

/**
 * The scratch folder through which examples and drawings pass.
 *
 * A running LilyPond cannot change its search path, so it gets the relative folders `in0`, `in1`
 * and so on. Each distinct search path has a room, where these are links to the real folders.
 */
export class Workshop {
  private readonly scratch = scratchFolder();
  private readonly rooms = new Map<string, string>();
  private readonly musicFonts = new Map<string, string>();
  private count = 0;

  readonly path = this.scratch.path;
  readonly includeFlags = Array.from({ length: slotCount }, (_, slot) => `--include=in${slot}`);

  file({ room, name }: Ticket, ending: string): string {
    return join(this.path, room, name + ending);
  }

  deposit(job: Job): Ticket & { isHarmless: boolean } {
    const key = job.folders.join("\0");
    const room = this.rooms.get(key) ?? `room${this.rooms.size}`;
    if (!this.rooms.has(key)) {
      mkdirSync(join(this.path, room));
      for (const [slot, folder] of job.folders.entries())
        symlinkSync(folder, join(this.path, room, `in${slot}`));
      this.rooms.set(key, room);
    }
    const ticket = { room, name: `example${this.count++}`, isHarmless: !job.isAlone && isHarmless(job) };
    writeFileSync(this.file(ticket, ".ly"), job.text, { flag: "wx" });
    return ticket;
  }

  /** A path as LilyPond gave it, by its name on the search path. */
  nameOf(path: string, ticket: Ticket): string | undefined {
    if (path === `${ticket.name}.ly`) return "";
    return isAbsolute(path) ? undefined : path.replace(/^(?:\.\/)?in\d+\//, "");
  }

  /** What the example said: as messages, and as text that does not depend on the ticket. */
  log(ticket: Ticket): { messages: LogMessage[]; log: string } {
    const log = readLeftover(this.file(ticket, ".log"), longestLog).toString();
    const messages = readLog(log, (path) => this.nameOf(path, ticket));
    for (const message of messages) message.text = this.withoutScratchNames(message.text, ticket);
    return { messages, log: this.withoutScratchNames(log, ticket) };
  }

  private withoutScratchNames(text: string, { room, name }: Ticket): string {
    return text
      .replace(/ ?\((?:search|load) path: [^\n]*/g, "")
      .replaceAll(`${join(this.path, room)}/`, "")
      .replace(/(?<![\w/])in\d+\//g, "")
      .replaceAll(name, "example");
  }

  midi(ticket: Ticket, count: number): string[] {
    return Array.from({ length: count }, (_, index) =>
      readLeftover(this.file(ticket, `-${index + 1}.midi`)).toString("base64"),
    );
  }

  /** Undefined if the example did not run to its end. */
  recording(ticket: Ticket, fontFolders: readonly string[]): Recording | undefined {
    const text = readLeftover(this.file(ticket, ".drawing")).toString();
    return text.endsWith("\nend\n")
      ? interpretCommands(text, (name) => this.musicFont(name, fontFolders))
      : undefined;
  }

  private musicFont(name: string, folders: readonly string[]): string {
    const key = [name, ...folders].join("\0");
    const file = this.musicFonts.get(key) ?? findFile(name.endsWith(".otf") ? name : `${name}.otf`, folders);
    if (!file) throw new UnknownGlyphError(`cannot find the font ${name}`);
    this.musicFonts.set(key, file);
    return file;
  }

  discard(ticket: Ticket): void {
    for (const ending of [".ly", ".log", ".drawing"]) rmSync(this.file(ticket, ending), { force: true });
  }

  remove(): void {
    this.scratch.remove();
  }
}
