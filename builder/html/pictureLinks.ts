import type { Element, ElementContent } from "hast";
import type { Drawing } from "../../engine/drawing/picture.js";
import { h } from "./element.js";

function percent(length: number, whole: number): string {
  return `${Number(((100 * length) / whole).toFixed(2))}%`;
}

/** An image follows no links of its own, so they lie over it and shrink with it. `hrefOf` may refuse an address. */
export function withLinks<Content extends ElementContent>(
  image: Content,
  { links = [], width, height }: Pick<Drawing, "width" | "height"> & Partial<Pick<Drawing, "links">>,
  hrefOf: (url: string) => string | undefined,
): Content | Element {
  const areas = links.flatMap(({ target, ...area }) => {
    const href = typeof target === "string" && hrefOf(target);
    if (!href) return [];
    const style =
      `position:absolute;left:${percent(area.x, width)};top:${percent(area.y, height)};` +
      `width:${percent(area.width, width)};height:${percent(area.height, height)}`;
    return [h("a", { className: "score-link", href, title: target, style })];
  });
  const style = "position:relative;display:inline-block;max-width:100%;vertical-align:middle";
  return areas.length ? h("span", { style }, image, areas) : image;
}
