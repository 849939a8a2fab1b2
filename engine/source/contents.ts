/** What a file's headers say of its music, found without running it. */
import { markupText } from "./markupText.js";
import { type Item, itemsOf, statementsIn } from "./statements.js";

/** Header fields or variables as plain text. Empty ones are left out. */
export type Fields = ReadonlyMap<string, string>;

export interface Contents {
  /** Something stands outside the assignments that LilyPond would print. */
  hasOutput: boolean;
  /** The fields that hold for all of the file. */
  header: Fields;
  /** For each score in its order, the fields of the headers around it; the innermost counts. */
  scores: Fields[];
  variables: Fields;
}

const printsNothing =
  /^(?:version|include|language|paper|layout|midi|addQuote|void|pointAndClickO\w+|\w*[pP]age(?:Break|Turn)|label|tocItem|bookOutput\w+|tagGroup|parallelMusic|storePredefinedDiagram|addChordShape|addInstrumentDefinition|defineBarLine)$/;
const deepest = 20;

class Reader {
  readonly texts = new Map<string, string>();
  private readonly values = new Map<string, Item[]>();

  /** The fields and the scores of a file, or of a `\book`, `\bookpart` or `\score`. */
  read(items: readonly Item[], depth = 0): Omit<Contents, "variables"> {
    const header = new Map<string, string>();
    const scores: Fields[] = [];
    let hasOutput = false;
    for (const { name, value } of depth < deepest ? statementsIn(items) : []) {
      const [first, second] = this.resolved(value);
      const command = first?.kind === "command" ? first.text : "";
      if (name !== undefined) this.assign(name, value);
      else if (first?.kind === "scheme") this.define(first.items[0]?.items ?? []);
      else if (command === "header") this.readHeader(second?.items ?? [], header, depth);
      else if (/^(?:score|book|bookpart)$/.test(command)) {
        const inner = this.read(second?.items ?? [], depth + 1);
        const own = command === "score" || inner.scores.length === 0 ? [new Map()] : inner.scores;
        scores.push(...own.map((fields) => new Map([...inner.header, ...fields])));
        hasOutput = true;
      } else if (!printsNothing.test(command)) {
        const isMusic = this.resolved(value).some(({ kind }) => kind === "block");
        if (isMusic && !/^markup/.test(command)) scores.push(new Map());
        hasOutput ||= isMusic || /^markup/.test(command) || this.values.has(command);
      }
    }
    return { hasOutput, header, scores };
  }

  private resolved(value: Item[]): Item[] {
    const [first] = value;
    return (value.length === 1 && first?.kind === "command" && this.values.get(first.text)) || value;
  }

  private assign(name: string, value: Item[]): void {
    const [first] = value;
    const isText = first?.kind === "string" || first?.kind === "scheme" || first?.text === "markup";
    const text =
      isText || this.texts.has(first?.text ?? "") ? markupText(value, (one) => this.texts.get(one)) : "";
    this.values.set(name, this.resolved(value));
    if (text) this.texts.set(name, text);
    else this.texts.delete(name);
  }

  private define([keyword, name, value]: readonly Item[]): void {
    if (keyword?.text === "define" && name && value?.kind === "string") this.assign(name.text, [value]);
  }

  private readHeader(items: readonly Item[], header: Map<string, string>, depth: number): void {
    for (const { name, value } of depth < deepest ? statementsIn(items) : []) {
      const [first, second] = this.resolved(value);
      const text = name && markupText(value, (one) => header.get(one) ?? this.texts.get(one));
      if (name && text) header.set(name, text);
      else if (name) header.delete(name);
      else if (first?.text === "header") this.readHeader(second?.items ?? [], header, depth + 1);
    }
  }
}

/** `source` has its includes in their places. A value that Scheme code computes is not found. */
export function readContents(source: string): Contents {
  const reader = new Reader();
  const { hasOutput, header, scores } = reader.read(itemsOf(source));
  return {
    hasOutput,
    header,
    scores: scores.map((fields) => new Map([...header, ...fields])),
    variables: reader.texts,
  };
}

/** A piece of a file that has several. */
export interface Piece {
  title: string;
  fields: Fields;
}

/** The scores that have titles, each title once. Among scores of one title, `piece` names a movement. */
export function piecesOf({ header, scores }: Contents): Piece[] {
  const pieces = new Map<string, Piece>();
  for (const fields of scores) {
    const own = fields.get("title");
    const isShared = own === header.get("title") && scores.length > 1;
    const title = isShared ? fields.get("piece") : (own ?? fields.get("piece"));
    if (title && !pieces.has(title)) pieces.set(title, { title, fields });
  }
  return [...pieces.values()];
}
