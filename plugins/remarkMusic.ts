import { resolve } from "node:path";
import type { Code, Nodes, Paragraph, Root } from "mdast";
import type { VFile } from "vfile";
import { diagnostic } from "../builder/document/diagnostics.js";
import type { Music } from "../builder/document/tree.js";
import { fencedMusic } from "../builder/markdown/music.js";
import { Examples } from "../builder/project/Examples.js";
import { Disk, Sources } from "../builder/project/Sources.js";
import { drawWhole } from "../engine/drawing/picture.js";
import { Engraver } from "../engine/Engraver.js";
import { Machine } from "../site/context/Machine.js";

export interface RemarkMusicOptions {
  /** By default Partbook's own cache. */
  cache?: string;
  jobs?: number;
  /** The name or path of LilyPond's program. */
  lilypond?: string;
  /** Where music looks for its includes, after the Markdown file's folder. */
  includePaths?: readonly string[];
  /** With "listing", only a fence with the option `music` is engraved. */
  lilypondFences?: "music" | "listing";
}

interface Fence {
  siblings: Nodes[];
  code: Code;
  music: Music;
}

/** An image with the whole SVG in its URL, since a pipeline has no place for further files. */
function pictureNode({ code, music }: Fence, svg: string): Paragraph {
  const url = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
  const image = { type: "image", url, alt: music.options.alt ?? "Music example" } as const;
  return {
    type: "paragraph",
    children: [image],
    data: { hProperties: { className: ["music"] } },
    position: code.position,
  };
}

/**
 * A remark plugin that replaces each fenced `lilypond` block by its picture, after its source if that is `verbatim`.
 * A block that draws nothing stays, and its error becomes a message on the file.
 */
export function remarkMusic(
  options: RemarkMusicOptions = {},
): (tree: Root, file: VFile) => Promise<undefined> {
  return async (tree, file) => {
    const root = resolve(file.cwd, file.dirname ?? ".");
    const path = resolve(root, file.basename ?? "input.md");
    const folders = [root, ...(options.includePaths ?? []).map((folder) => resolve(folder))];
    const sources = new Sources(new Disk(), (severity, place, message) =>
      file.messages.push(diagnostic(severity, place, message)),
    );
    const fences: Fence[] = [];
    const collect = (siblings: Nodes[]): void => {
      for (const node of siblings) {
        const music =
          node.type === "code" &&
          fencedMusic(node, {
            path,
            report: sources.report,
            lilypondFences: options.lilypondFences,
            files: { music: (name) => sources.open(name, folders) },
          });
        if (music && node.type === "code") fences.push({ siblings, code: node, music });
        if ("children" in node) collect(node.children);
      }
    };
    collect(tree.children);
    if (fences.length === 0) return;
    const machine = new Machine({ root, config: { version: 1 } }, options);
    try {
      const engraver = new Engraver({ cacheFolder: machine.cacheFolder, pool: machine.pool() });
      const examples = await new Examples(() => engraver, { folders }, 0, sources).settle(
        fences.map(({ music }) => music),
      );
      for (const fence of fences) {
        const { siblings, code, music } = fence;
        const picture = examples.get(music)?.engraving.load?.().picture;
        const shown: Code[] = music.options.verbatim
          ? [{ ...code, lang: "lilypond", meta: null, value: music.shown }]
          : [];
        if (picture?.systems.length)
          siblings.splice(siblings.indexOf(code), 1, ...shown, pictureNode(fence, drawWhole(picture).svg));
      }
    } finally {
      machine.close();
    }
  };
}
