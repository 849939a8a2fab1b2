/** Turns a drawing into PDF's painting operators, which a few definitions make PostScript too. */
import { Parser } from "htmlparser2";
import { type Drawing, round } from "../../engine/drawing/picture.js";

type Attributes = Record<string, string | undefined>;

/** The engine's own drawings need no more. Bitmaps, transparency and Cairo's pictures do. */
const knownElements = new Set(["svg", "defs", "g", "path", "rect", "use"]);
const knownAttribute =
  /^(?:xmlns|viewBox|width|height|x|y|rx|d|id|href|transform|color|fill|fill-rule|stroke|stroke-(?:width|linecap|linejoin|miterlimit|dasharray|dashoffset))$/;

class BeyondPaths extends Error {}

/** PDF has no exponents. */
function decimal(value: number): string {
  return value.toFixed(7).replace(/\.?0+$/, "");
}

function numbersIn(text = ""): number[] {
  return (text.match(/-?[\d.]+(?:e[-+]?\d+)?/g) ?? []).map(Number);
}

function transformation(transform: string | undefined): string {
  if (!transform) return "";
  const values = numbersIn(transform);
  const [x = 1, y = x] = values;
  if (!/^(?:matrix|scale)\([^)]*\)$/.test(transform)) throw new BeyondPaths();
  return `${(transform.startsWith("scale") ? [x, 0, 0, y, 0, 0] : values).map(decimal).join(" ")} cm `;
}

function pathOperators(data = ""): string {
  let pen = [0, 0];
  let operators = "";
  for (const [, command, rest] of data.matchAll(/([A-Za-z])([^A-Za-z]*)/g)) {
    let points = numbersIn(rest);
    if (command === "Q") {
      const toward = (end: number[]): number[] =>
        end.map((value, axis) => round((value + 2 * (points[axis] ?? 0)) / 3));
      points = [...toward(pen), ...toward(points.slice(2)), ...points.slice(2)];
    }
    const operator = { M: "m", L: "l", C: "c", Q: "c", Z: "h" }[command ?? ""];
    if (!operator) throw new BeyondPaths();
    operators += `${[...points, operator].join(" ")}\n`;
    pen = points.slice(-2);
  }
  return operators;
}

/** How far along its tangents the control points of a quarter circle lie. */
const handle = 0.5523;

function rectangleOperators({ x, y, width, height, rx = "0" }: Attributes): string {
  const [left, bottom] = [Number(x), Number(y)];
  const [right, top] = [left + Number(width), bottom + Number(height)];
  const a = Math.min(Number(rx), (right - left) / 2);
  const b = Math.min(Number(rx), (top - bottom) / 2);
  const [c, d] = [a * (1 - handle), b * (1 - handle)];
  const steps: [string, ...number[]][] = [
    ["m", left + a, bottom],
    ["l", right - a, bottom],
    ["c", right - c, bottom, right, bottom + d, right, bottom + b],
    ["l", right, top - b],
    ["c", right, top - d, right - c, top, right - a, top],
    ["l", left + a, top],
    ["c", left + c, top, left, top - d, left, top - b],
    ["l", left, bottom + b],
    ["c", left, bottom + d, left + c, bottom, left + a, bottom],
  ];
  return steps.map(([operator, ...points]) => `${points.map(round).join(" ")} ${operator}\n`).join("");
}

/** Black is left as the page has set it, in grey, so that a press makes it of one ink. */
function colour(paint: string | undefined, { color }: Attributes, operator: string): string {
  const value = (paint === "currentColor" ? color : paint) ?? "";
  if (/^#(?:000){1,2}$/.test(value)) return "";
  const channels = /^#(\w\w)(\w\w)(\w\w)$/.exec(value)?.slice(1);
  if (!channels) throw new BeyondPaths();
  return `${channels.map((hex) => round(Number.parseInt(hex, 16) / 255)).join(" ")} ${operator} `;
}

function pen(style: Attributes): string {
  const cap = ["butt", "round", "square"].indexOf(style["stroke-linecap"] ?? "butt");
  const join = ["miter", "round", "bevel"].indexOf(style["stroke-linejoin"] ?? "miter");
  const dashes = style["stroke-dasharray"];
  return (
    `${style["stroke-width"] ?? 1} w ${cap} J ${join} j ${style["stroke-miterlimit"] ?? 4} M ` +
    (dashes ? `[${dashes}] ${style["stroke-dashoffset"] ?? 0} d ` : "")
  );
}

function painted(path: string, style: Attributes, placing: string): string {
  if (!path) return "";
  const { fill, stroke = "none" } = style;
  const rule = style["fill-rule"] === "evenodd" ? "f*" : "f";
  return (
    (fill === "none" ? "" : `q ${placing}${colour(fill, style, "rg")}${path}${rule} Q\n`) +
    (stroke === "none" ? "" : `q ${placing}${colour(stroke, style, "RG")}${pen(style)}${path}S Q\n`)
  );
}

/** The same few glyphs make up most of every drawing. */
const glyphPaths = new Map<string | undefined, string>();

class Painter {
  operators = "";
  private readonly styles: Attributes[] = [{}];
  private readonly glyphs = new Map<string, { path: string; placing: string }>();

  open(name: string, attributes: Attributes): void {
    if (!knownElements.has(name) || !Object.keys(attributes).every((key) => knownAttribute.test(key)))
      throw new BeyondPaths();
    const style = { ...this.styles.at(-1), ...attributes };
    const { id, d, href = "", x, y, viewBox, transform } = attributes;
    const placing = transformation(transform);
    this.styles.push(style);
    if (id) {
      if (name !== "path") throw new BeyondPaths();
      const path = glyphPaths.get(d) ?? pathOperators(d);
      glyphPaths.set(d, path);
      this.glyphs.set(`#${id}`, { path, placing });
    } else if (name === "svg") {
      const [left = 0, top = 0, , height = 0] = numbersIn(viewBox);
      this.operators += `q 0 g 0 G 1 0 0 -1 ${round(-left)} ${round(top + height)} cm\n`;
    } else if (name === "use") {
      const glyph = this.glyphs.get(href);
      if (!glyph) throw new BeyondPaths();
      this.operators += painted(glyph.path, style, `${placing}1 0 0 1 ${x} ${y} cm ${glyph.placing}`);
    } else if (name === "path") this.operators += painted(pathOperators(d), style, placing);
    else if (name === "rect") this.operators += painted(rectangleOperators(attributes), style, placing);
    else if (name === "g") this.operators += `q ${placing}\n`;
  }

  close(name: string): void {
    this.styles.pop();
    if (name === "g" || name === "svg") this.operators += "Q\n";
  }
}

/** In points from the bottom left corner. Undefined if the drawing is more than opaque paths. */
export function paint({ svg }: Drawing): string | undefined {
  const painter = new Painter();
  try {
    new Parser(
      {
        onopentag: (name, attributes) => painter.open(name, attributes),
        onclosetag: (name) => painter.close(name),
      },
      { xmlMode: true, decodeEntities: false },
    ).end(svg);
    return painter.operators;
  } catch (error) {
    if (error instanceof BeyondPaths) return undefined;
    throw error;
  }
}
