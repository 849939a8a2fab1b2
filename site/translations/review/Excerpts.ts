/** Renders single sections, and keeps the files that they show in memory. */
import { extname } from "node:path";
import type { ElementContent } from "hast";
import { Document } from "../../../builder/document/Document.js";
import type { Division } from "../../../builder/document/outline.js";
import type { Block, Music } from "../../../builder/document/tree.js";
import { visit } from "../../../builder/document/visit.js";
import { wordsFor } from "../../../builder/document/words.js";
import { renderContent } from "../../../builder/html/renderContent.js";
import type { ExampleView, Surroundings } from "../../../builder/html/State.js";
import { scriptlessHtml } from "../../../builder/html/scriptless.js";
import { pagePath } from "../../../builder/project/addresses.js";
import { searchImage } from "../../../builder/project/assets.js";
import { Examples, standaloneSource } from "../../../builder/project/Examples.js";
import { schemeOf } from "../../../builder/project/findProject.js";
import { withSettingsFolder } from "../../../builder/project/houseStyle.js";
import { Linker } from "../../../builder/project/Linker.js";
import { loadTree } from "../../../builder/project/loadTree.js";
import { type Edition, encodePath } from "../../../builder/project/Project.js";
import { type Seen, Sources } from "../../../builder/project/Sources.js";
import { NodeMemory } from "../../../builder/texinfo/NodeMemory.js";
import { digest } from "../../../engine/cache/files.js";
import { drawWhole } from "../../../engine/drawing/picture.js";
import type { Build } from "../../context/Build.js";

export interface Lines {
  file: string;
  line: number;
  lastLine: number;
}

export interface Excerpt {
  content: ElementContent[];
  examples: Map<Music, ExampleView>;
  /** Its place in the site. */
  href: string;
}

const filesFolder = ".partbook/review/";
const medium = { conditions: "html" } as const;
const mostFiles = 2000;

/** The divisions that start within the lines; or else, as for a snippet's description, the blocks that do. */
function divisionsWithin(document: Document, { file, line, lastLine }: Lines): [Division, shown: Division][] {
  const isWithin = (block: Block | undefined): boolean => {
    const place =
      block?.type === "music" && block.sourceStart.file === file ? block.sourceStart : block?.position.start;
    return place?.file === file && place.line >= line && place.line <= lastLine;
  };
  const whole = document.divisions.filter(({ node, section }) => isWithin(node ?? section));
  if (whole.length) return whole.map((one) => [one, { ...one, hasMenu: true }]);
  const host = document.divisions.find(({ blocks }) => blocks.some(isWithin));
  return host
    ? [[host, { title: [], blocks: host.blocks.filter(isWithin), children: [], depth: 0, hasMenu: true }]]
    : [];
}

export class Excerpts {
  /** By their paths from the site's root. */
  readonly files = new Map<string, string | Buffer>();
  private readonly known = new Map<
    string,
    { memory: NodeMemory; signature: string; seen: Seen; document?: Document }
  >();

  /** Undefined if the edition shows nothing of these lines. */
  async render(build: Build, edition: Edition, lines: Lines): Promise<Excerpt | undefined> {
    const { project } = build;
    // The build reports what is wrong in the sources.
    const sources = new Sources(build.disk, () => {});
    const document = await this.read(build, edition, sources);
    const divisions = document ? divisionsWithin(document, lines) : [];
    if (!document || !divisions[0]) return undefined;
    const shown = divisions.map(([, one]) => one);
    const examples = await this.engrave(build, edition, shown, sources);
    const language = document.settings.language ?? edition.language;
    const surroundings: Surroundings = {
      document,
      language,
      words: wordsFor(language),
      // Other manuals would have to be read for their sake, so references to them stay plain.
      links: await Linker.create(project, edition, document, sources, async () => undefined, medium),
      isBig: false,
      href: ({ division, id }) => `../${encodePath(pagePath(edition, document.pageOf(division).name))}#${id}`,
      hrefOutside: (place) => (place.kind === "site" || place.isRelative ? "../" : "") + place.split,
      example: (music) => examples.get(music) as ExampleView,
      image: (image) => {
        const asset = searchImage(image, "html", project, edition, sources);
        if (!asset || asset.make) return asset && `../${encodePath(asset.path)}`;
        return this.keep(sources.bytes(asset.source), extname(asset.source));
      },
      authored: (url) => url,
      rawHtml: (html) => scriptlessHtml(html).markup,
      notice: () => undefined,
    };
    const content: ElementContent[] = [];
    for (const { render } of renderContent(surroundings, shown)) content.push(...render());
    return { content, examples, href: surroundings.href(document.locate(divisions[0][0])) };
  }

  private async read(build: Build, edition: Edition, sources: Sources): Promise<Document | undefined> {
    const { project, machine, disk, signature } = build;
    const key = `${edition.language} ${edition.path}`;
    const last = this.known.get(key);
    const memory = last?.memory ?? new NodeMemory();
    if (last?.signature === signature && disk.isUnchanged(last.seen)) return last.document;
    const root = await loadTree(project, edition, {
      medium,
      sources,
      memory,
      scripts: () => machine.scripts(),
      lilypondVersion: () => machine.lilypond()?.version ?? project.preset?.version ?? "",
    });
    const document = root && new Document(root, schemeOf(project, edition), sources.report);
    this.known.set(key, { memory, signature, seen: { ...sources.seen }, document });
    return document;
  }

  private async engrave(
    build: Build,
    edition: Edition,
    divisions: readonly Division[],
    sources: Sources,
  ): Promise<Map<Music, ExampleView>> {
    const all: Music[] = [];
    for (const { title, blocks } of divisions)
      visit([...title, ...blocks], (node) => node.type === "music" && all.push(node));
    // Somebody is waiting for these, so they go before all others.
    const examples = new Examples(build.engraver, withSettingsFolder(build.project, edition), -1, sources);
    const views = new Map<Music, ExampleView>();
    for (const [music, example] of await examples.settle(all)) {
      const { size, load, status, messages } = example.engraving;
      views.set(music, {
        source: this.keep(standaloneSource(example, sources), ".ly"),
        picture: size && load && { ...size, url: this.keep(drawWhole(load().picture).svg, ".svg") },
        failure:
          status === "failed" ? messages.find(({ severity }) => severity === "error")?.text : undefined,
        isSkipped: status === "skipped",
      });
    }
    return views;
  }

  /** Returns its URL from the review page. The files that were used longest ago make room. */
  private keep(content: string | Buffer, extension: string): string {
    const path = filesFolder + digest(content) + extension;
    this.files.delete(path);
    this.files.set(path, content);
    for (const oldest of this.files.keys()) if (this.files.size > mostFiles) this.files.delete(oldest);
    return `../${encodePath(path)}`;
  }
}
