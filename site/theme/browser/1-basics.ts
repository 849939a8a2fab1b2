// The scripts of this folder are joined in the order of their names; these are what they share.

const words: Record<string, string> = JSON.parse(document.getElementById("pb_words")?.textContent ?? "{}");
const siteRoot = new URL(document.body.dataset.root ?? "./", location.href);

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | undefined> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function button(
  className: string,
  label: string | undefined,
  onClick: (self: HTMLButtonElement) => unknown,
): HTMLButtonElement {
  const made = element("button", { type: "button", class: className }, label ?? "");
  made.addEventListener("click", () => onClick(made));
  return made;
}

/** Runs a script of the site, and tells whether it has arrived. Unlike modules and data, scripts load from file://. */
type ScriptLoader = (path: string) => Promise<boolean>;

const loadScript: ScriptLoader = (path) =>
  new Promise((done) => {
    const url = new URL(path.split("/").map(encodeURIComponent).join("/"), siteRoot);
    const script = element("script", { src: url.href });
    script.addEventListener("load", () => done(true));
    script.addEventListener("error", () => done(false));
    document.head.append(script);
  });
