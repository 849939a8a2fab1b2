import type { Canvas, Paint, Segment } from "./Canvas.js";
import { round } from "./picture.js";

/** Draws one of LilyPond's primitives with its origin at x, y. */
type Shape = (canvas: Canvas, x: number, y: number, values: number[], words: string[]) => void;

/** In staff spaces. PostScript draws a line of width 0 as thin as the device can, and SVG not at all. */
const hairline = 0.04;

function outline(thickness: number, filled: number): Paint {
  return filled
    ? { fill: true, stroke: thickness > 0 ? thickness : undefined }
    : { stroke: Math.abs(thickness) || hairline };
}

/** An elliptic arc, counter-clockwise between two parameters, as curves. */
function arc(x: number, y: number, radiusX: number, radiusY: number, from: number, to: number): Segment[] {
  const count = Math.max(1, Math.ceil((to - from) / (Math.PI / 2) - 1e-9));
  const step = (to - from) / count;
  const handle = (4 / 3) * Math.tan(step / 4);
  const point = (angle: number, along: number): [number, number] => [
    x + radiusX * (Math.cos(angle) - along * Math.sin(angle)),
    y + radiusY * (Math.sin(angle) + along * Math.cos(angle)),
  ];
  const segments: Segment[] = [["M", ...point(from, 0)]];
  for (let index = 0; index < count; index++) {
    const [start, end] = [from + index * step, from + (index + 1) * step];
    segments.push(["C", ...point(start, handle), ...point(end, -handle), ...point(end, 0)]);
  }
  return segments;
}

const ellipse: Shape = (canvas, x, y, [radiusX = 0, radiusY = 0, thickness = 0, filled = 0]) =>
  canvas.path([...arc(x, y, radiusX, radiusY, 0, 2 * Math.PI), ["Z"]], outline(thickness, filled));

const partialEllipse: Shape = (canvas, x, y, values) => {
  const [radiusX = 0, radiusY = 0, start = 0, end = 0, thickness = 0, connect = 0, filled = 0] = values;
  // The angles are directions from the centre, which on an ellipse differ from the curve's parameter.
  const parameter = (degrees: number): number => {
    const angle = (degrees * Math.PI) / 180;
    return Math.atan2(radiusX * Math.sin(angle), radiusY * Math.cos(angle));
  };
  const [from, to] = [parameter(start), parameter(end)];
  const segments = arc(x, y, radiusX, radiusY, from, to > from + 1e-9 ? to : to + 2 * Math.PI);
  canvas.path(connect ? [...segments, ["Z"]] : segments, outline(thickness, filled));
};

const roundFilledBox: Shape = (canvas, x, y, [left = 0, right = 0, bottom = 0, top = 0, diameter = 0]) => {
  // The corners' centres span the box, also when the box is thinner than its corners or inside out.
  const span = (low: number, high: number): [number, number] => {
    const ends = [low + diameter / 2, high - diameter / 2];
    const radius = Math.max(0, diameter / 2);
    return [Math.min(...ends) - radius, Math.max(...ends) + radius];
  };
  const [x1, x2] = span(x - left, x + right);
  const [y1, y2] = span(y - bottom, y + top);
  if (x1 === x2 && y1 === y2) return;
  canvas.touchBox([x1, y1, x2, y2]);
  const size = `width="${round(x2 - x1) || hairline}" height="${round(y2 - y1) || hairline}"`;
  canvas.add(
    `<rect x="${round(x1)}" y="${round(y1)}" ${size}${diameter > 0 ? ` rx="${round(diameter / 2)}"` : ""}/>`,
  );
};

const polygon: Shape = (canvas, x, y, [diameter = 0, filled = 0, ...points]) => {
  const segments: Segment[] = [];
  for (let index = 0; index + 1 < points.length; index += 2) {
    segments.push([index ? "L" : "M", x + (points[index] ?? 0), y + (points[index + 1] ?? 0)]);
  }
  if (segments.length) canvas.path([...segments, ["Z"]], outline(diameter, filled));
};

const pathSteps: Record<string, [Segment[0], number]> = {
  moveto: ["M", 2],
  lineto: ["L", 2],
  curveto: ["C", 6],
  closepath: ["Z", 0],
};

const path: Shape = (canvas, x, y, values, words) => {
  const segments: Segment[] = [];
  let [pen, start] = [
    [x, y],
    [x, y],
  ];
  for (let index = 4; index < words.length; index++) {
    const name = words[index] ?? "";
    const [command, count] = pathSteps[name.replace(/^r/, "")] ?? [];
    if (!command || count === undefined) continue;
    const origin = name.startsWith("r") ? pen : [x, y];
    const points = values
      .slice(index + 1, index + 1 + count)
      .map((value, axis) => value + (origin[axis % 2] ?? 0));
    if (segments.length === 0 && command !== "M") segments.push(["M", x, y]);
    segments.push([command, ...points]);
    pen = command === "Z" ? start : points.slice(-2);
    if (command === "M") start = pen;
    index += count;
  }
  const [, cap, join] = words;
  const attributes =
    (cap === "butt" || cap === "square" ? ` stroke-linecap="${cap}"` : "") +
    (join === "miter" || join === "bevel" ? ` stroke-linejoin="${join}" stroke-miterlimit="10"` : "");
  canvas.path(segments, { ...outline(values[0] ?? 0, values[3] ?? 0), attributes });
};

export const shapes: Record<string, Shape> = {
  "draw-line": (canvas, x, y, [thickness = 0, x1 = 0, y1 = 0, x2 = 0, y2 = 0]) =>
    canvas.path(
      [
        ["M", x + x1, y + y1],
        ["L", x + x2, y + y2],
      ],
      outline(thickness, 0),
    ),
  "dashed-line": (canvas, x, y, [thickness = 0, on = 0, off = 0, dx = 0, dy = 0, phase = 0]) =>
    canvas.path(
      [
        ["M", x, y],
        ["L", x + dx, y + dy],
      ],
      {
        ...outline(thickness, 0),
        // Some renderers drop a dash of no length, which is how LilyPond asks for a dot. The gap is a little
        // short for that, and so that rounding cannot push the last dot beyond the line's end.
        attributes: ` stroke-dasharray="${round(on) || 0.001} ${round(Math.max(0, off - (round(on) ? 0 : 0.002)))}" stroke-dashoffset="${round(phase)}"`,
      },
    ),
  circle: (canvas, x, y, [radius = 0, ...rest], words) =>
    ellipse(canvas, x, y, [radius, radius, ...rest], words),
  ellipse,
  "partial-ellipse": partialEllipse,
  "round-filled-box": roundFilledBox,
  polygon,
  path,
};
