// Added to each page by `partbook serve`: tells where a paragraph or a note was written, and opens the editor there.
(() => {
  type Place = [file: string, line: number, column: number];
  /** `site/serve/placedPage.ts` describes it. */
  type Examples = { place: Place; spots: { area: [number, number, number, number]; place: Place }[] }[];
  type Known = Map<Element, Examples[number]>;

  const path = document.currentScript?.dataset.path;
  const main = document.querySelector("main");
  if (!main) return;
  const texts = ":is(p, pre, dt, li, td, th, summary, h1, h2, h3, h4, h5, h6):not(nav *, .score *)";
  /** How far from a note the pointer may be, in pixels. */
  const reach = 5;
  const onKey = "partbookFindsSource";

  const bar = document.createElement("aside");
  bar.id = "pb_source";
  bar.ariaLabel = "Source";
  bar.innerHTML = `<style>
    #pb_source { position: fixed; right: .5rem; bottom: .5rem; z-index: 8; display: flex; gap: .4rem; max-width: 95vw; font-size: .8rem }
    #pb_source :is(button, output:not(:empty)) { padding: .2rem .6rem; border: 1px solid var(--line); border-radius: .35rem; background: var(--panel) }
    #pb_source output { min-width: 0; font-family: var(--mono) }
    #pb_source button { flex: none; align-self: end }
    #pb_source [aria-pressed=true] { border-color: var(--accent); background: var(--tint) }
    #pb_source div { position: fixed; outline: 2px dashed #2f7fd6; outline-offset: 2px; pointer-events: none }
    @media print { #pb_source { display: none } }
  </style><div hidden></div><output dir="ltr"></output><button type="button" aria-pressed="false" title="Or hold Alt">Find source</button>`;
  document.body.append(bar);
  const [frame, label, toggle] = ["div", "output", "button"].map((tag) => bar.querySelector(tag)) as [
    HTMLElement,
    HTMLElement,
    HTMLElement,
  ];

  async function ask<Answer>(question: string, about: object): Promise<Answer> {
    const request = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(about),
    };
    const answer = await (await fetch(`/.partbook/${question}`, request)).json();
    if (answer.fault) throw new Error(answer.fault);
    return answer;
  }

  /** The server's copy of the page has the same elements in the same order. */
  async function learn(page: Element): Promise<Known> {
    const { html, examples } = await ask<{ html: string; examples: Examples }>("places", { path });
    const copies = new DOMParser().parseFromString(html, "text/html").querySelectorAll(`main ${texts}`);
    const [own, pictures] = [page.querySelectorAll(texts), page.querySelectorAll(".music")];
    if (copies.length !== own.length || examples.length !== pictures.length)
      throw new Error("This page does not match its sources.");
    const known: Known = new Map(examples.map((example, index) => [pictures[index] as Element, example]));
    for (const [index, element] of own.entries()) {
      const place = copies[index]?.querySelector<HTMLElement>("[data-place]")?.dataset.place;
      if (place) known.set(element, { place: JSON.parse(place), spots: [] });
    }
    return known;
  }

  /** The nearest small part of a picture, or else the whole element. */
  function find(known: Known, event: Event): { place: Place; box: DOMRect } | undefined {
    const target = event.target as Element;
    const element = target.closest(".score")?.querySelector(".music") ?? target.closest(`.music, ${texts}`);
    const entry = element && known.get(element);
    if (!element || !entry) return undefined;
    const image = element.querySelector("img")?.getBoundingClientRect() ?? new DOMRect();
    const { clientX: x, clientY: y } = event as MouseEvent;
    const distance = ({ left, right, top, bottom }: DOMRect): number =>
      Math.hypot(Math.max(0, left - x, x - right), Math.max(0, top - y, y - bottom));
    const cost = (box: DOMRect): number => distance(box) + Math.hypot(box.width, box.height) / 10;
    const [spot] = entry.spots
      .map(({ area: [left, top, width, height], place }) => ({
        place,
        box: new DOMRect(
          image.x + left * image.width,
          image.y + top * image.height,
          width * image.width,
          height * image.height,
        ),
      }))
      .filter(({ box }) => distance(box) <= reach)
      .sort((a, b) => cost(a.box) - cost(b.box));
    return (
      spot ?? { place: entry.place, box: (element.closest(".score") ?? element).getBoundingClientRect() }
    );
  }

  let learning: Promise<Known> | undefined;
  let latest: Event | undefined;

  async function show(page: Element, event: Event, opens: boolean): Promise<void> {
    latest = event;
    let said = "";
    try {
      learning ??= learn(page);
      const found = find(await learning, event);
      if (!opens && latest !== event) return;
      frame.hidden = !found;
      if (!found) return label.replaceChildren();
      const { x, y, width, height } = found.box;
      frame.style.cssText = `left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
      const [file, line, column] = found.place;
      said = found.place.join(":");
      label.textContent = said;
      const { url } = opens ? await ask<{ url?: string }>("open", { file, line, column }) : {};
      if (url) location.href = url;
    } catch (error) {
      label.textContent = `${said} ${(error as Error).message}`.trim();
    }
  }

  const isOn = (): boolean => toggle.ariaPressed === "true";

  function turn(on: boolean): void {
    toggle.ariaPressed = `${on}`;
    sessionStorage.setItem(onKey, on ? "on" : "");
    frame.hidden = true;
    label.replaceChildren();
    // The Tab key then stops at each paragraph. Listings have their stop anyway.
    for (const element of main?.querySelectorAll(`${texts}:not(pre, :has(p))`) ?? [])
      if (on) element.setAttribute("tabindex", "0");
      else element.removeAttribute("tabindex");
  }

  toggle.addEventListener("click", () => turn(!isOn()));
  if (sessionStorage.getItem(onKey)) turn(true);
  for (const type of ["pointermove", "focusin", "click", "keydown"])
    main.addEventListener(
      type,
      (event) => {
        const { altKey, key } = event as KeyboardEvent;
        if (!(isOn() || altKey)) frame.hidden = true;
        if (!(isOn() || altKey) || (type === "keydown" && key !== "Enter")) return;
        const opens = type === "click" || type === "keydown";
        if (opens) event.preventDefault();
        if (opens) event.stopPropagation();
        void show(main, event, opens);
      },
      { capture: true },
    );
  addEventListener("scroll", () => frame.toggleAttribute("hidden", true), { passive: true });
  // An edit elsewhere in a file moves lines, and leaves this page as it is.
  addEventListener("partbook-built", () => {
    learning = undefined;
  });
})();
