import { close, createIndex, type IndexFile } from "pagefind";
import { errorMessage } from "../../engine/errors.js";

export interface SearchRecord {
  url: string;
  title: string;
  content: string;
}

interface Texts {
  records: readonly SearchRecord[];
  language: string;
}

/** Pagefind's own search boxes, which the theme has no use for. */
const unused = /^pagefind-(?:ui|modular-ui|component-ui|highlight)/;

function checked<Answer extends { errors: string[] }>(answer: Answer): Answer {
  if (answer.errors.length) throw new Error(answer.errors[0]);
  return answer;
}

async function makeIndex({ records, language }: Texts): Promise<IndexFile[]> {
  try {
    const { index } = checked(await createIndex({ forceLanguage: language, keepIndexUrl: true }));
    if (!index) throw new Error("it made no index");
    await Promise.all(
      records.map(async ({ url, title, content }) =>
        checked(await index.addCustomRecord({ url, content, language, meta: { title } })),
      ),
    );
    return checked(await index.getFiles()).files.filter(({ path }) => !unused.test(path));
  } catch (error) {
    throw new Error(`Pagefind failed: ${errorMessage(error)}`);
  } finally {
    await close();
  }
}

let last: Promise<unknown> = Promise.resolve();

/** The library has one process for each thread, so a thread's indexes are made in turn. */
export function indexRecords(texts: Texts): Promise<IndexFile[]> {
  const files = last.then(() => makeIndex(texts));
  last = files.catch(() => {});
  return files;
}
