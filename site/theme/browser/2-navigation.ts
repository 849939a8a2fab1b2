declare const partbookVersions: string[] | undefined;

document.querySelector(".switch-theme")?.addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme
    ? dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
  try {
    localStorage.setItem("partbookTheme", dataset.theme);
  } catch {
    // The choice then lasts for this page only.
  }
});

/** Marks the section being read in the sidebar, and keeps its entry in view. */
function followReader(sidebar: HTMLElement): void {
  const links = new Map<Element, HTMLAnchorElement>();
  for (const link of sidebar.querySelectorAll("li a")) {
    if (!(link instanceof HTMLAnchorElement) || link.pathname !== location.pathname) continue;
    const heading = link.hash
      ? document.getElementById(decodeURIComponent(link.hash.slice(1)))
      : document.querySelector("main h1");
    if (heading) links.set(heading, link);
  }
  const reveal = (link: HTMLElement | null): void => {
    for (let fold = link?.closest("details"); fold; fold = fold.parentElement?.closest("details"))
      fold.open = true;
    const top = link ? link.getBoundingClientRect().top - sidebar.getBoundingClientRect().top : 0;
    if (top < 0 || top > sidebar.clientHeight - 60) sidebar.scrollTop += top - sidebar.clientHeight / 3;
  };
  let marked: HTMLElement | undefined;
  const mark = (): void => {
    const link = [...links].findLast(
      ([heading]) => heading.getBoundingClientRect().top < innerHeight / 4,
    )?.[1];
    if (link === marked) return;
    marked?.classList.remove("reading");
    marked = link;
    link?.classList.add("reading");
    reveal(link ?? null);
  };
  let timer = 0;
  addEventListener("scroll", () => {
    clearTimeout(timer);
    timer = setTimeout(mark, 80);
  });
  const revealCurrent = (): void => reveal(marked ?? sidebar.querySelector("[aria-current]"));
  revealCurrent();
  sidebar.addEventListener("toggle", revealCurrent);
  sidebar.addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest("a") && sidebar.matches(":popover-open"))
      sidebar.hidePopover();
  });
}

/** Leads to the same page of another version; a server's 404 page answers where there is none. */
function addVersionSwitch(current: string, versions: readonly string[]): void {
  const select = element(
    "select",
    { class: "versions", "aria-label": words.version },
    ...versions.map((name) => new Option(name, name, false, name === current)),
  );
  select.addEventListener("change", async () => {
    const own = new URL(document.body.dataset.inner ? ".." : ".", siteRoot);
    const other = new URL(`../${encodeURIComponent(select.value)}/`, own);
    const same = new URL(location.href.slice(own.href.length), other);
    const exists = await fetch(same, { method: "HEAD" }).then(
      ({ ok }) => ok,
      () => true,
    );
    location.href = (exists ? same : new URL("index.html", other)).href;
  });
  document.querySelector(".switch-theme")?.before(select);
}

const contents = document.getElementById("pb_contents");
if (contents) followReader(contents);
const ownVersion = document.body.dataset.version;
if (ownVersion && typeof partbookVersions !== "undefined") addVersionSwitch(ownVersion, partbookVersions);

document.addEventListener("click", ({ target }) => {
  const open = document.querySelector<HTMLDetailsElement>(".languages details[open]");
  if (open && target instanceof Node && !open.contains(target)) open.open = false;
});
