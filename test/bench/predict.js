// Plays a traced build again on more cores, with the scheduler's own queue.
import { megabytesPerJob } from "../../dist/site/plan/Coordinator.js";
import { Queue } from "../../dist/site/plan/scheduler/Queue.js";

/** On more cores, fewer catalogs are ready when they are first wanted. So all are taken to need a parse of their own. */
function withAllCatalogs(tasks) {
  const offered = tasks.flatMap(({ turns, megabytes }) =>
    turns.flatMap(({ asks }, index) =>
      asks
        .filter(({ offers }) => offers && !tasks.some(({ name }) => name === offers))
        .map(({ offers, at }) => {
          const parse = [...turns.slice(0, index), { ...turns[index], seconds: at, asks: [] }];
          const own = parse.map((turn) => ({ ...turn, asks: turn.asks.filter(({ task }) => task) }));
          return { name: offers, kind: "catalog", megabytes, turns: own };
        }),
    ),
  );
  return [...tasks, ...offered];
}

/** The seconds from the first task's start to the last one's end. */
function play(trace, cores) {
  const tasks = withAllCatalogs(trace.tasks).map((task) => ({ ...task, next: 0, wants: new Map() }));
  const byName = new Map(tasks.map((task) => [task.name, task]));
  const examples = trace.examples.map(({ seconds, drawing }) => ({ seconds: seconds + drawing }));
  const queue = new Queue(cores, cores * megabytesPerJob);
  const [started, events, music] = [new Set(), [], []];
  let [time, free] = [0, cores];
  const later = (seconds, act) => events.push({ time: time + seconds, act });
  const occupy = (seconds, act) => {
    free--;
    later(seconds, () => act(free++));
  };
  const release = (one) => {
    if (one.isReleased) return;
    one.isReleased = true;
    if (one.turns) queue.add(one);
    else if (one.seconds) music.push(one);
    else one.isDone = true;
  };
  const takeTurn = (task) => {
    const { seconds, asks } = task.turns[task.next++];
    task.isRunning = true;
    for (const { at, request, task: name, examples: numbers = [] } of asks) {
      const wanted = [byName.get(name) ?? [], numbers.map((number) => examples[number])].flat();
      task.wants.set(request, wanted);
      later(Math.min(at, seconds), () => wanted.forEach(release));
    }
    occupy(seconds, () => {
      task.isRunning = false;
      task.isDone = task.next === task.turns.length;
      if (task.isDone) started.delete(task);
    });
  };
  const canGoOn = ({ isRunning, turns, next, wants }) =>
    !isRunning && turns[next].after.every((request) => (wants.get(request) ?? []).every((one) => one.isDone));
  // The plan itself asks for these: pages wait for their language's status, and the dashboard for all pages.
  const areDone = (kind, language) =>
    tasks.every(
      (one) => one.isDone || one.kind !== kind || (language !== undefined && one.language !== language),
    );
  const planned = {
    status: () => true,
    parts: ({ language }) => areDone("status", language ?? ""),
    dashboard: () => areDone("parts"),
    diffs: () => areDone("parts"),
  };
  let hasEngravers = false;
  for (;;) {
    for (const task of tasks) if (!task.isReleased && planned[task.kind]?.(task)) release(task);
    if (music.length > 0 && !hasEngravers) {
      music.unshift(...Array.from({ length: cores }, () => ({ seconds: trace.startSeconds })));
      hasEngravers = true;
    }
    while (free > 0) {
      const task = [...started].find(canGoOn) ?? queue.next([...started]);
      const example = task ? undefined : music.shift();
      if (task) takeTurn(started.add(task) && task);
      else if (example) occupy(example.seconds, () => Object.assign(example, { isDone: true }));
      else break;
    }
    const event = events.sort((a, b) => a.time - b.time).shift();
    if (!event) break;
    time = event.time;
    event.act();
  }
  if (tasks.some(({ isReleased, isDone, kind }) => !isDone && (isReleased || kind !== "catalog")))
    throw new Error("the trace has a task that never ends");
  return time;
}

/** What the main thread does is not shared out: its start, its end, and its work beside the tasks. */
export function predict(trace, cores) {
  return { seconds: trace.before + Math.max(play(trace, cores), trace.between) + trace.after };
}

/** The processor's seconds by kind of work. */
export function shares({ tasks, examples, busy }) {
  const sums = new Map([["main thread", busy]]);
  const add = (kind, seconds) => sums.set(kind, (sums.get(kind) ?? 0) + seconds);
  for (const { seconds, drawing } of examples) {
    add("LilyPond", seconds);
    add("draw", drawing);
  }
  for (const { kind, turns } of tasks) for (const { seconds } of turns) add(kind, seconds);
  return [...sums].sort(([, a], [, b]) => b - a);
}
