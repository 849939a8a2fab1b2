/** Finds, for the notes of a score that is only played, the same notes in a score that is shown. */
import { best, groupedBy } from "../lists.js";
import { type NoteEvent, slack } from "./takes.js";

/** One way to have followed the played notes up to here. */
interface Step {
  played?: NoteEvent;
  written?: NoteEvent;
  /** How much later it is played than it is written. */
  delay: number;
  cost: number;
  before?: Step;
}

function sharedLength(a: readonly string[], b: readonly string[]): number {
  const index = a.findIndex((place, at) => place !== b[at]);
  return index < 0 ? a.length : index;
}

/** Of the notes from one place in the source, those that the same uses of variables led to. A repeated chord has several pitches there. */
function closest(played: NoteEvent, alike: readonly NoteEvent[]): NoteEvent[] {
  const likeness = ({ way, pitch }: NoteEvent): number =>
    2 * sharedLength(way, played.way) + Number(pitch === played.pitch);
  const most = likeness(best(alike, likeness) ?? played);
  return alike.filter((written) => likeness(written) === most);
}

/** Far less than a jump. Repeats only ever delay a note, and by no more than they must. */
function costOfDelay(delay: number): number {
  return delay < -slack ? 1e-4 : 1e-10 * delay;
}

/** What is still open is decided by reading the page with the fewest jumps. */
function followVoice(
  voice: readonly NoteEvent[],
  byOrigin: ReadonlyMap<string, NoteEvent[]>,
): Step | undefined {
  let steps: Step[] = [{ delay: 0, cost: 0 }];
  for (const played of voice) {
    const alike = byOrigin.get(played.origin);
    if (!alike) continue;
    const cheapest = best(steps, ({ cost }) => -cost) as Step;
    const byDelay = new Map(steps.map((step) => [step.delay, step]));
    steps = closest(played, alike).map((written) => {
      const delay = played.tick - written.tick;
      const straight = byDelay.get(delay) ?? byDelay.get(delay - 1) ?? byDelay.get(delay + 1);
      const before = straight && straight.cost <= cheapest.cost + 1 ? straight : cheapest;
      const cost = before.cost + (before === straight ? 0 : 1) + costOfDelay(played.tick - written.earliest);
      return { played, written, delay, cost, before };
    });
  }
  return best(steps, ({ cost }) => -cost);
}

/** The written note for each played one that has any. */
export function follow(
  played: readonly NoteEvent[],
  written: readonly NoteEvent[],
): Map<NoteEvent, NoteEvent> {
  const byOrigin = groupedBy(written, ({ origin }) => origin);
  const found = new Map<NoteEvent, NoteEvent>();
  for (const voice of groupedBy(played, (event) => event.voice).values())
    for (let step = followVoice(voice, byOrigin); step?.played && step.written; step = step.before)
      found.set(step.played, step.written);
  return found;
}
