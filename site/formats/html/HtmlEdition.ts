import type { ElementContent } from "hast";
import type { Location } from "../../../builder/document/Document.js";
import { decodeUrl } from "../../../builder/document/links.js";
import { type Division, isUntranslated } from "../../../builder/document/outline.js";
import type { Page } from "../../../builder/document/pages.js";
import { type Signposts, signposts } from "../../../builder/document/signposts.js";
import type { Music } from "../../../builder/document/tree.js";
import { wordsFor } from "../../../builder/document/words.js";
import { h } from "../../../builder/html/element.js";
import type { ExampleView, Surroundings } from "../../../builder/html/State.js";
import { droppedMessage, scriptlessHtml } from "../../../builder/html/scriptless.js";
import { pagePath } from "../../../builder/project/addresses.js";
import { findAsset, findImage } from "../../../builder/project/assets.js";
import { redirectAuthored } from "../../../builder/project/authoredLinks.js";
import { type Asset, encodePath } from "../../../builder/project/Project.js";
import type { Draft } from "../../plan/Draft.js";
import { assetBytes } from "../pictures.js";
import type { Manual } from "../readManual.js";
import type { OutdatedLines } from "../Writer.js";
import { publishExamples } from "./exampleFiles.js";
import { linkFromFront } from "./frontLinks.js";
import { SourceLinks } from "./SourceLinks.js";

/** Answers what the renderer asks about the site, for one manual in split or big HTML, and collects the files that its pages use. */
export class HtmlEdition {
  readonly document;
  readonly language;
  readonly words;
  readonly links;
  /** The way from a page to the site's root. */
  readonly root: string;
  /** The page being rendered; undefined for the big page. */
  page: Page | undefined;
  private views = new Map<Music, ExampleView>();
  private readonly sourceLinks = new SourceLinks(this);
  private knownSignposts: Signposts | undefined;
  private readonly assets = new Map<string, Asset>();

  constructor(
    readonly draft: Draft,
    readonly manual: Manual,
    readonly isBig: boolean,
    private readonly outdated: OutdatedLines,
  ) {
    this.document = manual.document;
    this.language = manual.language;
    this.words = wordsFor(manual.language);
    this.links = manual.linker;
    this.root = isBig || manual.edition.isFront ? "" : "../";
  }

  /** Gets what the pages with this music need from LilyPond and from other manuals. */
  async prepare(music: readonly Music[]): Promise<void> {
    [this.views] = await Promise.all([
      publishExamples(this.draft, this.manual, music),
      this.sourceLinks.load(),
    ]);
  }

  /** All that the renderer may ask. */
  get surroundings(): Surroundings {
    const { document, language, words, links, isBig, href, hrefOutside, example, image, authored, notice } =
      this;
    const rawHtml = this.draft.build.options.sandbox ? this.rawHtml : undefined;
    return {
      document,
      language,
      words,
      links,
      isBig,
      href,
      hrefOutside,
      example,
      image,
      authored,
      rawHtml,
      notice,
      ...this.sourceLinks.questions,
    };
  }

  get signposts(): Signposts {
    this.knownSignposts ??= signposts(this.document);
    return this.knownSignposts;
  }

  fileName(page: string): string {
    return pagePath(this.manual.edition, page).replace(/^.*\//, "");
  }

  /** The link that any page of the manual can use. */
  hrefFromAnywhere(location: Location): string {
    if (this.isBig) return `#${location.id}`;
    const page = this.document.pageOf(location.division);
    const original = page.divisions.every(isUntranslated) && this.links.original(location.division);
    if (original) return this.root + original.split;
    return (
      encodePath(this.fileName(page.name)) + (this.document.opensPage(location) ? "" : `#${location.id}`)
    );
  }

  readonly href: Surroundings["href"] = (location) =>
    this.page === this.document.pageOf(location.division)
      ? `#${location.id}`
      : this.hrefFromAnywhere(location);

  readonly hrefOutside: Surroundings["hrefOutside"] = (destination) =>
    (destination.kind === "site" || destination.isRelative ? this.root : "") +
    (this.isBig ? destination.big : destination.split);

  readonly example: Surroundings["example"] = (music) => {
    const view = this.views.get(music) as ExampleView;
    return {
      ...view,
      id: this.sourceLinks.anchorOf(music),
      source: this.root + view.source,
      picture: view.picture && { ...view.picture, url: this.root + view.picture.url },
    };
  };

  readonly image: Surroundings["image"] = (image) =>
    this.use(findImage(image, "html", this.draft.build.project, this.manual.edition, this.draft.sources));

  readonly authored: Surroundings["authored"] = (url, isLink, from) => {
    const { build, sources } = this.draft;
    const { edition } = this.manual;
    // A page of the site is the site's to make, whatever file of that name the sources have.
    const namesFile = !/^(?:[a-z][\w+.-]*:|[/#]|$)|[?#]|\.html$/i.test(url);
    const file = namesFile
      ? this.use(findAsset(decodeUrl(url), build.project, edition, sources, from))
      : undefined;
    if (file || !isLink) return file ?? url;
    const meant = edition.isFront
      ? linkFromFront(this.draft, this.manual, url, from)
      : (redirectAuthored(url, this.isBig ? "." : edition.manual, build.project, edition) ?? url);
    const [address = "", fragment] = meant.split("#");
    const local = URL.canParse(address) && build.options.deployment?.localCopies?.[address];
    return local ? this.root + local + (fragment ? `#${fragment}` : "") : meant;
  };

  private readonly rawHtml: Surroundings["rawHtml"] = (html, place) => {
    const { markup, dropped } = scriptlessHtml(html);
    if (dropped.length === 0) return markup;
    this.draft.sources.report("warning", place, droppedMessage(dropped));
    return markup;
  };

  readonly notice = (division: Division): ElementContent | undefined => {
    const isMarked = division.node?.untranslated || division.section?.untranslated;
    if (!isMarked && !this.isOutdated(division)) return undefined;
    const original = this.links.original(division);
    const link = original && [
      " ",
      h(
        "a",
        { href: this.hrefOutside(original), hrefLang: this.draft.build.project.sourceLanguage },
        this.words.readOriginal,
      ),
    ];
    // It is a way to another page, and no part of the manual's text.
    const label = isMarked ? this.words.untranslated : this.words.outdated;
    return h(
      "nav",
      { className: ["notice", isMarked ? "untranslated" : "outdated"], ariaLabel: label },
      label,
      link,
    );
  };

  use(asset: Asset | undefined): string | undefined {
    if (asset) this.assets.set(asset.path, asset);
    return asset && this.root + encodePath(asset.path);
  }

  /** Writes the files that the pages rendered so far use. */
  async writeAssets(): Promise<void> {
    const { draft } = this;
    await Promise.all(
      [...this.assets.values()].map(async (asset) => {
        const version = asset.make ? undefined : draft.build.disk.fingerprint(asset.source);
        const bytes = version && draft.keep(asset.path, version) ? undefined : await assetBytes(draft, asset);
        if (bytes) draft.write(asset.path, bytes, version);
      }),
    );
    this.assets.clear();
  }

  private isOutdated({ node, section, blocks }: Division): boolean {
    return [node, section, ...blocks].some((one) => {
      const { file = "", line = 0 } = one?.position.start ?? {};
      return this.outdated[file]?.some(([first, last]) => line >= first && line <= last);
    });
  }
}
