import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { encodePath, type Project } from "../../builder/project/Project.js";
import { digest } from "../../engine/cache/files.js";
import { SetupError } from "../../engine/errors.js";
import type { Manifest } from "../output/manifest.js";
import { isOwnPath } from "../output/ownership.js";
import { redirectPage, siteTitle, versionsFile } from "../theme/page.js";
import { inFolder, type Published, type Release } from "./manifest.js";
import { findRedirects, fingerprintOf } from "./redirects.js";
import { apacheFile, notFoundPage, sitemap, sitemapIndex } from "./serverFiles.js";

const versionsFolder = "doc";

export interface Site {
  project: Project;
  /** The build's output. */
  folder: string;
  manifest: Manifest;
  /** The URL of the target's root, with a slash at its end. */
  baseUrl?: string;
  version?: string;
  aliases: readonly string[];
}

export function releaseFolder(version: string | undefined): string {
  return version ? `${versionsFolder}/${version}` : "";
}

function builtFiles({ parts }: Manifest): string[] {
  return [...new Set(Object.values(parts).flatMap(({ files }) => files))].sort();
}

/** The pages that Partbook rendered, as opposed to those that it copied. */
export function renderedPages({ parts }: Manifest): string[] {
  return Object.values(parts).flatMap(({ publication, files }) =>
    files.filter((path) => path.endsWith(".html") && (!publication || path.startsWith(publication.manual))),
  );
}

/** Lays out in a scratch folder what a run sends, and works out what the target will then hold. */
export class Stage {
  readonly next: Published;

  constructor(
    readonly path: string,
    private readonly site: Site,
    private readonly before: Published,
  ) {
    this.next = structuredClone(before);
  }

  /** The release, and a copy for each alias that is asked for or stood for this version before. */
  addSite(): void {
    const { version, aliases } = this.site;
    const own = releaseFolder(version);
    const pages = renderedPages(this.site.manifest);
    const fingerprints = Object.fromEntries(
      pages.map((page) => [page, fingerprintOf(this.site.folder, page)]),
    );
    const earlier = Object.keys(this.before.releases).filter(
      (folder) => version && this.before.releases[folder]?.aliasOf === version,
    );
    for (const folder of new Set([own, ...aliases.map(releaseFolder), ...earlier])) {
      if (folder !== own && this.before.releases[folder] && !this.before.releases[folder].aliasOf)
        throw new SetupError(`${folder} is a published version, so it cannot become an alias`);
      this.addRelease(folder, fingerprints, folder === own ? undefined : version);
    }
    const urls = pages
      .filter((page) => fingerprints[page]?.length)
      .sort()
      .map((page) => `${this.site.baseUrl ?? "/"}${encodePath(inFolder(own, page))}`);
    this.write(own, "sitemap.xml", sitemap(urls));
    this.addRoot();
  }

  /** The built files only, as they are read from a disk. */
  addPlain(folder: string): void {
    const release: Release = { files: {} };
    this.next.releases[folder] = release;
    for (const path of builtFiles(this.site.manifest)) {
      const [from, to] = [join(this.site.folder, path), join(this.path, folder, path)];
      mkdirSync(dirname(to), { recursive: true });
      symlinkSync(from, to);
      release.files[path] = digest(readFileSync(from));
    }
  }

  write(folder: string, path: string, text: string): void {
    this.next.releases[folder] ??= { files: {} };
    const { files } = this.next.releases[folder];
    mkdirSync(dirname(join(this.path, folder, path)), { recursive: true });
    writeFileSync(join(this.path, folder, path), text, { flag: "wx" });
    files[path] = digest(Buffer.from(text));
  }

  private addRelease(
    folder: string,
    fingerprints: Record<string, string[]>,
    aliasOf: string | undefined,
  ): void {
    const { project } = this.site;
    this.addPlain(folder);
    const redirects = findRedirects(
      this.before.releases[folder],
      fingerprints,
      project.config.publish?.redirects ?? {},
    );
    Object.assign(this.next.releases[folder] as Release, { aliasOf, redirects, fingerprints });
    for (const [page, to] of Object.entries(redirects)) {
      const isExternal = /^https?:/.test(to);
      if (!isOwnPath(page) || !(isExternal || fingerprints[to.replace(/#.*/, "")]))
        throw new SetupError(`cannot redirect ${page} to ${to}: both must be pages of the site`);
      const [path = "", fragment] = to.split("#");
      const url = isExternal
        ? to
        : encodePath(posix.relative(posix.dirname(page), path)) + (fragment ? `#${fragment}` : "");
      this.write(folder, page, redirectPage(url, to, project.sourceLanguage));
    }
  }

  private addRoot(): void {
    const { project, baseUrl, version, manifest } = this.site;
    const { releases } = this.next;
    const title = siteTitle(this.site, project.sourceLanguage);
    // A site that was published without a version before keeps its own pages.
    if (version && !releases[""]?.fingerprints) delete releases[""];
    const put = (path: string, text: string): void => this.write("", path, text);
    if (version) {
      const folders = Object.keys(releases)
        .filter(Boolean)
        .sort(
          (a, b) =>
            Number(Boolean(releases[b]?.aliasOf)) - Number(Boolean(releases[a]?.aliasOf)) ||
            b.localeCompare(a, "en", { numeric: true }),
        );
      put(
        `${versionsFolder}/${versionsFile}`,
        `var partbookVersions = ${JSON.stringify(folders.map((folder) => posix.basename(folder)))};\n`,
      );
      if (!releases[""]?.fingerprints) {
        put(
          "index.html",
          redirectPage(
            `${encodePath(folders.find((folder) => folder === releaseFolder("stable")) ?? folders[0] ?? "")}/index.html`,
            title,
            project.sourceLanguage,
          ),
        );
        put(
          "sitemap.xml",
          sitemapIndex(
            folders
              .filter((folder) => !releases[folder]?.aliasOf)
              .map((folder) => `${baseUrl ?? "/"}${encodePath(folder)}/sitemap.xml`),
          ),
        );
      }
    }
    const languages = [
      ...new Set(Object.values(manifest.parts).flatMap(({ publication }) => publication?.language ?? [])),
    ].sort();
    const sitePath = baseUrl ? new URL(baseUrl).pathname : "/";
    put("404.html", notFoundPage(title, `${sitePath}index.html`));
    put(".htaccess", apacheFile(project.sourceLanguage, languages, sitePath));
    // GitHub Pages would otherwise run the files through Jekyll.
    put(".nojekyll", "");
  }
}
