import type { Role, System } from "../drawing/picture.js";

const known: readonly Role[] = ["title", "text", "footnotes", "copyright"];

/**
 * Gives the systems the roles that `driver/foot.scm` noted. The music outside any `\book` is set last, so the
 * roles are those of the last systems.
 */
export function assignRoles(systems: readonly System[], notes: string): void {
  const books = [...notes.matchAll(/^roles (.+)$/gm)].map(([, list = ""]) => list.split(","));
  let start = systems.length - books.flat().length;
  if (start < 0) return;
  for (const words of books) {
    for (const [index, word] of words.entries()) {
      const [name, owner] = word.split(":");
      const role = known.find((one) => one === name);
      if (role)
        Object.assign(systems[start + index] as System, { role }, owner && { owner: start + Number(owner) });
    }
    start += words.length;
  }
}
