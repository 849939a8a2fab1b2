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

function addExampleTools(figure: Element): void {
  const code = figure.querySelector("pre code");
  const source = figure.querySelector<HTMLAnchorElement>(".music a")?.href;
  const notes = figure.querySelector<HTMLElement>(".music")?.dataset.notes;
  const tools = element("div", { class: "example-tools" });
  if (notes) {
    const play = button("play", words.play, (self) => togglePlaying(self, notes));
    play.setAttribute("aria-pressed", "false");
    tools.append(play);
  }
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
}

for (const figure of document.querySelectorAll("figure.score")) addExampleTools(figure);
