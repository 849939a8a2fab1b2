import type { Text } from "../../../builder/document/tree.js";

/** Lines and columns never show in a page, and every edit moves some. The file decides where relative links lead. */
const placeKeys = new Set(["position", "sourceStart", "place"]);

/** A value in a form that JSON keeps: an object that has been spelled is its number. */
export type Encoded = string | boolean | null | number | { number: number } | { fields: Fields };
/** A further field of text nodes would have to be spelled too. */
type PlainText = keyof Text extends "type" | "position" | "value" ? Text : never;
type Fields = Record<string, Encoded>;

/**
 * Spells out data of any shape, so that equal texts mean equal data. It numbers the objects that it meets; after
 * equal texts, equal numbers therefore mean the same part of that data.
 */
export class Spelling {
  private readonly objects: object[] = [];
  private readonly numbers = new Map<object, number>();
  private readonly first: number;
  private file: unknown;

  /** It knows the objects of `earlier`, which must not meet more. */
  constructor(private readonly earlier?: Spelling) {
    this.first = earlier?.objects.length ?? 0;
  }

  /** From now on, the object is spelled as its number. */
  meet(object: object): void {
    this.numbers.set(object, this.first + this.objects.push(object) - 1);
  }

  spell(value: unknown): string {
    if (typeof value === "string") return `${value.length}:${value}`;
    if (typeof value !== "object" || value === null) return typeof value === "function" ? "" : `${value};`;
    if (Array.isArray(value)) {
      let members = "[";
      for (const member of value) members += this.spell(member);
      return `${members}]`;
    }
    // Most nodes are text, and nobody asks about those.
    const text = value as PlainText;
    if (text.type === "text") return `${text.value.length}'${text.value}`;
    const number = this.numberOf(value);
    if (number !== undefined) return `#${number};`;
    this.meet(value);
    return value instanceof Map || value instanceof Set ? this.spell([...value]) : this.spellFields(value);
  }

  spellFields(object: object, except?: string): string {
    let text = "{";
    for (const key in object) {
      if (key === except) continue;
      const value: unknown = object[key as keyof object];
      text += placeKeys.has(key) ? this.spellFile(value) : key + this.spell(value);
    }
    return `${text}}`;
  }

  /** Undefined if `decode` could not give it back. */
  encode(value: unknown): Encoded | undefined {
    if (value === undefined) return null;
    if (typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number") return Number.isFinite(value) ? { number: value } : undefined;
    const known = value && typeof value === "object" ? this.numberOf(value) : undefined;
    if (known !== undefined) return known;
    if (!value || Object.getPrototypeOf(value) !== Object.prototype || "line" in (value as object))
      return undefined;
    const fields = Object.entries(value).map(([key, field]) => [key, this.encode(field)]);
    return fields.some(([, field]) => field === undefined)
      ? undefined
      : { fields: Object.fromEntries(fields) };
  }

  decode(value: Encoded): unknown {
    if (typeof value === "number") return this.earlier?.objects[value] ?? this.objects[value - this.first];
    if (value === null || typeof value !== "object") return value ?? undefined;
    if ("number" in value) return value.number;
    return Object.fromEntries(Object.entries(value.fields).map(([key, field]) => [key, this.decode(field)]));
  }

  private numberOf(object: object): number | undefined {
    return this.earlier?.numbers.get(object) ?? this.numbers.get(object);
  }

  private spellFile(place: unknown): string {
    const { start, file = start?.file } = (place ?? {}) as { start?: { file: string }; file?: string };
    if (file === this.file) return "";
    this.file = file;
    return `@${this.spell(file)}`;
  }
}
