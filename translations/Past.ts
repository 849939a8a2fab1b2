import { join, relative } from "node:path";
import { languageFolders } from "../builder/project/findProject.js";
import type { Project } from "../builder/project/Project.js";
import { decodeText } from "../engine/source/decode.js";
import type { Copy } from "./Copy.js";
import { translatedLanguages } from "./pairs.js";
import { type Answer, pastOriginals, type Question, type Scope } from "./pastOriginals.js";
import type { Repository } from "./Repository.js";

/** An original, by its full path, at a commit. */
export interface Wish extends Pick<Question, "commit" | "isGone"> {
  copy: Copy;
  original: string;
}

/** Asks git about a project's originals. */
export class Past {
  private readonly scope: Scope;
  private readonly source: string;

  constructor(
    private readonly project: Project,
    private readonly repository: Repository,
    private readonly cacheFolder: string,
  ) {
    const skipped = [...translatedLanguages(project), "po", "pictures"].map((name) =>
      repository.pathOf(join(project.folder, name)),
    );
    const folder = repository.pathOf(project.folder);
    this.scope = {
      folder: repository.holds(folder) ? folder : ".",
      skipped: skipped.filter(repository.holds),
    };
    this.source = languageFolders(project).get(project.sourceLanguage) as string;
  }

  answers(wishes: readonly Wish[]): Promise<Answer[]> {
    return pastOriginals(
      this.repository,
      wishes.map((wish) => this.question(wish)),
      this.scope,
      this.cacheFolder,
    );
  }

  /** Only the texts. Most stand where they do today; the others are looked for in the history if they are `needed`. */
  async texts(wishes: readonly (Wish & { isNeeded: boolean })[]): Promise<string[]> {
    const ids = await this.repository.resolve(
      wishes
        .map((wish) => this.question(wish))
        .flatMap(({ commit, original, formerly }) => [`${commit}:${original}`, `${commit}:${formerly}`]),
    );
    const found = wishes.map((_, index) => ids[2 * index] ?? ids[2 * index + 1]);
    const renamed = wishes.filter(({ isNeeded }, index) => isNeeded && !found[index]);
    const [blobs, answers] = await Promise.all([
      this.repository.blobs(found.flatMap((id) => id ?? [])),
      this.answers(renamed),
    ]);
    return wishes.map((wish, index) => {
      const blob = blobs.get(found[index] ?? "");
      return blob ? decodeText(blob).text : (answers[renamed.indexOf(wish)]?.text ?? "");
    });
  }

  private question({ copy, original, commit, isGone }: Wish): Question {
    const { project, repository, source } = this;
    const formerly = original.startsWith(source)
      ? join(project.folder, relative(source, original))
      : original;
    return {
      translation: repository.pathOf(copy.pair.path),
      original: repository.pathOf(original),
      formerly: repository.pathOf(formerly),
      commit,
      isGone,
    };
  }
}
