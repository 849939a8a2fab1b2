import type { Document, NumberedFloat } from "./Document.js";
import type { Container, Float, Inline } from "./tree.js";
import { asLabel } from "./visit.js";

export function captionOf({ children }: Float): Container | undefined {
  return children.find((child): child is Container => child.type === "container" && child.name === "caption");
}

/** What `@listoffloats` shows: the named floats of a kind, each with its short caption or its caption's first paragraph. */
export function listedFloats({ floats }: Document, kind: string): (NumberedFloat & { caption: Inline[] })[] {
  return [...floats.values()]
    .filter(({ float, id }) => id && float.kind === kind)
    .map((one) => {
      const [first] = captionOf(one.float)?.children ?? [];
      return {
        ...one,
        caption: asLabel(one.float.shortCaption ?? (first?.type === "paragraph" ? first.children : [])),
      };
    });
}
