/** Milliseconds without typing, after which the excerpts are worth loading. */
const typingPause = 120;

function hitItem({ index, url, title }: Hit): HTMLLIElement {
  const href = new URL(url, new URL(index.pages, siteRoot)).href;
  const lang = index.language.replace("_", "-");
  // A manual that is not translated may read in another direction than the page.
  const dir = lang === document.documentElement.lang ? document.dir || "ltr" : "auto";
  return element(
    "li",
    {},
    element(
      "a",
      { href, lang, dir },
      element("strong", {}, title),
      " ",
      element("small", {}, index.title),
      element("span"),
    ),
  );
}

async function showExcerpt(hit: Hit, place: Element | undefined): Promise<void> {
  const parts = await hit.excerpt();
  place?.append(...parts.map((part, number) => (number % 2 ? element("mark", {}, part) : part)));
}

function remarksOn({ hits, instead, isWhole }: Answer): string {
  return [
    !isWhole && words.searchNotLoaded,
    instead && words.searchedFor?.replace("{}", () => instead),
    isWhole && hits.length === 0 && words.noResults,
  ]
    .filter(Boolean)
    .join(" ");
}

function createSearchBox(indexes: readonly SearchIndex[]): HTMLDialogElement {
  const searcher = searcherFor(indexes);
  const input = element("input", {
    type: "search",
    "aria-label": words.search,
    placeholder: words.search,
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    autofocus: "",
  });
  const filter = element(
    "select",
    { "aria-label": words.allManuals },
    new Option(words.allManuals, ""),
    ...indexes.map(({ title, manual }) => new Option(title, manual)),
  );
  filter.hidden = indexes.length < 2;
  const list = element("ol", { class: "hits" });
  const status = element("p", { role: "status" });
  const dialog = element(
    "dialog",
    { class: "search", "aria-label": words.search },
    element("div", { class: "query" }, input, filter),
    status,
    list,
  );
  let latest = 0;
  let answering: Promise<Answer> | undefined;

  const search = async (): Promise<void> => {
    const turn = ++latest;
    const query = input.value.trim();
    list.setAttribute("aria-busy", "true");
    answering = query ? searcher(query, filter.value) : undefined;
    const answer = await answering;
    if (turn !== latest) return;
    const hits = answer?.hits ?? [];
    status.textContent = answer ? remarksOn(answer) : "";
    list.replaceChildren(...hits.map(hitItem));
    const places = list.querySelectorAll("span");
    await new Promise((done) => setTimeout(done, typingPause));
    if (turn === latest) await Promise.all(hits.map((hit, number) => showExcerpt(hit, places[number])));
    if (turn === latest) list.setAttribute("aria-busy", "false");
  };
  input.addEventListener("input", search);
  filter.addEventListener("change", search);

  dialog.addEventListener("keydown", (event) => {
    if (event.isComposing || event.target === filter) return;
    const stops = [input, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[Math.max(0, stops.indexOf(event.target as HTMLInputElement) + step)]?.focus();
    // A quick reader presses Enter before the hits are there.
    else if (event.key === "Enter" && event.target === input)
      answering?.then(() => dialog.open && list.querySelector("a")?.click());
    else if (event.key === "Escape") dialog.close();
    else return;
    event.preventDefault();
  });
  dialog.addEventListener("click", ({ target }) => {
    if (target === dialog || (target instanceof Element && target.closest("a"))) dialog.close();
  });
  document.body.append(dialog);
  return dialog;
}

const searchIndexes = indexesFor(document.documentElement.lang);
const searchButton = document.querySelector<HTMLButtonElement>(".open-search");
let searchBox: HTMLDialogElement | undefined;

function openSearch(): void {
  searchBox ??= createSearchBox(searchIndexes);
  searchBox.showModal();
  searchBox.querySelector("input")?.select();
}

if (searchIndexes.length === 0) {
  searchButton?.remove();
} else {
  searchButton?.addEventListener("click", openSearch);
  document.addEventListener("keydown", (event) => {
    if (
      event.key !== "/" ||
      event.ctrlKey ||
      event.metaKey ||
      (event.target instanceof Element && event.target.closest("input, textarea, select, dialog"))
    )
      return;
    event.preventDefault();
    openSearch();
  });
}
