import { parentPort, Worker } from "node:worker_threads";
import { atExit, type Leftover, reportLeftovers, undo } from "../../../engine/cleanUp.js";
import { errorCode, errorMessage } from "../../../engine/errors.js";
import { Lane, type Perform } from "./Lane.js";
import type { Report, Turn } from "./messages.js";

type Message = Report | { type: "leftover"; leftover: Leftover; isThere: boolean };

export interface ThreadStart {
  /** A module that calls `serveLane`. */
  entry: URL;
  /** Its `workerData`. */
  data: unknown;
}

/** Parsing makes much that dies young. */
const resourceLimits = { maxYoungGenerationSizeMb: 48 };

/** A lane in a thread of its own, as the main thread sees it. */
export class Thread {
  private readonly worker: Worker;
  private readonly leftovers = new Map<string, Leftover>();

  constructor(
    { entry, data }: ThreadStart,
    onReport: (report: Report) => void,
    onEnd: (cause: string) => void,
  ) {
    const cleanUp = atExit(() => {
      // It must not go on writing into folders that are being removed.
      void this.stop();
      this.leftovers.forEach(undo);
    });
    let cause: string | undefined;
    this.worker = new Worker(entry, { workerData: data, execArgv: [], resourceLimits })
      .on("message", (message: Message) => {
        if (message.type !== "leftover") onReport(message);
        else if (message.isThere) this.leftovers.set(JSON.stringify(message.leftover), message.leftover);
        else this.leftovers.delete(JSON.stringify(message.leftover));
      })
      .on("error", (error) => {
        const isFull = errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY";
        cause = isFull ? "ran out of memory" : `failed (${errorMessage(error)})`;
      })
      .on("exit", (status) => {
        cleanUp();
        onEnd(cause ?? `ended with status ${status}`);
      });
  }

  give(turn: Turn): void {
    this.worker.postMessage(turn);
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}

/** The other end, within the thread. */
export function serveLane(perform: Perform): void {
  const send = (message: Message): void => parentPort?.postMessage(message);
  reportLeftovers((leftover, isThere) => send({ type: "leftover", leftover, isThere }));
  const lane = new Lane(perform, send);
  parentPort?.on("message", (turn: Turn) => lane.give(turn));
}
