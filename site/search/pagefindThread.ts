import { parentPort, workerData } from "node:worker_threads";
import { close, createIndex } from "pagefind";
import type { SearchRecord } from "./pagefind.js";

/** Pagefind's own search boxes, which the theme has no use for. */
const unused = /^pagefind-(?:ui|modular-ui|component-ui|highlight)/;

function checked<Answer extends { errors: string[] }>(answer: Answer): Answer {
  if (answer.errors.length) throw new Error(answer.errors[0]);
  return answer;
}

const { records, language }: { records: SearchRecord[]; language: string } = workerData;
try {
  const { index } = checked(await createIndex({ forceLanguage: language, keepIndexUrl: true }));
  if (!index) throw new Error("it made no index");
  await Promise.all(
    records.map(async ({ url, title, content }) =>
      checked(await index.addCustomRecord({ url, content, language, meta: { title } })),
    ),
  );
  const { files } = checked(await index.getFiles());
  parentPort?.postMessage(files.filter(({ path }) => !unused.test(path)));
} finally {
  await close();
}
