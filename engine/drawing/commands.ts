import { pointsPerMillimetre } from "../options.js";
import { Canvas } from "./Canvas.js";
import { type Face, faceIn } from "./glyphs.js";
import { type Box, type Picture, round, type System, union } from "./picture.js";
import { shapes } from "./shapes.js";

/** What the driver wrote for one example. */
export interface Recording {
  picture: Picture;
  /** Systems with embedded PostScript, and the EPS file that must replace each one's body. */
  postscript: [System, string][];
  midiCount: number;
}

function decode(word: string | undefined): string {
  return decodeURIComponent(word ?? "");
}

/** An empty stencil has infinite extents. */
function finite(word: string): number {
  const value = Number(word);
  return Number.isFinite(value) ? value : 0;
}

class Interpreter {
  readonly recording: Recording = {
    picture: { systems: [], glyphs: {} },
    postscript: [],
    midiCount: 0,
  };
  private readonly glyphIds = new Map<string, string>();
  private readonly faces = new Map<string, Face>();
  private canvas = new Canvas();
  private system: System | undefined;
  private x = 0;
  private y = 0;
  private wordsEnd = { x: 0, y: 0 };
  /** Millimetres per staff space. */
  private outputScale = 1;

  constructor(private readonly fontFile: (path: string) => string) {}

  run(command: string, words: string[]): void {
    const values = words.map(finite);
    const [first = 0, second = 0, third = 0] = values;
    switch (command) {
      case "at":
        [this.x, this.y] = [first, second];
        break;
      case "system":
        this.startSystem(first, values.slice(1));
        break;
      case "named-glyph":
        this.glyph(decode(words[0]), 0, decode(words[2]), second, this.x, this.y);
        break;
      case "glyph-string":
        this.glyphString(words, values);
        break;
      case "setcolor":
        this.canvas.color(values);
        break;
      case "setscale":
        this.canvas.transform([first, 0, 0, second, 0, 0]);
        break;
      case "setrotation": {
        const [cos, sin] = [Math.cos((first * Math.PI) / 180), Math.sin((first * Math.PI) / 180)];
        this.canvas.transform([
          cos,
          sin,
          -sin,
          cos,
          second - cos * second + sin * third,
          third - sin * second - cos * third,
        ]);
        break;
      }
      case "resetcolor":
      case "resetscale":
      case "resetrotation":
        this.canvas.close();
        break;
      case "eps":
        if (this.system) this.recording.postscript.push([this.system, words[0] ?? ""]);
        break;
      case "midi":
        this.recording.midiCount++;
        break;
      default:
        shapes[command]?.(this.canvas, this.x, this.y, values, words);
    }
  }

  private startSystem(outputScale: number, extent: number[]): void {
    this.finishSystem();
    const unit = outputScale * pointsPerMillimetre;
    const box = extent.map((value) => round(value * unit)) as Box;
    this.outputScale = outputScale;
    this.system = { extent: box, bounds: box, unit, body: "", glyphs: [], words: [] };
    this.recording.picture.systems.push(this.system);
    this.canvas = new Canvas();
    this.canvas.transform([unit, 0, 0, unit, 0, 0]);
  }

  finishSystem(): void {
    if (!this.system) return;
    this.system.body = this.canvas.finish();
    if (this.canvas.ink) this.system.bounds = union([this.system.extent, this.canvas.ink]).map(round) as Box;
  }

  private glyphString(words: string[], values: number[]): void {
    const [, face = 0, size = 0, isCid] = values;
    const file = decode(words[0]);
    let x = this.x;
    let text = "";
    for (let index = 4; index + 3 < words.length; index += 4) {
      const [advance = 0, dx = 0, dy = 0, cid = 0] = values.slice(index, index + 4);
      text += this.glyph(
        file,
        face,
        isCid ? cid : decode(words[index + 3]),
        size / this.outputScale,
        x + dx,
        this.y + dy,
      );
      x += advance;
    }
    if (!/emmentaler/i.test(file)) this.addWords(text, x, size / this.outputScale);
  }

  /** Runs that touch, such as a chord's root and its modifier, are one word. */
  private addWords(drawn: string, end: number, size: number): void {
    // Glyphs come from left to right, whichever way their script is read.
    const text =
      /^[\p{Script=Hebrew}\p{Script=Arabic}\P{L}]+$/u.test(drawn) && /\p{L}/u.test(drawn)
        ? [...drawn].reverse().join("")
        : drawn;
    const last = this.system?.words?.at(-1);
    const touches =
      Math.abs(this.x - this.wordsEnd.x) < 0.15 * size && Math.abs(this.y - this.wordsEnd.y) < size;
    if (last && touches) last[3] += text;
    else if (/\p{L}/u.test(text))
      this.system?.words?.push([...this.canvas.placed(this.x, this.y, size), text]);
    else return;
    this.wordsEnd = { x: end, y: this.y };
  }

  private faceOf(file: string, index: number): Face {
    const key = `${index} ${file}`;
    const face = this.faces.get(key) ?? faceIn(this.fontFile(file), index);
    this.faces.set(key, face);
    return face;
  }

  /** Returns the characters that it drew. */
  private glyph(
    file: string,
    face: number,
    name: string | number,
    size: number,
    x: number,
    y: number,
  ): string {
    const { data, box, text } = this.faceOf(file, face).outline(name);
    if (!data) return text;
    const scale = Number((size / 1000).toPrecision(5));
    const key = `${file} ${face} ${name} ${scale}`;
    let id = this.glyphIds.get(key);
    if (!id) {
      id = `g${this.glyphIds.size.toString(36)}`;
      this.glyphIds.set(key, id);
      this.recording.picture.glyphs[id] = `<path id="${id}" transform="scale(${scale})" d="${data}"/>`;
    }
    if (!this.system?.glyphs.includes(id)) this.system?.glyphs.push(id);
    this.canvas.touchBox([x + box[0] * scale, y + box[1] * scale, x + box[2] * scale, y + box[3] * scale]);
    this.canvas.add(`<use href="#${id}" x="${round(x)}" y="${round(y)}"/>`);
    return text;
  }
}

/** Draws the driver's commands. `fontFile` finds a font by the path that LilyPond gave. */
export function interpretCommands(text: string, fontFile: (path: string) => string): Recording {
  const interpreter = new Interpreter(fontFile);
  for (const line of text.split("\n")) {
    const [command = "", ...words] = line.trimEnd().split(" ");
    interpreter.run(command, words);
  }
  interpreter.finishSystem();
  return interpreter.recording;
}
