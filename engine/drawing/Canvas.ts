import { type Box, round } from "./picture.js";

export type Matrix = [number, number, number, number, number, number];

/** An absolute SVG path command and its points. */
export type Segment = ["M" | "L" | "C" | "Z", ...number[]];

export interface Paint {
  fill?: boolean;
  /** The stroke's width; no stroke if absent. */
  stroke?: number;
  /** Further SVG attributes, each with a space before it. */
  attributes?: string;
}

export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const [a, b, c, d, e, f] = outer;
  return [
    a * inner[0] + c * inner[1],
    b * inner[0] + d * inner[1],
    a * inner[2] + c * inner[3],
    b * inner[2] + d * inner[3],
    a * inner[4] + c * inner[5] + e,
    b * inner[4] + d * inner[5] + f,
  ];
}

export function cssColor(channels: readonly number[]): string {
  const hex = (value: number): string =>
    Math.round(Math.min(1, Math.max(0, value)) * 255)
      .toString(16)
      .padStart(2, "0");
  return `#${channels.slice(0, 3).map(hex).join("")}`;
}

export function pathData(segments: readonly Segment[]): string {
  return segments.map(([command, ...points]) => command + points.map(round).join(" ")).join("");
}

/** Collects SVG elements, and knows how far their ink reaches. */
export class Canvas {
  ink: Box | undefined;
  private readonly parts: string[] = [];
  private readonly matrices: Matrix[] = [[1, 0, 0, 1, 0, 0]];
  private readonly opacities = [1];
  /** Bare strokes of one style share a path element; this is the one still open. */
  private strokes: { style: string; data: string } | undefined;

  get depth(): number {
    return this.matrices.length - 1;
  }

  private get matrix(): Matrix {
    return this.matrices.at(-1) as Matrix;
  }

  add(element: string): void {
    if (this.strokes) this.parts.push(`<path d="${this.strokes.data}"${this.strokes.style}/>`);
    this.strokes = undefined;
    this.parts.push(element);
  }

  /** A colour takes the place of the one around it, opacity and all; SVG's `opacity` would multiply them. */
  color(channels: readonly number[]): void {
    const opacity = channels[3] ?? 1;
    const own =
      opacity === this.opacities.at(-1) ? "" : ` fill-opacity="${opacity}" stroke-opacity="${opacity}"`;
    this.matrices.push(this.matrix);
    this.opacities.push(opacity);
    this.add(`<g color="${cssColor(channels)}" fill="currentColor"${own}>`);
  }

  transform(matrix: Matrix): void {
    this.matrices.push(multiply(this.matrix, matrix));
    this.opacities.push(this.opacities.at(-1) as number);
    this.add(`<g transform="matrix(${matrix.map((value) => Number(value.toPrecision(7))).join(" ")})">`);
  }

  close(): void {
    if (this.depth === 0) return;
    this.matrices.pop();
    this.opacities.pop();
    this.add("</g>");
  }

  /** Where a point and a length come to lie. */
  placed(x: number, y: number, length: number): [x: number, y: number, length: number] {
    const [a, b, c, d, e, f] = this.matrix;
    return [round(a * x + c * y + e), round(b * x + d * y + f), round(length * Math.hypot(c, d))];
  }

  /** Notes that there is ink within `radius` of a point. */
  touch(x: number, y: number, radius = 0): void {
    const [a, b, c, d, e, f] = this.matrix;
    const [pointX, pointY] = [a * x + c * y + e, b * x + d * y + f];
    const [reachX, reachY] = [radius * Math.hypot(a, c), radius * Math.hypot(b, d)];
    this.ink ??= [Infinity, Infinity, -Infinity, -Infinity];
    const ink = this.ink;
    ink[0] = Math.min(ink[0], pointX - reachX);
    ink[1] = Math.min(ink[1], pointY - reachY);
    ink[2] = Math.max(ink[2], pointX + reachX);
    ink[3] = Math.max(ink[3], pointY + reachY);
  }

  touchBox([left, bottom, right, top]: Box): void {
    for (const x of [left, right]) for (const y of [bottom, top]) this.touch(x, y);
  }

  path(segments: readonly Segment[], { fill, stroke, attributes = "" }: Paint): void {
    if (segments.length === 0) return;
    this.touchPath(segments, (stroke ?? 0) / 2);
    const data = pathData(segments);
    const strokeStyle = stroke === undefined ? "" : ` stroke="currentColor" stroke-width="${round(stroke)}"`;
    const style = `${fill ? "" : ' fill="none"'}${strokeStyle}${attributes}`;
    if (fill) {
      this.add(`<path d="${data}"${style}/>`);
    } else if (this.strokes?.style === style) {
      this.strokes.data += data;
    } else {
      this.add("");
      this.strokes = { style, data };
    }
  }

  private touchPath(segments: readonly Segment[], radius: number): void {
    let [x, y] = [0, 0];
    for (const [command, x1 = 0, y1 = 0, x2 = 0, y2 = 0, x3 = 0, y3 = 0] of segments) {
      if (command === "Z") continue;
      if (command === "C") {
        // Control points lie far outside a slur, so follow the curve itself.
        for (let t = 1 / 16; t < 1; t += 1 / 16) {
          const [p, q, r, s] = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
          this.touch(p * x + q * x1 + r * x2 + s * x3, p * y + q * y1 + r * y2 + s * y3, radius);
        }
      }
      [x, y] = command === "C" ? [x3, y3] : [x1, y1];
      this.touch(x, y, radius);
    }
  }

  finish(): string {
    while (this.depth > 0) this.close();
    this.add("");
    return this.parts.join("");
  }
}
