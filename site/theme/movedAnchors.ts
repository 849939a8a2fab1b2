import { plainText } from "../../builder/document/visit.js";
import { type Child, h } from "../../builder/html/element.js";
import type { HtmlEdition } from "../formats/html/HtmlEdition.js";

/** Stands in the page itself, since a redirect loads no theme. */
const follow =
  "(onhashchange=()=>{const e=document.getElementById(location.hash.slice(1)),a=e?.closest('.moved p')?.lastChild;" +
  "if(a)location.replace(a.href.split('#')[0]+'#'+(e.dataset.now??e.id))})()";

/** Anchors that have left a page. Each leads on to its new place: by script, or else by a link that only then shows. */
export function movedAnchors(site: HtmlEdition, name: string): Child {
  const items = site.signposts.moves.get(name)?.map(({ division, anchors }) =>
    h(
      "p",
      {},
      anchors.map(([id, now]) => h("span", { id, dataNow: now === id ? undefined : now })),
      h(
        "a",
        { href: site.hrefFromAnywhere(site.document.locate(division)) },
        plainText(division.title) || site.words.next,
      ),
    ),
  );
  return items?.length ? [h("div", { className: "moved" }, items), h("script", {}, follow)] : undefined;
}
