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

/** One build as it is to stand. */
export interface Site {
  /** The build's output. */
  folder: string;
  /** What this build made, and what stays of the live release. */
  made: Parts;
  kept: Parts;
  /** The release's own folder at the target, and then those of its aliases. */
  folders: readonly string[];
  /** Files that are no part of the build. */
  extras?: ReadonlyMap<string, string | Buffer>;
  /** Pages that are gone, and where the user wants them to lead. */
  redirects?: Record<string, string>;
}

/** All that one run publishes. */
export interface Publishing {
  project: Project;
  sites: readonly Site[];
  /** The URL of the target's root, with a slash at its end. */
  baseUrl?: string;
  version?: string;
  /** Lines for `.htaccess` from the project's own. Undefined: those of the last run stay. */
  serverRules?: string[];
}

function releaseFolder(version: string | undefined): string {
  return version ? `${versionsFolder}/${version}` : "";
}

/** The versions and aliases that a target has or is getting. */
export function versionsOf({ releases }: Published): string[] {
  return [...new Set(Object.keys(releases).flatMap((folder) => folder.split("/")[1] ?? []))];
}

/** The version's folder, and one for each alias that is asked for or stood for this version before. */
export function releaseFolders(
  { releases }: Published,
  version?: string,
  aliases: readonly string[] = [],
): string[] {
  const known = Object.entries(releases).map(([folder, { aliasOf }]) => ({
    folder: releaseFolder(folder.split("/")[1]),
    aliasOf,
  }));
  const earlier = known.filter(({ aliasOf }) => version && aliasOf === version).map(({ folder }) => folder);
  const folders = [...new Set([releaseFolder(version), ...aliases.map(releaseFolder), ...earlier])];
  const taken = known.find(({ folder, aliasOf }) => !aliasOf && folders.includes(folder, 1));
  if (taken) throw new SetupError(`${taken.folder} is a published version, so it cannot become an alias`);
  return folders;
}

/** Every path at the target that staging may ask about. */
export function pathsConcerned({ sites }: Publishing, { releases }: Published): string[] {
  const live = (folder: string): string[] => Object.keys(releases[folder]?.files ?? {});
  const paths = sites.flatMap(({ made, kept, folders, extras, redirects = {} }) => {
    const others = [...(extras?.keys() ?? []), ...Object.keys(redirects).filter(isOwnPath), "sitemap.xml"];
    const own = [...filesOf(made), ...filesOf(kept), ...others];
    return folders.flatMap((folder) => [...own, ...live(folder)].map((path) => inFolder(folder, path)));
  });
  return [...new Set([...paths, ...live(""), ...serverFiles, versionsPath])];
}

/** Works out what the target will hold, and where on this machine the files for it are. */
export class Stage {
  readonly next: Published;
  /** By path at the target. The other files of `next` are left as they are. */
  readonly sources = new Map<string, { file: string; digest: string }>();
  private count = 0;

  constructor(
    private readonly scratch: string,
    private readonly publishing: Publishing,
    private readonly before: Published,
    private readonly survey: Survey,
  ) {
    mkdirSync(scratch);
    this.next = structuredClone(before);
    for (const site of publishing.sites) this.addSite(site);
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

  private addSite(site: Site): void {
    const { baseUrl } = this.publishing;
    const [own = ""] = site.folders;
    const built = new Map(
      filesOf(site.made).map((path) => [path, digest(readFileSync(join(site.folder, path)))]),
    );
    const fingerprints = this.fingerprints(site, own);
    for (const folder of site.folders) this.addRelease(site, folder, built, fingerprints);
    // A sitemap must give whole addresses.
    if (baseUrl) {
      const pages = Object.keys(fingerprints).filter((page) => fingerprints[page]?.length);
      const urls = pages.sort().map((page) => baseUrl + encodePath(inFolder(own, page)));
      this.write(own, "sitemap.xml", sitemap(urls));
    }
  }

  private fingerprints({ made, kept, folder }: Site, own: string): Record<string, string[]> {
    const known = this.before.releases[own]?.fingerprints;
    const staying = renderedPages(kept).filter((page) => hasFile(this.survey, inFolder(own, page)));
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
  private keep(release: Release, home: string, folder: string, path: string): void {
    const own = this.settledDigest(home, path);
    if (own && own === this.settledDigest(folder, path)) release.files[path] = own;
    else if (own && hasFile(this.survey, inFolder(home, path)))
      this.write(folder, path, this.survey.read(inFolder(home, path)));
  }

  private addRelease(
    site: Site,
    folder: string,
    built: ReadonlyMap<string, string>,
    fingerprints: Record<string, string[]>,
  ): void {
    const { project, version } = this.publishing;
    const { made, kept, redirects: configured = {} } = site;
    const [home = ""] = site.folders;
    const redirects = findRedirects(this.before.releases[folder], fingerprints, configured);
    const parts = Object.fromEntries(
      Object.entries({ ...kept, ...made }).sort(([a], [b]) => (a < b ? -1 : 1)),
    );
    const release = {
      files: {},
      aliasOf: folder === home ? undefined : version,
      redirects,
      fingerprints,
      parts,
    };
    this.next.releases[folder] = release;
    for (const path of filesOf(parts).sort()) {
      const own = built.get(path);
      if (own) this.add(folder, path, join(site.folder, path), own);
      else this.keep(release, home, folder, path);
    }
    for (const [path, content] of site.extras ?? []) this.write(folder, path, content);
    for (const [page, to] of Object.entries(redirects)) {
      const isExternal = /^https?:/.test(to) && URL.canParse(to);
      const isPage = isOwnPath(page) && !/(?:^|\/)\./.test(page) && !built.has(page);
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
    const { project, baseUrl } = this.publishing;
    const { releases } = this.next;
    // The project's own rules lead to its website's pages.
    const hasFront = Object.values(releases[""]?.parts ?? {}).some(({ publication }) => publication?.isFront);
    const serverRules = hasFront ? (this.publishing.serverRules ?? this.before.serverRules) : undefined;
    const title = siteTitle(this.publishing, project.sourceLanguage);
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
    const names = [...new Set(folders.map((folder) => folder.split("/")[1]))];
    if (names.length) put(versionsPath, `var partbookVersions = ${JSON.stringify(names)};\n`);
    const parts = Object.values(releases).flatMap((release) => Object.values(partsOf(release, project)));
    const languages = [...new Set(parts.flatMap(({ publication }) => publication?.language ?? []))].sort();
    const sitePath = baseUrl && new URL(baseUrl).pathname;
    put("404.html", notFoundPage(title, `${sitePath ?? "/"}index.html`));
    if (project.config.publish?.htaccess !== false)
      put(".htaccess", apacheFile(project.sourceLanguage, languages, sitePath, serverRules));
    this.next.serverRules = serverRules;
    // GitHub Pages would otherwise run the files through Jekyll.
    put(".nojekyll", "");
  }
}
