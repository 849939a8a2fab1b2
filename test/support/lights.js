// Holds what a page lights and sounds against the MIDI file that it offers. LilyPond writes each head's key into its
// colour, so that the check learns it from the picture, and from nothing that the page was told.
import { readFileSync } from "node:fs";
import tone from "@tonejs/midi";

/** For `music.settings`. Red and green are the keys below and above the pitch; 0 for a chord's name or diagram. */
export const keysAsColours = String.raw`
#(define (key-of head voice)
   (let* ((event (ly:grob-property head 'cause))
          (pitch (or (ly:event-property event 'pitch #f)
                     (assq-ref midiDrumPitches (ly:event-property event 'drum-type))))
          (shift (ly:context-property voice 'instrumentTransposition #f)))
     (if (and pitch (not (any (lambda (kind) (grob::has-interface head kind))
                              '(chord-name-interface fret-diagram-interface))))
         (+ 60 (* 2 (ly:pitch-tones pitch)) (if shift (* 2 (ly:pitch-tones shift)) 0))
         0)))
#(define (colouring score)
   (let ((heads '()))
     (make-engraver
      (acknowledgers
       ((grob-interface engraver grob source)
        (let ((event (ly:grob-property grob 'cause)))
          (when (and (ly:stream-event? event) (ly:in-event-class? event 'note-event))
            (set! heads (acons grob (key-of grob (ly:translator-context source)) heads))))))
      ((finalize engraver)
       (for-each (lambda (head)
                   (ly:grob-set-property! (car head) 'color
                                          (list (/ (floor (cdr head)) 255) (/ (ceiling (cdr head)) 255) 1/255)))
                 heads)))))
\layout { \context { \Score \consists #colouring } }
`;

/** From now on the page's audio clock moves only by `advance(seconds)`, and `sounded` lists each tone's time and key. */
export function takeClock(page) {
  return page.evaluate(() => {
    const calls = {};
    let clock = 0;
    Object.defineProperty(BaseAudioContext.prototype, "currentTime", { get: () => clock });
    Object.defineProperty(AudioContext.prototype, "outputLatency", { get: () => 0 });
    window.requestAnimationFrame = (call) => Object.assign(calls, { frame: call });
    window.setInterval = (call) => Object.assign(calls, { timer: call });
    window.cancelAnimationFrame = () => delete calls.frame;
    window.clearInterval = () => delete calls.timer;
    window.sounded = [];
    OscillatorNode.prototype.start = function (time) {
      window.sounded.push([time, 69 + 12 * Math.log2(this.frequency.value / 440)]);
    };
    OscillatorNode.prototype.stop = () => {};
    window.advance = (time) => {
      clock = time;
      calls.timer?.();
      calls.frame?.();
    };
  });
}

/** Gives the figure `headsUnder(selector)`: for each such mark, the heads that it covers, numbered from left to right. */
export function findHeads(figure) {
  return figure.evaluate(async (element) => {
    const image = element.querySelector("img");
    const holder = document.body.appendChild(document.createElement("div"));
    holder.innerHTML = image ? await (await fetch(image.src)).text() : "<svg></svg>";
    const frame = holder.firstChild.getBoundingClientRect();
    const heads = [...holder.querySelectorAll('g[color$="01"]')]
      .map((head) => ({ box: head.getBoundingClientRect(), colour: head.getAttribute("color") }))
      .filter(({ box }) => box.width > 0)
      .map(({ box, colour }) => ({
        x: (box.x + box.width / 2 - frame.x) / frame.width,
        y: (box.y + box.height / 2 - frame.y) / frame.height,
        keys: [1, 3].map((at) => Number.parseInt(colour.slice(at, at + 2), 16)),
      }))
      .sort((a, b) => a.x - b.x || b.y - a.y)
      .map((head, number) => ({ ...head, number }));
    holder.remove();
    element.headsUnder = (selector) =>
      [...element.querySelectorAll(selector)].map((mark) => {
        const [box, { x, y, width, height }] = [mark, image].map((one) => one.getBoundingClientRect());
        return heads.filter((head) => {
          const [left, top] = [x + head.x * width, y + head.y * height];
          return left > box.left && left < box.right && top > box.top && top < box.bottom;
        });
      });
    return heads;
  });
}

