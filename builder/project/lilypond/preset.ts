import { basename, join } from "node:path";
import type { Documentation } from "../../../engine/lilypond/scripts.js";
import { readText } from "../../../engine/source/decode.js";
import { isFile } from "../../../engine/source/searchPath.js";
import type { Asset, Collection, Edition, Generated, Preset, Project, Workbench } from "../Project.js";
import type { Sources } from "../Sources.js";
import { chapterSource } from "../snippets/collectionSource.js";
import { type Makefile, readMakefile } from "./Makefile.js";
import { type Versions, versionMacros, webLinkMacros } from "./macros.js";
import { propertyPrefix, withPropertyAnchors } from "./propertyAnchors.js";
import { releaseScheme, titleStartsSnippetPage } from "./releases.js";
import { wholeSite } from "./wholeSite.js";

/** What the commands that the manuals define in TeX come to. */
const texCommands = {
  lilyvindex: "@vindex \\1\\",
  iref: "@ref{\\1\\}",
  dotb: "@b{@t{\\1\\}}",
  dotbsl: "@b{@i{@t{\\1\\}}}",
  ...Object.fromEntries(["indexA", "indexB", "indexC", "indexD", "setcodequotes"].map((name) => [name, ""])),
};

function readVersions(root: string): Versions | undefined {
  const text = isFile(join(root, "VERSION")) ? readText(join(root, "VERSION")).text : "";
  const field = (name: string): string | undefined => new RegExp(`^${name}=(\\S+)`, "m").exec(text)?.[1];
  const parts = ["MAJOR_VERSION", "MINOR_VERSION", "PATCH_LEVEL"].map(field);
  const own = parts.join(".");
  return parts.includes(undefined)
    ? undefined
    : { own, stable: field("VERSION_STABLE") ?? own, devel: field("VERSION_DEVEL") ?? own };
}

function selfDescription(
  name: string,
  path: string,
  version: string,
  bench: Workbench,
): ReturnType<Preset["include"]> {
  const pick = ({ value, failure }: Documentation): Generated | undefined => {
    if (!value) return { failure };
    const text = value[name];
    if (text === undefined) return undefined;
    return bench.sources.invent(path, name === "internals.texi" ? withPropertyAnchors(text) : text);
  };
  const documentation = bench.scripts().documentation(version);
  return documentation instanceof Promise ? documentation.then(pick) : pick(documentation);
}

function include(
  folder: string,
  versions: Versions,
  name: string,
  bench: Workbench,
): ReturnType<Preset["include"]> {
  const { sources } = bench;
  const path = join(folder, name);
  if (name === "version.itexi") return sources.invent(path, versionMacros(versions));
  if (name === "weblinks.itexi") return sources.invent(path, webLinkMacros(versions, sources.list(folder)));
  const tag = /^(?:snippets\/)?([\w-]+)\.itely$/.exec(name)?.[1];
  if (tag) return chapterSource(join(folder, "snippets"), tag, sources, titleStartsSnippetPage(versions.own));
  const bibliography =
    name.endsWith(".itexi") &&
    sources.open(name.replace(/itexi$/, "bib"), [
      join(folder, "bib"),
      join(folder, "essay"),
      join(folder, "web"),
    ]);
  // It names nothing, and takes longer to read than a whole manual.
  if (bibliography && bench.wantsOnlyNames) return sources.invent(path, "A bibliography.\n");
  if (bibliography)
    return import("./bibliography.js").then(({ bibliographyList }) =>
      sources.invent(path, bibliographyList(bibliography, sources.report)),
    );
  if (name === "ly-grammar.txt") return { failure: "it comes from compiling LilyPond's parser" };
  if (/^(?:(?:context|layout)-properties|scheme-functions)\.tely$/.test(name))
    return { failure: "only LilyPond before 2.24 writes it" };
  // Any other missing include with such a name may be one that LilyPond writes about itself.
  const own = /^(?:en\/)?([\w-]+\.tely|hyphenation\.itexi)$/.exec(name)?.[1];
  return own ? selfDescription(own, path, versions.own, bench) : undefined;
}

/** The makefile copies a file to the folder of all languages, or to that of one. */
function copied(root: string, { copies }: Makefile, name: string, sources: Sources): Generated | undefined {
  const [, source] = Object.entries(copies).find(([target]) => `/${target}`.endsWith(`/${name}`)) ?? [];
  if (source === undefined) return undefined;
  return (
    sources.open(source, [root]) ?? { failure: `the makefile copies it from ${source}, which is missing` }
  );
}

function asset(folder: string, name: string, sources: Sources): Asset | undefined {
  const [, score, small] = /^(ly-examples\/[\w-]+?)(-small)?\.png$/.exec(name) ?? [];
  const source = score && sources.find(`${score}.ly`, [folder]);
  if (source) return { source, path: name, make: small ? "thumbnail" : "preview" };
  return undefined;
}

export interface LilyPondSettings {
  versions: Versions;
  makefile: Makefile;
}

export function lilypondPreset(
  { root, folder }: Pick<Project, "root" | "folder">,
  settings: LilyPondSettings,
): Preset {
  const { versions, makefile } = settings;
  return {
    version: versions.own,
    title: `LilyPond ${versions.own}`,
    website: `https://lilypond.org/doc/v${versions.own.replace(/\.\d+$/, "")}/Documentation/`,
    settings,
    scheme: (edition, split) => releaseScheme(versions.own, makefile, edition, split),
    manualName: (written) =>
      written
        .replace(/(?:-big-page)?(?:\.[a-z]{2})?$/, "")
        .replace(/^lilypond-/, "")
        .replace(/^lilypond$/, "notation")
        .replace(/^general$/, "web"),
    infoName: (manual) => (manual === "music-glossary" ? manual : `lilypond-${manual}`),
    infoPictures: "lilypond/",
    needsBigPageFlag: (manual) => manual === "web",
    texCommands,
    lexicon: {
      guides: ["notation", "learning", "extending"],
      reference: "internals",
      propertyPrefix,
      examples: ["notation", "learning", "snippets"],
    },
    searchLast: ["changes", "web/News", "web/Attic", "web/Authors", "web/Publications"],
    main: ({ path }, bench) => selfDescription(basename(path), path, versions.own, bench),
    include: (name, bench) =>
      copied(root, makefile, name, bench.sources) ?? include(folder, versions, name, bench),
    asset: (name, sources) => asset(folder, name, sources),
    wholeSite: () => wholeSite({ root, folder }, versions.own),
    extras: (manual, sources) =>
      (manual === "web" ? sources.list(join(folder, "misc")) : [])
        .filter((name) => !name.startsWith("."))
        .map((name) => ({ source: join(folder, "misc", name), path: `misc/${name}` }))
        .filter(({ source }) => sources.has(source)),
  };
}

/** Recognises a checkout of LilyPond, and says what its makefile adds to the sources. */
export function lilypondTree({
  root,
  folder,
}: Project): { preset: Preset; snippets: Collection; internals: (folders: string[]) => Edition } | undefined {
  const versions = readVersions(root);
  if (!versions || !["en/macros.itexi", "macros.itexi"].some((name) => isFile(join(folder, name))))
    return undefined;
  const path = join(folder, "en", "internals.texi");
  return {
    preset: lilypondPreset({ root, folder }, { versions, makefile: readMakefile(folder) }),
    snippets: { name: "snippets", folder: join(folder, "snippets") },
    internals: (folders) => ({
      manual: "internals",
      language: "en",
      path,
      suffix: "",
      folders,
      generated: { from: "preset" },
    }),
  };
}
