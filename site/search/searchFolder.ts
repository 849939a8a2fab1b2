import type { Edition } from "../../builder/project/Project.js";

export function searchFolder({ manual, suffix }: Pick<Edition, "manual" | "suffix">): string {
  return `search/${manual}${suffix}`;
}
