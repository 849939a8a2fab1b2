import { digest } from "../../engine/cache/files.js";
import { choose } from "../../engine/drawing/choice.js";
import { outlookOf } from "../../engine/drawing/picture.js";
import type { Engraving } from "../../engine/Engraver.js";
import type { ExampleOptions } from "../../engine/options.js";

/** What `systems=` or `pages=` leaves of a score. All choices from one score share its engraving. */
export function chosenPart(
  engraving: Engraving,
  { chosen, pages }: ExampleOptions,
): { engraving: Engraving; problems: string[] } {
  const { load, entry, size, links, ...rest } = engraving;
  if (!chosen || !load) return { engraving, problems: [] };
  const product = load();
  const { picture, count, lacksCopyright } = choose(product.picture, chosen);
  const beyond = chosen.flat().find((number = 0) => number > count);
  const problems = [
    beyond ? `there is no ${pages ? "page" : "system"} ${beyond}: the score has ${count}` : [],
    lacksCopyright ? "the chosen pages lack the copyright line, which stands on the score's first page" : [],
  ].flat();
  const id = digest(engraving.id, JSON.stringify(chosen));
  return {
    engraving: { ...rest, ...outlookOf(picture), id, load: () => ({ ...product, picture }) },
    problems,
  };
}
