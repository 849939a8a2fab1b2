import type { IndexFile } from "pagefind";

export interface SearchRecord {
  url: string;
  title: string;
  content: string;
}

/** Pagefind's own search boxes, which the theme has no use for. */
const unused = /^pagefind-(?:ui|modular-ui|component-ui|highlight)/;

let users = 0;

function checked<Answer extends { errors: string[] }>(answer: Answer): Answer {
  if (answer.errors.length) throw new Error(`Pagefind failed: ${answer.errors[0]}`);
  return answer;
}

/** Pagefind works in a process of its own, which ends with its last user. */
export async function indexRecords(records: readonly SearchRecord[], language: string): Promise<IndexFile[]> {
  const pagefind = await import("pagefind");
  users++;
  try {
    const { index } = checked(await pagefind.createIndex({ forceLanguage: language, keepIndexUrl: true }));
    if (!index) throw new Error("Pagefind made no index");
    await Promise.all(
      records.map(async ({ url, title, content }) =>
        checked(await index.addCustomRecord({ url, content, language, meta: { title } })),
      ),
    );
    const { files } = checked(await index.getFiles());
    await index.deleteIndex();
    return files.filter(({ path }) => !unused.test(path));
  } finally {
    if (--users === 0) await pagefind.close();
  }
}
