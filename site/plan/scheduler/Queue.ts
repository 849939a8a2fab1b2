import type { Turn } from "./messages.js";

/** What the scheduler must know of a task. */
export interface Demands {
  /** About how much source text it works through. */
  bytes?: number;
  /** About the most memory that it holds. */
  megabytes?: number;
  /** No task waits for it, so it starts only when none of the others can. */
  isGoal?: boolean;
  /** It only waits for a program, or is too small to be worth a thread. */
  staysOnMain?: boolean;
  /** Tasks of one kind and key are run once. */
  key?: string;
}

export interface Entry extends Demands {
  id: number;
  kind: string;
  input: unknown;
  /** For its next turn. */
  answers: Turn["answers"];
  isRetry?: boolean;
  done(value: unknown): void;
  fail(error: unknown): void;
}

/** The goals that may be under way beyond one for each core. They wait for their music, which keeps LilyPond busy. */
const goalsAhead = 2;

/** The tasks that have not started, and which of them may. */
export class Queue {
  /** The goals stand last, the largest first. */
  private readonly entries: Entry[] = [];

  constructor(
    private readonly jobs: number,
    private readonly megabytes: number,
  ) {}

  add(entry: Entry): void {
    const isLater = ({ isGoal, bytes = 0 }: Entry): boolean =>
      Boolean(isGoal) && (!entry.isGoal || bytes < (entry.bytes ?? 0));
    const place = this.entries.findIndex(isLater);
    this.entries.splice(place < 0 ? this.entries.length : place, 0, entry);
  }

  /** Takes the first that has room beside those `started`. One goal, and one other task, may always have memory. */
  next(started: readonly Entry[]): Entry | undefined {
    const free = started.reduce((rest, { megabytes = 0 }) => rest - megabytes, this.megabytes);
    const goals = started.filter(({ isGoal }) => isGoal).length;
    const areOthersSmall = started.every(({ isGoal, megabytes }) => isGoal || !megabytes);
    const place = this.entries.findIndex(({ isGoal, megabytes }) => {
      const fits = !megabytes || megabytes <= free;
      return isGoal ? goals === 0 || (fits && goals < this.jobs + goalsAhead) : fits || areOthersSmall;
    });
    return place < 0 ? undefined : this.entries.splice(place, 1)[0];
  }

  clear(): Entry[] {
    return this.entries.splice(0);
  }
}
