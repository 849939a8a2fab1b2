/** What is marked because a reader points at it, and because it sounds. */
type MarkKind = "pointed" | "lit";

const wholePicture = 10_000;

function textRange(root: Element, from: number, to: number): Range {
  const range = new Range();
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let start = 0, text = texts.nextNode(); text && start < to; text = texts.nextNode()) {
    const { length } = text as Text;
    if (from >= start && from < start + length) range.setStart(text, from - start);
    if (to <= start + length) range.setEnd(text, to - start);
    start += length;
  }
  return range;
}

function holds({ left, right, top, bottom }: DOMRect, { clientX, clientY }: MouseEvent): boolean {
  return clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
}

/** An example's picture and listing, with the places that belong together. Spots go by their indices. */
class ExampleStage {
  readonly image: HTMLImageElement | null;
  private readonly listing: Element | undefined;
  private readonly ranges = new Map<string, Range>();
  private readonly marks: Record<MarkKind, Map<number, HTMLElement>> = { pointed: new Map(), lit: new Map() };

  constructor(
    figure: HTMLElement,
    private readonly data: Exploration,
  ) {
    this.image = figure.querySelector(".music img");
    const code = figure.querySelector("pre code");
    // A browser that translates the page may have changed the text.
    this.listing = code?.textContent?.length === data.length ? code : undefined;
  }

  /** The nearest within `reach` pixels. Notes come before what only surrounds them, and small things before large. */
  spotAt({ clientX, clientY }: MouseEvent, reach: number): number | undefined {
    if (!this.image) return undefined;
    const frame = this.image.getBoundingClientRect();
    const [scaleX, scaleY] = [frame.width / wholePicture, frame.height / wholePicture];
    const [x, y] = [clientX - frame.left, clientY - frame.top];
    const near = this.data.spots.flatMap(([left, top, width, height], spot) => {
      const distance = Math.hypot(
        Math.max(0, left * scaleX - x, x - (left + width) * scaleX),
        Math.max(0, top * scaleY - y, y - (top + height) * scaleY),
      );
      const size = Math.hypot(width * scaleX, height * scaleY);
      return distance <= reach ? [{ spot, cost: distance + (spot < this.data.notes ? 0 : size / 10) }] : [];
    });
    return near.sort((a, b) => a.cost - b.cost)[0]?.spot;
  }

  /** All that comes from the shortest stretch of source under the pointer. */
  spotsWrittenAt(event: MouseEvent): number[] {
    if (!this.listing?.contains(event.target as Node)) return [];
    const under = new Range();
    under.selectNodeContents(event.target as Node);
    const [shortest] = this.data.spots
      .map(([, , , , from = 0, to = 0], spot) => ({ range: this.rangeOf(spot), length: to - from }))
      .filter(
        ({ range }) =>
          range && overlaps(range, under) && [...range.getClientRects()].some((box) => holds(box, event)),
      )
      .sort((a, b) => a.length - b.length);
    return shortest
      ? [...this.data.spots.keys()].filter((spot) => this.rangeOf(spot) === shortest.range)
      : [];
  }

  /** Takes the place of this example's other marks of the kind. */
  mark(kind: MarkKind, spots: readonly number[]): void {
    const marks = this.marks[kind];
    if (spots.length === marks.size && spots.every((spot) => marks.has(spot))) return;
    for (const mark of marks.values()) mark.remove();
    marks.clear();
    for (const spot of spots) marks.set(spot, this.newMark(kind, spot));
    const ranges = spots.flatMap((spot) => this.rangeOf(spot) ?? []);
    if ("highlights" in CSS) CSS.highlights.set(`partbook-${kind}`, new Highlight(...ranges));
  }

  /** A long line scrolls within its listing. */
  revealSource(spot: number): void {
    const [frame, place] = [this.listing?.parentElement, this.rangeOf(spot)?.getClientRects()[0]];
    if (!frame || !place) return;
    const { left, right, width } = frame.getBoundingClientRect();
    if (place.left < left || place.right > right) frame.scrollBy(place.left - left - width / 3, 0);
  }

  revealMark(spot: number): void {
    this.marks.pointed.get(spot)?.scrollIntoView({ block: "nearest" });
  }

  /** An image has no parts, so marks lie over it, and shrink with it. */
  private newMark(kind: MarkKind, spot: number): HTMLElement {
    const [left, top, width, height] = (this.data.spots[spot] ?? []).map(
      (share = 0) => `${(100 * share) / wholePicture}%`,
    );
    const mark = document.createElement("span");
    mark.className = `spot ${kind}`;
    Object.assign(mark.style, { left, top, width, height });
    this.image?.after(mark);
    return mark;
  }

  /** Spots from the same place have the same range. */
  private rangeOf(spot: number): Range | undefined {
    const [, , , , from, to] = this.data.spots[spot] ?? [];
    if (!this.listing || from === undefined || to === undefined) return undefined;
    const range = this.ranges.get(`${from} ${to}`) ?? textRange(this.listing, from, to);
    this.ranges.set(`${from} ${to}`, range);
    return range;
  }
}

function overlaps(a: Range, b: Range): boolean {
  return (
    a.compareBoundaryPoints(Range.END_TO_START, b) < 0 && a.compareBoundaryPoints(Range.START_TO_END, b) > 0
  );
}
