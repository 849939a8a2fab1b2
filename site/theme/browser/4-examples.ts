async function copyText(
  self: HTMLButtonElement,
  text: Promise<string> | string,
  code: Element | null,
): Promise<void> {
  try {
    await navigator.clipboard.writeText(await text);
  } catch {
    // Without a secure connection there is no clipboard, but the source can be selected for the reader.
    if (code) getSelection()?.selectAllChildren(code);
    return;
  }
  self.textContent = words.copied ?? "";
  setTimeout(() => self.replaceChildren(words.copy ?? ""), 1500);
}

/** The buttons of one of an example's `count` performances. */
function playerTools(index: number, count: number, grant: (wish: Wish) => void): HTMLElement[] {
  const number = count > 1 ? ` ${index + 1}` : "";
  const play = button("play", words.play + number, (self) => grant({ kind: "play", index, button: self }));
  play.setAttribute("aria-pressed", "false");
  return [button("midi", `MIDI${number}`, (self) => grant({ kind: "download", index, button: self })), play];
}

function speedChoice(): HTMLElement {
  const percent = new Intl.NumberFormat(document.documentElement.lang, { style: "percent" });
  const options = [1, 0.75, 0.5, 0.25].map((speed) =>
    element("option", { value: `${speed}` }, percent.format(speed)),
  );
  return element("select", { class: "speed", "aria-label": words.speed, title: words.speed }, ...options);
}

function addExampleTools(figure: HTMLElement): void {
  const code = figure.querySelector("pre code");
  const source = figure.querySelector<HTMLAnchorElement>(".music a")?.href;
  const tools = element("div", { class: "example-tools" });
  // A page on disk may not read the file beside it.
  if (code || (source && location.protocol !== "file:")) {
    tools.append(
      button("copy", words.copy, (self) =>
        copyText(self, code?.textContent ?? fetch(source ?? "").then((answer) => answer.text()), code),
      ),
    );
  }
  if (source)
    tools.append(element("a", { class: "download", href: source, download: "", title: words.source }, ".ly"));
  figure.append(tools);

  const { explore, performances } = figure.querySelector<HTMLElement>(".music")?.dataset ?? {};
  if (!explore) return;
  const count = Number(performances ?? 0);
  const grant = makeExplorable(figure, count > 0);
  const players = Array.from({ length: count }, (_, index) => playerTools(index, count, grant));
  if (count === 1) tools.append(speedChoice(), ...players.flat());
  if (count > 1) {
    const each = players.map((own) => element("span", {}, ...own.reverse()));
    figure.append(element("div", { class: "players" }, ...each, speedChoice()));
  }
}

for (const figure of document.querySelectorAll<HTMLElement>("figure.score")) addExampleTools(figure);
