import { fromFailure, type Report, type Settled, settle, type Turn } from "./messages.js";

/** A task's line to the scheduler. */
export interface Line {
  /** While it waits for the answer, its core goes to other work. */
  ask(service: string, ...words: unknown[]): Promise<unknown>;
  tell(service: string, ...words: unknown[]): void;
  /** Called between pieces of long work, so that the thread can do what else it has to. */
  pause(): Promise<void>;
}

export type Perform = (kind: string, input: unknown, line: Line) => Promise<unknown>;

/** Every scheduler answers this at once, in the task's next turn. */
export const nextTurn = "nextTurn";

const longestStretch = 15;

class RunningTask implements Line {
  private readonly waiting = new Map<number, (answer: Settled) => void>();
  private requests = 0;
  private hasTurn = false;
  private pauses = 0;
  private check: NodeJS.Immediate | undefined;
  private stretchStart = 0;

  constructor(
    private readonly task: number,
    private readonly send: (report: Report) => void,
  ) {}

  takeTurn({ answers }: Turn): void {
    this.hasTurn = true;
    this.stretchStart = performance.now();
    for (const answer of answers) {
      this.waiting.get(answer.request)?.(answer);
      this.waiting.delete(answer.request);
    }
    this.restIfIdle();
  }

  end(result: Settled): void {
    this.hasTurn = false;
    this.send({ type: "end", task: this.task, ...result });
  }

  async ask(service: string, ...words: unknown[]): Promise<unknown> {
    const request = this.requests++;
    const answer = new Promise<Settled>((done) => this.waiting.set(request, done));
    this.send({ type: "ask", task: this.task, request, service, words });
    this.restIfIdle();
    const { value, failure } = await answer;
    if (failure) throw fromFailure(failure);
    return value;
  }

  tell(service: string, ...words: unknown[]): void {
    this.send({ type: "ask", task: this.task, service, words });
  }

  async pause(): Promise<void> {
    // It has gone on by itself, as after reading a picture.
    if (!this.hasTurn) await this.ask(nextTurn);
    if (performance.now() - this.stretchStart < longestStretch) return;
    this.pauses++;
    await new Promise(setImmediate);
    this.pauses--;
    this.stretchStart = performance.now();
    this.restIfIdle();
  }

  /** By the event loop's next round, all has run that does not wait. */
  private restIfIdle(): void {
    this.check ??= setImmediate(() => {
      this.check = undefined;
      if (!this.hasTurn || this.pauses > 0 || this.waiting.size === 0) return;
      this.hasTurn = false;
      this.send({ type: "rest", task: this.task });
    });
  }
}

/** Runs the tasks of one thread. */
export class Lane {
  private readonly tasks = new Map<number, RunningTask>();

  constructor(
    private readonly perform: Perform,
    private readonly send: (report: Report) => void,
  ) {}

  give(turn: Turn): void {
    const { task: id, start } = turn;
    const task = start ? new RunningTask(id, this.send) : this.tasks.get(id);
    task?.takeTurn(turn);
    if (!start || !task) return;
    this.tasks.set(id, task);
    void settle(() => this.perform(start.kind, start.input, task)).then((result) => {
      this.tasks.delete(id);
      task.end(result);
    });
  }
}
