import { dirname } from "node:path";
import { lilypondScheme } from "../document/lilypondScheme.js";
import type { Destination } from "../document/links.js";
import { texinfoScheme } from "../document/urlScheme.js";
import { type Forms, readHtmlxref } from "./htmlxref.js";
import { type Edition, encodePath, type Project } from "./Project.js";
import type { Sources } from "./Sources.js";

interface Address extends Forms {
  urlScheme?: "texinfo" | "lilypond";
}

/** The forms of another manual that each of ours would rather link to. */
const preferences = {
  split: ["node", "section", "chapter", "mono"],
  big: ["mono", "chapter", "section", "node"],
} as const;

/** Where manuals outside the project are: from the configuration, else from `htmlxref.cnf` files. */
export class ExternalManuals {
  private listed: Map<string, Forms> | undefined;

  constructor(
    private readonly project: Project,
    private readonly edition: Edition,
    private readonly sources: Sources,
  ) {}

  locate(written: string, node: string): Destination | undefined {
    // A folder or an ending in a manual's name is for Info alone.
    const manual = written.replace(/^.*\/(?=.)|\.info?$/g, "");
    const known = this.configured(written) ?? this.configured(manual) ?? this.fromFiles(manual);
    // A lone manual links to its neighbours as Texinfo's specification has it.
    const isRelative = known ? Object.values(known).includes("") : !this.project.isTree;
    const address: Address | undefined = isRelative
      ? { node: `${encodePath(manual)}/`, mono: `${encodePath(manual)}-big-page.html` }
      : known;
    if (!address) return undefined;
    const scheme = address.urlScheme === "lilypond" ? lilypondScheme() : texinfoScheme();
    const page = `${/^top$/i.test(node) ? "index" : scheme.pageName(node)}.html`;
    const urlFor = (own: keyof typeof preferences): string => {
      const form = preferences[own].find((one) => address[one]) ?? "mono";
      const url = address[form] ?? "";
      return `${form === "mono" ? url : url.replace(/\/?$/, "/") + page}#${scheme.anchor(node)}`;
    };
    return { kind: "external", split: urlFor("split"), big: urlFor("big"), isRelative };
  }

  private configured(manual: string): Address | undefined {
    const manuals = this.project.config.externalManuals ?? {};
    const given = Object.hasOwn(manuals, manual) ? manuals[manual] : undefined;
    if (given === undefined) return undefined;
    const { url, urlScheme } = typeof given === "string" ? { url: given, urlScheme: undefined } : given;
    return { [/\.html?$/.test(url) ? "mono" : "node"]: url, urlScheme };
  }

  private fromFiles(manual: string): Forms | undefined {
    const { project, edition, sources } = this;
    this.listed ??= readHtmlxref([dirname(edition.path), ...edition.folders, project.root], sources);
    return this.listed.get(manual);
  }
}
