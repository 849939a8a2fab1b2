import type { Division } from "../../../builder/document/outline.js";
import type { Surroundings } from "../../../builder/html/State.js";
import { digest } from "../../../engine/cache/files.js";
import { type Encoded, Spelling } from "./Spelling.js";

/** A question that the renderer asked, such as `document.idOf` about a node, and the answer in short. */
type Step = [answer: string, question: string, ...about: Encoded[]];
type Question = (...about: unknown[]) => unknown;

interface Recording {
  spelling: Spelling;
  /** Undefined once a question could not be written down. */
  steps: Step[] | undefined;
  /** By question, what it has been asked about. Once is enough. */
  asked: Map<string, Set<unknown>>;
}

const longestAnswer = 48;

/** Rendering never waits, so there is one at a time. */
let recording: Recording | undefined;

function inShort(answer: unknown, spelling: Spelling): string {
  const text = spelling.spell(answer);
  return text.length > longestAnswer ? digest(text) : text;
}

function isFirst({ asked }: Recording, name: string, about: unknown[]): boolean {
  const isPlain = about.every((value) => typeof value !== "object");
  if (!isPlain && about.length > 1) return true;
  const known = asked.get(name) ?? new Set();
  const { size } = known;
  asked.set(name, known.add(isPlain ? JSON.stringify(about) : about[0]));
  return known.size > size;
}

function ask(name: string, question: Question, about: unknown[]): unknown {
  const own = recording;
  if (!own?.steps) return question(...about);
  const isNew = isFirst(own, name, about);
  const encoded = isNew ? about.map((value) => own.spelling.encode(value)) : [];
  // What it takes to find the answer is no concern of the page's.
  recording = undefined;
  const answer = question(...about);
  recording = own;
  if (!isNew) return answer;
  if (encoded.includes(undefined)) own.steps = undefined;
  else own.steps.push([inShort(answer, own.spelling), name, ...(encoded as Encoded[])]);
  return answer;
}

const blocksOf: Question = (division) => (division as Division).blocks;

/** Every piece depends on the outline, but on a division's text only if it reads that. */
function watchBlocks(division: Division): void {
  const { value } = Object.getOwnPropertyDescriptor(division, "blocks") ?? {};
  if (value) Object.defineProperty(division, "blocks", { get: () => ask("blocks", () => value, [division]) });
}

/**
 * Writes down what the renderer asks while it makes a piece of HTML. As long as the same questions get the same
 * answers, the piece would come out the same. It knows nothing of what the questions mean.
 */
export class Recorder {
  /** For the renderer, in place of the given ones. */
  readonly surroundings: Surroundings;
  /** Changes with all that the renderer knows without asking. Traces hold only under the same. */
  readonly basis: string;
  private readonly outline = new Spelling();

  constructor(private readonly given: Surroundings) {
    const { divisions } = given.document;
    for (const division of divisions) {
      this.outline.meet(division);
      watchBlocks(division);
    }
    const known = divisions.map((division) => this.outline.spellFields(division, "blocks"));
    const members = Object.entries(given).map(([name, member]) => {
      if (typeof member === "function") return [name, this.watched(name)];
      if (member instanceof Object && member.constructor !== Object) return [name, this.proxy(name, member)];
      known.push(name, this.outline.spell(member));
      return [name, member];
    });
    this.surroundings = Object.fromEntries(members);
    this.basis = digest(known.join(""));
  }

  /** There is no trace if the piece must always be rendered. */
  record<Result>(render: () => Result): { result: Result; trace?: string } {
    const own: Recording = { spelling: new Spelling(this.outline), steps: [], asked: new Map() };
    recording = own;
    try {
      return { result: render(), trace: own.steps && JSON.stringify(own.steps) };
    } finally {
      recording = undefined;
    }
  }

  /** Asks again, so that what asking does is done again too: a picture is published, a warning given. */
  holds(trace: string): boolean {
    const spelling = new Spelling(this.outline);
    return (JSON.parse(trace) as Step[]).every(([answer, name, ...about]) => {
      const question = name === "blocks" ? blocksOf : this.question(name);
      return answer === inShort(question(...about.map((value) => spelling.decode(value))), spelling);
    });
  }

  /** Calls or reads what the name leads to. */
  private question(name: string): Question {
    const [first = "", second] = name.split(".");
    const given = this.given as unknown as Record<string, Record<string, unknown>>;
    const owner: Record<string, unknown> = (second && given[first]) || given;
    const member = owner[second ?? first];
    return typeof member === "function" ? member.bind(owner) : () => member;
  }

  private watched(name: string): Question {
    const question = this.question(name);
    return (...about) => ask(name, question, about);
  }

  private proxy(name: string, object: object): object {
    const watched = new Map<string, Question>();
    return new Proxy(object, {
      get: (_, key: string) => {
        const member: unknown = Reflect.get(object, key);
        if (typeof member !== "function") return ask(`${name}.${key}`, () => member, []);
        if (!watched.has(key)) watched.set(key, this.watched(`${name}.${key}`));
        return watched.get(key);
      },
    });
  }
}
