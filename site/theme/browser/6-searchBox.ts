function hitItem({ index, url, title, excerpt }: Hit): HTMLLIElement {
  const text = excerpt.map((part, place) => (place % 2 ? element("mark", {}, part) : part));
  const href = new URL(url, new URL(index.pages, siteRoot)).href;
  return element(
    "li",
    {},
    element(
      "a",
      { href, lang: index.language.replace("_", "-") },
      element("strong", {}, title),
      " ",
      element("small", {}, index.title),
      element("span", {}, ...text),
    ),
  );
}

function createSearchBox(indexes: readonly SearchIndex[]): HTMLDialogElement {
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
    list,
    status,
  );
  let latest = 0;

  const search = async (): Promise<void> => {
    const turn = ++latest;
    const query = input.value.trim();
    status.textContent = "";
    list.setAttribute("aria-busy", String(query !== ""));
    if (!query) return list.replaceChildren();
    for await (const { hits, isFinal } of findHits(
      indexes.filter(({ manual }) => !filter.value || manual === filter.value),
      query,
    )) {
      if (turn !== latest) return;
      // The first hits stay in place, since the reader may already have moved to one.
      if (isFinal) list.append(...hits.slice(list.children.length).map(hitItem));
      else list.replaceChildren(...hits.map(hitItem));
    }
    list.setAttribute("aria-busy", "false");
    if (list.children.length === 0) status.textContent = words.noResults ?? "";
  };
  input.addEventListener("input", search);
  filter.addEventListener("change", search);

  dialog.addEventListener("keydown", (event) => {
    if (event.isComposing || event.target === filter) return;
    const stops = [input, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[Math.max(0, stops.indexOf(event.target as HTMLInputElement) + step)]?.focus();
    else if (event.key === "Enter" && event.target === input) stops[1]?.click();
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
