import type { Section } from "./Cutter.js";
import { rawText } from "./sections.js";
import { texinfoWording, type Vocabulary } from "./texinfoWording.js";
import { textOfHtml, Wording } from "./Wording.js";

/** Reads each section once, when it is first asked for. */
export class Wordings {
  private readonly known = new WeakMap<Section, Wording>();

  private constructor(
    private readonly vocabulary: Vocabulary,
    private readonly markdown: ((section: Section) => Wording) | undefined,
  ) {}

  static async create(vocabulary: Vocabulary, hasMarkdown: boolean): Promise<Wordings> {
    const markdown = hasMarkdown ? await import("./markdownWording.js") : undefined;
    return new Wordings(vocabulary, markdown?.markdownWording);
  }

  of(section: Section): Wording {
    const wording = this.known.get(section) ?? this.read(section);
    this.known.set(section, wording);
    return wording;
  }

  private read(section: Section): Wording {
    if (section.syntax === "texinfo") return texinfoWording(section, this.vocabulary);
    if (section.syntax === "markdown" && this.markdown) return this.markdown(section);
    return Object.assign(new Wording(), {
      text: section.syntax === "html" ? textOfHtml(rawText(section)) : "",
    });
  }
}
