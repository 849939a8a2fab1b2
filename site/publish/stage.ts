import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { encodePath, type Project } from "../../builder/project/Project.js";
import { digest } from "../../engine/cache/files.js";
import { SetupError } from "../../engine/errors.js";
import { filesOf, type Parts } from "../output/manifest.js";
import { anyContent, digestAt, hasFile, isOwnPath, type Survey } from "../output/ownership.js";
import { redirectPage, siteTitle, versionsFile } from "../theme/page.js";
import { digestsOf, inFolder, type Published, type Release, serverFiles } from "./manifest.js";
import { partsOf, renderedPages } from "./parts.js";
import { findRedirects, fingerprintOf } from "./redirects.js";
import { apacheFile, notFoundPage, sitemap, sitemapIndex } from "./serverFiles.js";

const versionsFolder = "doc";
const versionsPath = `${versionsFolder}/${versionsFile}`;

/** A release as it is to stand. */
export interface Site {
  project: Project;
  /** The build's output. */
  folder: string;
  /** What this build made, and what stays of the live release. */
  made: Parts;
  kept: Parts;
  /** The URL of the target's root, with a slash at its end. */
  baseUrl?: string;
  version?: string;
  /** The release's own folder at the target, and then those of its aliases. */
  folders: readonly string[];
}

export function releaseFolder(version: string | undefined): string {
  return version ? `${versionsFolder}/${version}` : "";
}

/** The release's folder, and one for each alias that is asked for or stood for this version before. */
export function releaseFolders(
  { releases }: Published,
  version?: string,
  aliases: readonly string[] = [],
): string[] {
  const own = releaseFolder(version);
  const earlier = Object.keys(releases).filter((folder) => version && releases[folder]?.aliasOf === version);
  const folders = [...new Set([own, ...aliases.map(releaseFolder), ...earlier])];
  const taken = folders.slice(1).find((folder) => releases[folder] && !releases[folder].aliasOf);
  if (taken) throw new SetupError(`${taken} is a published version, so it cannot become an alias`);
  return folders;
}

/** Every path at the target that staging this site may ask about. */
export function pathsConcerned({ project, made, kept, folders }: Site, { releases }: Published): string[] {
  const configured = Object.keys(project.config.publish?.redirects ?? {}).filter(isOwnPath);
  const own = [...filesOf(made), ...filesOf(kept), ...configured, "sitemap.xml"];
  const paths = [...folders, ""].flatMap((folder) =>
    [...(folders.includes(folder) ? own : []), ...Object.keys(releases[folder]?.files ?? {})].map((path) =>
      inFolder(folder, path),
    ),
  );
  return [...new Set([...paths, ...serverFiles, versionsPath])];
}

/** Works out what the target will hold, and where on this machine the files for it are. */
export class Stage {
  readonly next: Published;
  /** By path at the target. The other files of `next` are left as they are. */
  readonly sources = new Map<string, { file: string; digest: string }>();
  private readonly own: string;
  private readonly built: Map<string, string>;
  private count = 0;

  constructor(
    private readonly scratch: string,
    private readonly site: Site,
    private readonly before: Published,
    private readonly survey: Survey,
  ) {
    mkdirSync(scratch);
    this.next = structuredClone(before);
    this.own = releaseFolder(site.version);
    this.built = new Map(
      filesOf(site.made).map((path) => [path, digest(readFileSync(join(site.folder, path)))]),
    );
    const fingerprints = this.fingerprints();
    for (const folder of site.folders) this.addRelease(folder, fingerprints);
    // A sitemap must give whole addresses.
    if (site.baseUrl) {
      const pages = Object.keys(fingerprints).filter((page) => fingerprints[page]?.length);
      const urls = pages.sort().map((page) => site.baseUrl + encodePath(inFolder(this.own, page)));
      this.write(this.own, "sitemap.xml", sitemap(urls));
    }
    this.addRoot();
  }

  /** Leaves a file at the root to its owner. */
  withdraw(path: string): void {
    this.sources.delete(path);
    delete this.next.releases[""]?.files[path];
  }

  /** Returns a file with this content. */
  scratchFile(content: string | Buffer): string {
    const file = join(this.scratch, String(this.count++));
    writeFileSync(file, content);
    return file;
  }

