import type { Element } from "hast";
import { digest } from "../../engine/cache/files.js";
import { withLinks } from "../html/pictureLinks.js";
import type { ExampleView } from "../html/State.js";
import { type Drawn, type Item, type Picture, pictureTypes } from "./State.js";

/** The pictures of a book, each stored once. */
export class Pictures {
  private readonly byPath = new Map<string, Item>();
  /** By the name that the HTML renderer has for an example, the drawings that stand for it. */
  private readonly examples = new Map<string, readonly Drawn[]>();

  /** `hrefOf` gives where a link in a score leads, if it can be followed. */
  constructor(private readonly hrefOf: (url: string) => string | undefined) {}

  get items(): Item[] {
    return [...this.byPath.values()];
  }

  add({ kind, content }: Picture): string {
    const path = `pictures/${digest(content).slice(0, 16)}.${kind}`;
    this.byPath.set(path, { path, type: pictureTypes[kind], content });
    return path;
  }

  /** A book has no file of the source to link to. An example without a picture shows its source. */
  view(drawings: readonly Drawn[]): ExampleView {
    const [first] = drawings;
    const url = `example:${this.examples.size}`;
    this.examples.set(url, drawings);
    return {
      source: "",
      isSkipped: false,
      picture: first && { url, width: first.width, height: first.height },
    };
  }

  /** The renderer has given the first drawing its size and description; the others are to the same scale. */
  readonly elementsFor = (image: Element): Element[] => {
    const drawings = this.examples.get(String(image.properties.src));
    if (!drawings) return [image];
    const scale = Number(image.properties.width) / (drawings[0]?.width || 1);
    return drawings.map((drawing, index) => {
      const properties = {
        src: this.add({ kind: "svg", content: drawing.svg }),
        width: Math.max(1, Math.round(drawing.width * scale)),
        height: Math.max(1, Math.round(drawing.height * scale)),
        alt: index === 0 ? image.properties.alt : "",
      };
      return withLinks({ ...image, properties }, drawing, this.hrefOf);
    });
  };
}
