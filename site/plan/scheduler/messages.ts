/** What the scheduler and a lane say to each other. They take turns: a task runs from a `Turn` until it rests or ends. */
import { errorCode, errorMessage, SetupError } from "../../../engine/errors.js";

/** An error in a form that passes between threads. */
export interface Failure {
  name: string;
  message: string;
  code?: string;
  stack?: string;
}

export interface Settled {
  value?: unknown;
  failure?: Failure;
}

export interface Turn {
  task: number;
  /** Present in a task's first turn. */
  start?: { kind: string; input: unknown };
  answers: (Settled & { request: number })[];
}

export type Report =
  /** Without a `request`, no answer is wanted. */
  | { type: "ask"; task: number; request?: number; service: string; words: unknown[] }
  | { type: "rest"; task: number }
  | ({ type: "end"; task: number } & Settled);

/** A task's thread ended under it, twice. */
export class ThreadError extends SetupError {
  override name = "ThreadError";
}

function toFailure(error: unknown): Failure {
  const { name = "Error", stack } = error instanceof Error ? error : {};
  return { name, message: errorMessage(error), code: errorCode(error), stack };
}

export function fromFailure({ message, code, ...rest }: Failure): Error {
  const Kind = [SetupError, ThreadError].find(({ name }) => name === rest.name) ?? Error;
  return Object.assign(new Kind(message), rest, code && { code });
}

export function settle(work: () => unknown): Promise<Settled> {
  return (async () => work())().then(
    (value) => ({ value }),
    (error: unknown) => ({ failure: toFailure(error) }),
  );
}
