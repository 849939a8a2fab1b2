import type { Box, System } from "./picture.js";

/** All that Cairo writes for music. The file comes from a process that ran the example's code. */
const knownElement =
  /^(?:g|defs|symbol|use|path|rect|image|clipPath|mask|filter|feColorMatrix|feComposite|feImage)$/;
const ownTarget = /^(?:#|data:image\/(?:png|jpeg);)/;

/** An SVG file from LilyPond's Cairo back end as one system. Its ids get `prefix`, so that systems can share a file. */
export async function systemFromSvg(svg: string, prefix: string): Promise<Omit<System, "unit">> {
  const { load } = await import("cheerio");
  const $ = load(svg, { xml: true });
  const root = $("svg").first();
  const [, , width = 0, height = 0] = (root.attr("viewBox") ?? "").split(" ").map(Number);
  if (!(width > 0 && height > 0)) throw new Error("Cairo's picture has no size");
  for (const { name, attribs, children } of root.find("*").toArray()) {
    const { "xlink:href": linked, href = linked, id } = attribs;
    const isKnown =
      knownElement.test(name) &&
      ownTarget.test(href ?? "#") &&
      Object.keys(attribs).every((key) => key === "xlink:href" || /^(?!on)[\w-]+$/i.test(key)) &&
      children.every(({ type }) => type === "tag" || type === "text");
    if (!isKnown) throw new Error(`Cairo's picture has a <${name}> that Partbook does not know`);
    delete attribs["xlink:href"];
    if (href) attribs.href = href.replace(/^#/, `#${prefix}`);
    if (id) attribs.id = prefix + id;
    for (const [key, value] of Object.entries(attribs))
      attribs[key] = value.replaceAll("url(#", `url(#${prefix}`);
  }
  const box: Box = [0, 0, width, height];
  const body = `<g transform="matrix(1 0 0 -1 0 ${height})">${$.xml(root.children())}</g>`;
  return { extent: box, bounds: box, body, glyphs: [] };
}