  private fingerprints(): Record<string, string[]> {
    const { made, kept, folder } = this.site;
    const known = this.before.releases[this.own]?.fingerprints;
    const staying = renderedPages(kept).filter((page) => hasFile(this.survey, inFolder(this.own, page)));
    const entries = [
      ...staying.map((page) => [page, known?.[page] ?? []] as const),
      ...renderedPages(made).map(
        (page) => [page, fingerprintOf(readFileSync(join(folder, page), "utf8"))] as const,
      ),
    ];
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : Number(a > b))));
  }

  private add(folder: string, path: string, file: string, own: string): void {
    this.next.releases[folder] ??= { files: {} };
    this.next.releases[folder].files[path] = own;
    this.sources.set(inFolder(folder, path), { file, digest: own });
  }

  private write(folder: string, path: string, content: string | Buffer): void {
    this.add(folder, path, this.scratchFile(content), digest(Buffer.from(content)));
  }

  /** After an interrupted run, only the file can tell which of its digests holds. */
  private settledDigest(folder: string, path: string): string | undefined {
    const release = this.before.releases[folder];
    const known = release ? digestsOf(release, path) : [];
    if (known[0] === release?.files[path] && known[0] !== anyContent) return known[0];
    const found = digestAt(this.survey, inFolder(folder, path));
    return found && (known.includes(found) || known.includes(anyContent) ? found : known[0]);
  }

  /** A kept file stays untouched in the release itself, and is copied from there to an alias that lacks it. */
  private keep(release: Release, folder: string, path: string): void {
    const own = this.settledDigest(this.own, path);
    if (own && own === this.settledDigest(folder, path)) release.files[path] = own;
    else if (own && hasFile(this.survey, inFolder(this.own, path)))
      this.write(folder, path, this.survey.read(inFolder(this.own, path)));
  }

  private addRelease(folder: string, fingerprints: Record<string, string[]>): void {
    const { project, made, kept, version } = this.site;
    const configured = project.config.publish?.redirects ?? {};
    const redirects = findRedirects(this.before.releases[folder], fingerprints, configured);
    const parts = Object.fromEntries(
      Object.entries({ ...kept, ...made }).sort(([a], [b]) => (a < b ? -1 : 1)),
    );
    const release = {
      files: {},
      aliasOf: folder === this.own ? undefined : version,
      redirects,
      fingerprints,
      parts,
    };
    this.next.releases[folder] = release;
    for (const path of filesOf(parts).sort()) {
      const own = this.built.get(path);
      if (own) this.add(folder, path, join(this.site.folder, path), own);
      else this.keep(release, folder, path);
    }
    for (const [page, to] of Object.entries(redirects)) {
      const isExternal = /^https?:/.test(to) && URL.canParse(to);
      const isPage = isOwnPath(page) && !/(?:^|\/)\./.test(page) && !this.built.has(page);
      if (!isPage || !(isExternal || fingerprints[to.replace(/#.*/, "")]))
        throw new SetupError(`cannot redirect ${page} to ${to}: both must be pages of the site`);
      const [path = "", fragment] = to.split("#");
      const url = isExternal
        ? new URL(to).href
        : encodePath(posix.relative(posix.dirname(page), path)) + (fragment ? `#${fragment}` : "");
      this.write(folder, page, redirectPage(url, to, project.sourceLanguage));
    }
  }

  /** The versions and aliases whose first run has finished, the aliases and the newest first. */
  private versionFolders(): string[] {
    const { releases } = this.next;
    return Object.keys(releases)
      .filter((folder) => folder && releases[folder]?.fingerprints)
      .sort(
        (a, b) =>
          Number(Boolean(releases[b]?.aliasOf)) - Number(Boolean(releases[a]?.aliasOf)) ||
          b.localeCompare(a, "en", { numeric: true }),
      );
  }

  private addRoot(): void {
    const { project, baseUrl } = this.site;
    const { releases } = this.next;
    const title = siteTitle(this.site, project.sourceLanguage);
    const put = (path: string, text: string): void => this.write("", path, text);
    const folders = this.versionFolders();
    // A site that was published without a version keeps its own pages.
    if (!releases[""]?.fingerprints) {
      delete releases[""];
      const first = folders.find((folder) => folder === releaseFolder("stable")) ?? folders[0] ?? "";
      put("index.html", redirectPage(`${encodePath(first)}/index.html`, title, project.sourceLanguage));
      const mapped = folders.filter((folder) => releases[folder]?.files["sitemap.xml"] !== undefined);
      if (baseUrl)
        put(
          "sitemap.xml",
          sitemapIndex(mapped.map((folder) => `${baseUrl}${encodePath(folder)}/sitemap.xml`)),
        );
    }
    const names = folders.map((folder) => posix.basename(folder));
    if (names.length) put(versionsPath, `var partbookVersions = ${JSON.stringify(names)};\n`);
    const parts = Object.values(releases).flatMap((release) => Object.values(partsOf(release, project)));
    const languages = [...new Set(parts.flatMap(({ publication }) => publication?.language ?? []))].sort();
    const sitePath = baseUrl && new URL(baseUrl).pathname;
    put("404.html", notFoundPage(title, `${sitePath ?? "/"}index.html`));
    if (project.config.publish?.htaccess !== false)
      put(".htaccess", apacheFile(project.sourceLanguage, languages, sitePath));
    // GitHub Pages would otherwise run the files through Jekyll.
    put(".nojekyll", "");
  }
}
