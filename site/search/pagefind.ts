import { Worker } from "node:worker_threads";
import type { IndexFile } from "pagefind";

export interface SearchRecord {
  url: string;
  title: string;
  content: string;
}

/** Pagefind works in a process of its own. A thread feeds it, since this one is busy with the pages meanwhile. */
export function indexRecords(records: readonly SearchRecord[], language: string): Promise<IndexFile[]> {
  return new Promise((done, fail) => {
    new Worker(new URL("pagefindThread.js", import.meta.url), {
      workerData: { records, language },
      execArgv: [],
    })
      .on("message", done)
      .on("error", (error) => fail(new Error(`Pagefind failed: ${error.message}`)))
      .on("exit", () => fail(new Error("Pagefind gave no answer")));
  });
}
