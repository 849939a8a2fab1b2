import { Canvas, cssColor, type Matrix, multiply, type Segment } from "./Canvas.js";
import { type Box, round } from "./picture.js";

interface GraphicsState {
  matrix: Matrix;
  fill: string;
  stroke: string;
  width: number;
  cap: number;
  join: number;
  dash: number[];
}

function color(values: number[]): string {
  const [first = 0, , , black = 0] = values;
  if (values.length === 4) return cssColor(values.map((ink) => (1 - ink) * (1 - black)));
  return cssColor(values.length === 1 ? [first, first, first] : values);
}

class ContentReader {
  readonly canvas = new Canvas();
  private readonly saved: GraphicsState[] = [];
  private state: GraphicsState;
  private segments: Segment[] = [];
  private pen: number[] = [0, 0];

  constructor(matrix: Matrix) {
    this.state = { matrix, fill: "#000000", stroke: "#000000", width: 1, cap: 0, join: 0, dash: [] };
  }

  private add(command: Segment[0], points: number[]): void {
    const [a, b, c, d, e, f] = this.state.matrix;
    const placed = points.map((value, index) =>
      index % 2 ? b * (points[index - 1] ?? 0) + d * value + f : a * value + c * (points[index + 1] ?? 0) + e,
    );
    this.segments.push([command, ...placed]);
    if (points.length) this.pen = points.slice(-2);
  }

  private paint(operator: string): void {
    const { matrix, fill, stroke, width, cap, join, dash } = this.state;
    if (/^[sb]/.test(operator)) this.segments.push(["Z"]);
    if (/^[fb]/i.test(operator)) {
      const rule = operator.endsWith("*") ? ' fill-rule="evenodd"' : "";
      this.canvas.path(this.segments, { fill: true, attributes: ` fill="${fill}"${rule}` });
    }
    if (/^[sb]/i.test(operator)) {
      const scale = Math.sqrt(Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]));
      const lengths = dash.map((length) => round(length * scale));
      const phase = lengths.pop();
      const attributes =
        ` color="${stroke}" stroke-linecap="${["butt", "round", "square"][cap]}"` +
        ` stroke-linejoin="${["miter", "round", "bevel"][join]}"` +
        (lengths.length
          ? ` stroke-dasharray="${lengths.map((length) => length || 0.001).join(" ")}" stroke-dashoffset="${phase}"`
          : "");
      this.canvas.path(this.segments, { stroke: Math.max(0.2, width * scale), attributes });
    }
    this.segments = [];
  }

  /** False for an operator that plain paths cannot express. */
  run(operator: string, values: number[]): boolean {
    const [x = 0, y = 0, width = 0, height = 0] = values;
    const state = this.state;
    if (/^(?:[fbB]\*?|[FsSn])$/.test(operator)) this.paint(operator);
    else if (operator === "m" || operator === "l" || operator === "c")
      this.add(operator.toUpperCase() as "M", values);
    else if (operator === "v") this.add("C", [...this.pen, ...values]);
    else if (operator === "y") this.add("C", [...values, ...values.slice(2)]);
    else if (operator === "h") this.add("Z", []);
    else if (operator === "re") {
      this.add("M", [x, y]);
      for (const corner of [
        [x + width, y],
        [x + width, y + height],
        [x, y + height],
      ])
        this.add("L", corner);
      this.add("Z", []);
    } else if (operator === "q") this.saved.push({ ...state });
    else if (operator === "Q") this.state = this.saved.pop() ?? state;
    else if (operator === "cm") state.matrix = multiply(state.matrix, values as Matrix);
    else if (/^(?:g|rg|k)$/.test(operator)) state.fill = color(values);
    else if (/^(?:G|RG|K)$/.test(operator)) state.stroke = color(values);
    else if (operator === "w") state.width = x;
    else if (operator === "J") state.cap = x;
    else if (operator === "j") state.join = x;
    else if (operator === "d") state.dash = values;
    else return /^(?:gs|i|M|ri)$/.test(operator);
    return true;
  }
}

/**
 * Turns a PDF content stream of plain paths into SVG. Anything else (images, shadings, clipping)
 * gives undefined.
 */
export function traceContent(content: string, matrix: Matrix): { body: string; ink?: Box } | undefined {
  const reader = new ContentReader(matrix);
  let values: number[] = [];
  for (const [token] of content.matchAll(/[^\s[\]]+/g)) {
    if (/^[-+.\d]/.test(token)) {
      values.push(Number(token));
    } else if (!token.startsWith("/")) {
      if (!reader.run(token, values)) return undefined;
      values = [];
    }
  }
  return { body: reader.canvas.finish(), ink: reader.canvas.ink };
}
