import { runsFromRight } from "./direction.js";
import type { Words } from "./picture.js";

/** Text in one font and one direction, in staff spaces. `placed` is where it starts in the picture. */
export interface Run {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
  placed: [x: number, y: number, size: number];
}

function hasDirection({ text }: Run): boolean {
  return /[\p{L}\p{N}]/u.test(text);
}

function joined(left: Run, right: Run): Run | undefined {
  const size = Math.max(left.size, right.size);
  if (Math.abs(right.left - left.right) >= 0.15 * size || Math.abs(right.y - left.y) >= size)
    return undefined;
  const [first, second] = [runsFromRight(left.text), runsFromRight(right.text)];
  if (first !== second && hasDirection(left) && hasDirection(right)) return undefined;
  return {
    ...left,
    right: right.right,
    text: first || second ? right.text + left.text : left.text + right.text,
  };
}

/** Collects a system's text. Runs that touch, such as a chord's root and its modifier, are one word. */
export class WordList {
  private readonly runs: Run[] = [];
  private closed: Run | undefined;

  /** Syllables follow the music from the left, so two that touch must not be joined from the right. */
  startObject(): void {
    const last = this.runs.at(-1);
    if (last && runsFromRight(last.text)) this.closed = last;
  }

  /** LilyPond draws the runs of one string from the last to the first, and other neighbours in their order. */
  add(run: Run): void {
    const last = this.runs.at(-1);
    const both = last && last !== this.closed && (joined(last, run) ?? joined(run, last));
    if (both) this.runs.pop();
    if (both) this.add(both);
    else this.runs.push(run);
  }

  get words(): Words[] {
    return this.runs.flatMap(({ placed, text }): Words[] => (/\p{L}/u.test(text) ? [[...placed, text]] : []));
  }
}
