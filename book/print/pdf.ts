import { deflateSync } from "node:zlib";
import type { Drawing } from "../../engine/drawing/picture.js";
import { paint } from "./paint.js";
import { pdfThroughTypst } from "./throughTypst.js";
import { advance, glyphBox, glyphName, hex, unseenText, utf16 } from "./unseenText.js";

/** The numbered objects of a file. Each character of them is a byte. */
class Objects {
  private readonly bodies: string[] = [];

  /** Returns a reference to the object. */
  add(body: string): string {
    return `${this.bodies.push(body)} 0 R`;
  }

  /** The reference that the object after the next will have. */
  get afterNext(): string {
    return `${this.bodies.length + 2} 0 R`;
  }

  stream(content: string): string {
    const bytes = deflateSync(content, { level: 3 }).toString("latin1");
    return this.add(`<</Length ${bytes.length}/Filter/FlateDecode>>\nstream\n${bytes}\nendstream`);
  }

  file(catalog: string): Buffer {
    let text = "%PDF-1.4\n%\xe2\xe3\xcf\xd3\n";
    let table = "0000000000 65535 f \n";
    for (const [index, body] of this.bodies.entries()) {
      table += `${String(text.length).padStart(10, "0")} 00000 n \n`;
      text += `${index + 1} 0 obj\n${body}\nendobj\n`;
    }
    const size = this.bodies.length + 1;
    const trailer = `trailer\n<</Size ${size}/Root ${catalog}>>\nstartxref\n${text.length}\n%%EOF\n`;
    return Buffer.from(`${text}xref\n0 ${size}\n${table}${trailer}`, "latin1");
  }
}

function unicodeMap(characters: readonly string[]): string {
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange <00> <FF> endcodespacerange",
    ...characters.map((character, code) => `1 beginbfchar <${hex(code, 2)}> <${utf16(character)}> endbfchar`),
    "endcmap CMapName currentdict /CMap defineresource pop end end",
  ].join("\n");
}

function blankFont(objects: Objects, characters: readonly string[]): string {
  const glyph = objects.stream(`${advance} 0 ${glyphBox} d1`);
  const names = characters.map(glyphName);
  return objects.add(
    `<</Type/Font/Subtype/Type3/Name/UnseenWords/FontBBox[${glyphBox}]/FontMatrix[.001 0 0 .001 0 0]/Resources<<>>` +
      `/FirstChar 0/LastChar ${names.length - 1}/Widths[${names.map(() => advance).join(" ")}]` +
      `/Encoding<</Differences[0${names.join("")}]>>/CharProcs<<${names.map((name) => `${name} ${glyph}`).join("")}>>` +
      `/ToUnicode ${objects.stream(unicodeMap(characters))}>>`,
  );
}

/** One page of the drawing's size. A book has hundreds, and this takes a fraction of a typesetter's time. */
export async function pdfOf(drawing: Drawing): Promise<Uint8Array> {
  const painted = paint(drawing);
  if (painted === undefined) return pdfThroughTypst(drawing);
  const objects = new Objects();
  const { fonts, words } = unseenText(drawing);
  const text = words.map(
    ({ x, y, size, runs }) =>
      `BT ${x} ${y} Td ${runs.map(({ font, codes }) => `/F${font} ${size} Tf <${codes}> Tj`).join(" ")} ET\n`,
  );
  const named = fonts.map((characters, index) => `/F${index} ${blankFont(objects, characters)}`).join("");
  const contents = objects.stream(painted + text.join(""));
  const page = objects.add(
    `<</Type/Page/Parent ${objects.afterNext}/MediaBox[0 0 ${drawing.width} ${drawing.height}]` +
      `/Resources<<${named && `/Font<<${named}>>`}>>/Contents ${contents}>>`,
  );
  const pages = objects.add(`<</Type/Pages/Kids[${page}]/Count 1>>`);
  return objects.file(objects.add(`<</Type/Catalog/Pages ${pages}>>`));
}
