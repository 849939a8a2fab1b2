import { dirname } from "node:path";
import { lilypondScheme } from "../document/lilypondScheme.js";
import type { Destination } from "../document/links.js";
import { texinfoScheme } from "../document/urlScheme.js";
import { type Edition, encodePath, type Project } from "./Project.js";
import type { Sources } from "./Sources.js";

interface Address {
  /** A folder with a page per node. */
  split?: string;
  /** One page with all nodes. */
  mono?: string;
  urlScheme?: "texinfo" | "lilypond";
}

const systemFolders = ["/etc/texinfo", "/usr/local/share/texinfo", "/usr/share/texinfo"];

/** Lines are `MANUAL SPLIT URL` or `NAME = VALUE`; the first file that names a manual counts. */
function readHtmlxref(text: string, addresses: Map<string, Address>): void {
  const variables = new Map<string, string>();
  const expand = (value: string): string =>
    value.replace(/\$\{(\w+)\}/g, (_, name: string) => variables.get(name) ?? "");
  const found = new Map<string, Address>();
  for (const line of text.split("\n").filter((one) => !/^\s*#/.test(one))) {
    const [, variable, value = ""] = /^\s*(\w+)\s*=\s*(\S*)/.exec(line) ?? [];
    const [manual = "", split = "", url] = line.trim().split(/\s+/);
    if (variable) variables.set(variable, expand(value));
    else if (url && split === "mono") found.set(manual, { mono: expand(url), ...found.get(manual) });
    else if (
      url &&
      /^(?:node|section|chapter)$/.test(split) &&
      (split === "node" || !found.get(manual)?.split)
    )
      found.set(manual, { ...found.get(manual), split: expand(url) });
  }
  for (const [manual, address] of found) if (!addresses.has(manual)) addresses.set(manual, address);
}

/** Where manuals outside the project are: from the configuration, else from `htmlxref.cnf` files. */
export class ExternalManuals {
  private addresses: Map<string, Address> | undefined;

  constructor(
    private readonly project: Project,
    private readonly edition: Edition,
    private readonly sources: Sources,
  ) {}

  locate(manual: string, node: string): Destination | undefined {
    this.addresses ??= this.read();
    // A lone manual links to its neighbours as Texinfo's specification has it.
    const neighbour = this.project.isTree
      ? undefined
      : { split: `${encodePath(manual)}/`, mono: `${encodePath(manual)}-big-page.html` };
    const address: Address | undefined = this.addresses.get(manual) ?? neighbour;
    if (!address) return undefined;
    const scheme = address.urlScheme === "lilypond" ? lilypondScheme() : texinfoScheme();
    const isTop = /^top$/i.test(node);
    const fragment = `#${scheme.anchor(node)}`;
    const split =
      address.split &&
      `${address.split.replace(/\/?$/, "/")}${isTop ? "index" : scheme.pageName(node)}.html${fragment}`;
    const big = address.mono && address.mono + fragment;
    return {
      kind: "external",
      split: split ?? big ?? "",
      big: big ?? split ?? "",
      isRelative: address === neighbour,
    };
  }

  private read(): Map<string, Address> {
    const addresses = new Map<string, Address>();
    for (const [manual, given] of Object.entries(this.project.config.externalManuals ?? {})) {
      const { url, urlScheme } = typeof given === "string" ? { url: given, urlScheme: undefined } : given;
      addresses.set(manual, { [/\.html?$/.test(url) ? "mono" : "split"]: url, urlScheme });
    }
    for (const folder of new Set([dirname(this.edition.path), ...this.edition.folders, ...systemFolders])) {
      readHtmlxref(this.sources.open("htmlxref.cnf", [folder])?.text ?? "", addresses);
    }
    return addresses;
  }
}
