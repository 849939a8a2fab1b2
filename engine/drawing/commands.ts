import { originOf } from "../lilypond/origins.js";
import { pointsPerMillimetre } from "../options.js";
import { Canvas } from "./Canvas.js";
import { type Face, faceIn } from "./glyphs.js";
import { type Box, type Picture, type Role, round, type System, union } from "./picture.js";
import { shapes } from "./shapes.js";
import { WordList } from "./WordList.js";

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
  private text = new WordList();
  private system: System | undefined;
  private x = 0;
  private y = 0;
  /** The page whose foot is being drawn. */
  private page: { system: System; canvas: Canvas; text: WordList } | undefined;
  /** The system is a page, and its foot has been taken from it. */
  private isDivided = false;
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
      case "url-link":
      case "page-link":
        this.addLink(values, command === "url-link" ? decode(words[4]) : (values[4] ?? 0));
        break;
      case "spot":
        this.text.startObject();
        this.addSpot(words, values);
        break;
      case "part":
        if (words[0] === "body") this.finishFoot();
        else this.startFoot(words[0] === "foot" ? "foot" : "copyright-foot");
        break;
      case "eps":
        this.replaceByEps(words[0] ?? "");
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
    this.outputScale = outputScale;
    this.isDivided = false;
    this.addSystem(extent);
  }

  private addSystem(extent: number[]): void {
    const unit = this.outputScale * pointsPerMillimetre;
    const box = extent.map((value) => round(value * unit)) as Box;
    this.system = { extent: box, bounds: box, unit, body: "", glyphs: [], words: [] };
    this.recording.picture.systems.push(this.system);
    this.canvas = new Canvas();
    this.text = new WordList();
    this.canvas.transform([unit, 0, 0, unit, 0, 0]);
  }

  finishSystem(): void {
    const { system, canvas } = this;
    if (!system) return;
    system.body = canvas.finish();
    system.words?.push(...this.text.words);
    if (!canvas.ink) return;
    // A page's extent reaches down to its foot.
    if (this.isDivided) system.extent[1] = round(canvas.ink[1]);
    system.bounds = union([system.extent, canvas.ink]).map(round) as Box;
  }

  private startFoot(role: Role): void {
    if (!this.system || this.page) return;
    this.page = { system: this.system, canvas: this.canvas, text: this.text };
    this.addSystem([0, 0, 0, 0]);
    this.system.role = role;
  }

  private finishFoot(): void {
    const { page, system: foot, canvas } = this;
    if (!page || !foot) return;
    if (canvas.ink) foot.extent = canvas.ink.map(round) as Box;
    else this.recording.picture.systems.pop();
    this.finishSystem();
    Object.assign(this, page, { page: undefined, isDivided: true });
  }

  /** The file shows all of a page, with its foot. */
  private replaceByEps(file: string): void {
    const { systems } = this.recording.picture;
    if (!this.system) return;
    for (const { words = [], links = [] } of systems.splice(systems.lastIndexOf(this.system) + 1)) {
      this.system.words?.push(...words);
      this.system.links = [...(this.system.links ?? []), ...links];
    }
    this.isDivided = false;
    this.recording.postscript.push([this.system, file]);
  }

  /** Where a box around a point comes to lie. */
  private placedBox(x: number, y: number, [left = 0, bottom = 0, right = 0, top = 0]: number[]): Box {
    const corners = [left, right].flatMap((cornerX) =>
      [bottom, top].map((cornerY): Box => {
        const [placedX, placedY] = this.canvas.placed(x + cornerX, y + cornerY, 0);
        return [placedX, placedY, placedX, placedY];
      }),
    );
    return union(corners);
  }

  private addLink(box: number[], target: string | number): void {
    const [left = 0, bottom = 0, right = 0, top = 0] = box;
    if (!this.system || !(left < right && bottom < top)) return;
    this.system.links = [...(this.system.links ?? []), { box: this.placedBox(this.x, this.y, box), target }];
  }

  private addSpot(words: string[], [x = 0, y = 0, ...rest]: number[]): void {
    const box = this.placedBox(x, y, rest);
    if (!this.system || box[0] === box[2] || box[1] === box[3]) return;
    const [score, tick, pitch] = rest.slice(6);
    const origin = originOf(words[6], words[7]);
    this.system.spots ??= [];
    this.system.spots.push(tick === undefined ? [...box, origin] : [...box, origin, score, tick, pitch]);
  }

  private glyphString(words: string[], values: number[]): void {
    const [, face = 0, size = 0, isCid] = values;
    const file = decode(words[0]);
    let x = this.x;
    for (let index = 5; index + 3 < words.length; index += 4) {
      const [advance = 0, dx = 0, dy = 0, cid = 0] = values.slice(index, index + 4);
      const name = isCid ? cid : decode(words[index + 3]);
      this.glyph(file, face, name, size / this.outputScale, x + dx, this.y + dy);
      x += advance;
    }
    if (/emmentaler/i.test(file)) return;
    const run = { text: decode(words[4]), left: this.x, right: x, y: this.y, size: size / this.outputScale };
    this.text.add({ ...run, placed: this.canvas.placed(run.left, run.y, run.size) });
  }

  private faceOf(file: string, index: number): Face {
    const key = `${index} ${file}`;
    const face = this.faces.get(key) ?? faceIn(this.fontFile(file), index);
    this.faces.set(key, face);
    return face;
  }

  private glyph(file: string, face: number, name: string | number, size: number, x: number, y: number): void {
    const { data, box } = this.faceOf(file, face).outline(name);
    if (!data) return;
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