export async function downloadMidi(figure, index = 0) {
  const [download] = await Promise.all([
    figure.page().waitForEvent("download"),
    figure.locator(".midi").nth(index).click(),
  ]);
  return readFileSync(await download.path());
}

function notesOf(bytes) {
  return new tone.Midi(bytes).tracks
    .flatMap(({ notes, channel }) =>
      notes.map(({ time, duration, midi }) => ({
        start: time,
        end: time + duration,
        key: midi,
        isDrum: channel === 9,
      })),
    )
    .sort((a, b) => a.start - b.start);
}

/** The middle of each stretch in which the MIDI file's notes stay the same. */
function momentsOf(notes) {
  const edges = notes.flatMap(({ start, end }) => [start, end]).sort((a, b) => a - b);
  return edges
    .slice(1)
    .flatMap((edge, index) => (edge - edges[index] > 0.006 ? [(edge + edges[index]) / 2] : []));
}

function soundFaults(notes, sounded, origin) {
  const left = [...sounded];
  const faults = notes.flatMap(({ start, key, isDrum }) => {
    // The page knocks an octave higher for a drum, and bends a microtone.
    const index = left.findIndex(
      ([time, own]) =>
        Math.abs(time - origin - start) < 0.002 && Math.abs(own - key - (isDrum ? 12 : 0)) < 0.99,
    );
    if (index >= 0) left.splice(index, 1);
    return index < 0 ? [`key ${key} at ${start} s does not sound`] : [];
  });
  return [...faults, ...left.map(([time, key]) => `key ${key} sounds at ${time - origin} s`)];
}

/** Plays a performance to its end. `lit` has the heads' numbers at each of the `moments`, which are in seconds. */
export async function playThrough(figure, index = 0, moreMoments = []) {
  const heads = await findHeads(figure);
  const notes = notesOf(await downloadMidi(figure, index));
  const moments = [...momentsOf(notes), ...moreMoments].sort((a, b) => a - b);
  await figure.page().evaluate(() => [window.advance(0), window.sounded.splice(0)]);
  await figure.locator(".play").nth(index).click();
  await figure.locator(".play[aria-pressed=true]").waitFor();
  const { origin, marks, sounded } = await figure.evaluate(
    (element, [times, first]) => {
      for (let time = 0; window.sounded.length === 0 && time < first; time++) window.advance(time);
      const start = window.sounded[0][0] - first;
      const seen = times.map((time) => {
        window.advance(start + time);
        return element.headsUnder(".spot.lit");
      });
      window.advance(1e6);
      return { origin: start, marks: seen, sounded: window.sounded };
    },
    [moments, notes[0].start],
  );
  const faults = soundFaults(notes, sounded, origin);
  const isDrawn = (key) => heads.some(({ keys }) => keys.includes(key));
  for (const [at, time] of moments.entries()) {
    const keys = notes.filter(({ start, end }) => start < time && time < end).map(({ key }) => key);
    const fits = (head) =>
      head.keys[0] === 0 ? keys.length > 0 : head.keys.some((key) => keys.includes(key));
    const lit = marks[at].flat().flatMap((head) => head.keys);
    for (const under of marks[at].filter((one) => !one.some(fits)))
      faults.push(`at ${time} s, [${under.map((head) => head.keys[0])}] is lit while [${keys}] sounds`);
    for (const key of keys.filter((one) => isDrawn(one) && !lit.includes(one) && !lit.includes(0)))
      faults.push(`at ${time} s, key ${key} sounds and is not lit`);
  }
  const lit = marks.map((own) => [...new Set(own.flat().map(({ number }) => number))].sort((a, b) => a - b));
  return { faults, notes, moments, lit, undrawn: notes.filter(({ key }) => !isDrawn(key)).length };
}
