/** Some of a score's systems or pages. */
import type { Range } from "../options.js";
import { isFoot, type Picture, type System } from "./picture.js";

export interface Chosen {
  picture: Picture;
  /** How many there were to choose from. */
  count: number;
  lacksCopyright: boolean;
}

/** For each system, the number of the music that it goes with; undefined if it goes with all. */
function numbersOf(systems: readonly System[]): (number | undefined)[] {
  let count = 0;
  const total = systems.filter(({ role }) => !role).length;
  const numbers = systems.map(({ role }) => {
    if (!role) return ++count;
    if (role === "copyright") return undefined;
    return Math.max(1, Math.min(total, role === "title" ? count + 1 : count));
  });
  return systems.map(({ owner }, index) => numbers[owner ?? index]);
}

/** A title goes with the music after it, other text with that before, and footnotes with their system or page. */
export function choose(picture: Picture, ranges: readonly Range[]): Chosen {
  const numbers = numbersOf(picture.systems);
  const systems = picture.systems.filter((_, index) => {
    const number = numbers[index];
    return (
      number === undefined || ranges.some(([first, last = Infinity]) => number >= first && number <= last)
    );
  });
  const hasCopyright = (some: readonly System[]): boolean =>
    some.some(({ role }) => role === "copyright-foot");
  const isEmpty = systems.every((system) => isFoot(system) || system.role === "copyright");
  return {
    picture: { ...picture, systems: isEmpty ? [] : systems },
    count: Math.max(0, ...numbers.map((number) => number ?? 0)),
    lacksCopyright: !isEmpty && hasCopyright(picture.systems) && !hasCopyright(systems),
  };
}
