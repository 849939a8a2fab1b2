/** Something that a reader does to an example. */
type Wish =
  | { kind: "point" | "click"; event: MouseEvent }
  | { kind: "key"; event: KeyboardEvent }
  | { kind: "play" | "download"; index: number; button: HTMLButtonElement };

interface ExplorerKit {
  load: ScriptLoader;
  /** The page's one audio context. A browser lets it start only while it handles a click or a key. */
  audio(): AudioContext;
}

/** Gives what answers the wishes about a figure, once its data have arrived. */
type Explore = (figure: HTMLElement) => Promise<((wish: Wish) => void) | undefined>;

/** The scripts of the folder `explore` define it. */
declare const partbookExplorer: (kit: ExplorerKit) => Explore;

let exploring: Promise<Explore | undefined> | undefined;
let audioContext: AudioContext | undefined;

function audio(): AudioContext {
  audioContext ??= new AudioContext();
  void audioContext.resume();
  return audioContext;
}

/** What fails to arrive is asked for again with the next wish. */
async function explorerOf(figure: HTMLElement): ReturnType<Explore> {
  exploring ??= loadScript("theme/explore.js").then((hasArrived) =>
    hasArrived ? partbookExplorer({ load: loadScript, audio }) : undefined,
  );
  const explore = await exploring;
  if (!explore) exploring = undefined;
  return explore?.(figure);
}

/** Loads nothing until a reader points, taps or asks. Gives what takes further wishes. */
function makeExplorable(figure: HTMLElement, canPlay: boolean): (wish: Wish) => void {
  const link = figure.querySelector("img")?.closest("a");
  const grant = async (wish: Wish): Promise<void> => {
    if (canPlay && wish.kind !== "point" && wish.kind !== "download") audio();
    const answer = await explorerOf(figure);
    if (answer) answer(wish);
    else if (wish.kind === "click" && link) location.href = link.href;
    if (!("button" in wish)) return;
    figure.querySelector(".not-loaded")?.remove();
    if (!answer) figure.append(element("p", { class: "not-loaded", role: "alert" }, words.notLoaded ?? ""));
  };
  for (const type of ["pointermove", "pointerdown", "pointerleave"] as const)
    figure.addEventListener(type, (event) => {
      // A finger that has been lifted leaves its mark, and one that moves is scrolling.
      if (event.pointerType !== "touch" || type === "pointerdown") void grant({ kind: "point", event });
    });
  link?.addEventListener("click", (event) => {
    // The Enter key, and a click that asks for another tab, follow the link.
    if (event.detail === 0 || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    void grant({ kind: "click", event });
  });
  const keys = ["ArrowLeft", "ArrowRight", "Escape", ...(canPlay ? [" "] : [])];
  link?.setAttribute("aria-keyshortcuts", `ArrowLeft ArrowRight${canPlay ? " Space" : ""}`);
  link?.addEventListener("keydown", (event) => {
    if (!keys.includes(event.key) || event.altKey || event.metaKey) return;
    event.preventDefault();
    void grant({ kind: "key", event });
  });
  return grant;
}
