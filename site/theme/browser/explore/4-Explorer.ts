/** How far from a note a pointer may be, in pixels. */
const reachOf = { mouse: 5, touch: 14 };

/** One example plays at a time, and one is pointed at. */
let playing: { explorer: Explorer; index: number; player: Player } | undefined;
let pointedStage: ExampleStage | undefined;

/** Answers what a reader does to one example. */
class Explorer {
  private readonly stage: ExampleStage;
  private readonly speed: HTMLSelectElement | null;
  /** The note that the arrow keys have reached. */
  private cursor = -1;
  private isTouched = false;

  constructor(
    private readonly figure: HTMLElement,
    private readonly data: Exploration,
    private readonly kit: ExplorerKit,
  ) {
    this.stage = new ExampleStage(figure, data);
    this.speed = figure.querySelector("select.speed");
    this.speed?.addEventListener("change", () => {
      if (playing?.explorer === this) this.play(playing.index, playing.player.position);
    });
    this.stage.image?.closest("a")?.addEventListener("blur", () => this.stage.mark("pointed", []));
  }

  answer(wish: Wish): void {
    if (wish.kind === "point") this.point(wish.event);
    else if (wish.kind === "click") this.click(wish.event);
    else if (wish.kind === "key") this.press(wish.event.key);
    else if (wish.kind === "download") this.download(wish.index);
    else if (wish.kind === "play" && playing?.explorer === this && playing.index === wish.index) this.stop();
    else if (wish.kind === "play") this.play(wish.index, 0);
  }

  private spotAt(event: MouseEvent): number | undefined {
    return this.stage.spotAt(event, this.isTouched ? reachOf.touch : reachOf.mouse);
  }

  private mark(spots: number[]): void {
    if (pointedStage !== this.stage) pointedStage?.mark("pointed", []);
    pointedStage = this.stage;
    this.stage.mark("pointed", spots);
  }

  private point(event: MouseEvent): void {
    this.isTouched = (event as PointerEvent).pointerType === "touch";
    const spot = event.target === this.stage.image ? this.spotAt(event) : undefined;
    this.mark(spot === undefined ? this.stage.spotsWrittenAt(event) : [spot]);
    if (spot !== undefined) this.stage.revealSource(spot);
    this.stage.image?.classList.toggle("can-play", this.startOf(spot) !== undefined);
  }

  /** A finger cannot point without clicking. Any other click is for the picture's link. */
  private click(event: MouseEvent): void {
    const spot = this.spotAt(event);
    const start = this.startOf(spot);
    if (start) this.play(...start);
    else if (spot === undefined || !this.isTouched) this.stage.image?.closest("a")?.click();
  }

  private press(key: string): void {
    if (key === "Escape" || (key === " " && playing?.explorer === this)) {
      if (key === "Escape") this.mark([]);
      this.stop();
    } else if (key === " ") {
      this.play(...(this.startOf(this.cursor) ?? [0, 0]));
    } else if (this.data.notes > 0) {
      this.cursor = Math.max(0, Math.min(this.data.notes - 1, this.cursor + (key === "ArrowRight" ? 1 : -1)));
      this.mark([this.cursor]);
      this.stage.revealSource(this.cursor);
      this.stage.revealMark(this.cursor);
    }
  }

  /** The performance in which a spot sounds, that which is playing before the others, and the first time that it does. */
  private startOf(spot: number | undefined): [index: number, time: number] | undefined {
    const starts = this.data.performances.flatMap(({ lights }, index): [number, number][] => {
      const light = lights.find(([, , own]) => own === spot);
      return light ? [[index, light[0]]] : [];
    });
    return starts.find(([index]) => playing?.explorer === this && playing.index === index) ?? starts[0];
  }

  private play(index: number, from: number): void {
    const piece = this.data.performances[index];
    if (!piece) return;
    playing?.explorer.stop();
    const player = new Player(this.kit.audio(), piece, from, Number(this.speed?.value ?? 1), {
      onLit: (spots) => this.stage.mark("lit", spots),
      onEnd: () => this.stop(),
    });
    playing = { explorer: this, index, player };
    this.figure.querySelectorAll(".play")[index]?.setAttribute("aria-pressed", "true");
  }

  private stop(): void {
    if (playing?.explorer !== this) return;
    playing.player.stop();
    this.figure.querySelectorAll(".play")[playing.index]?.setAttribute("aria-pressed", "false");
    playing = undefined;
  }

  private download(index: number): void {
    const { performances } = this.data;
    const source = this.figure.querySelector<HTMLAnchorElement>(".music a")?.pathname ?? "";
    const link = document.createElement("a");
    link.href = `data:audio/midi;base64,${performances[index]?.midi}`;
    link.download = `${/(\w+)\.ly$/.exec(source)?.[1] ?? "music"}${performances.length > 1 ? `-${index + 1}` : ""}.midi`;
    link.click();
  }
}

Object.assign(window, {
  partbookExplorer: (kit: ExplorerKit): Explore => {
    const explorers = new Map<HTMLElement, Explorer>();
    return async (figure) => {
      const data = await explorationAt(
        figure.querySelector<HTMLElement>(".music")?.dataset.explore ?? "",
        kit.load,
      );
      if (!data) return undefined;
      const explorer = explorers.get(figure) ?? new Explorer(figure, data, kit);
      explorers.set(figure, explorer);
      return (wish) => explorer.answer(wish);
    };
  },
});
