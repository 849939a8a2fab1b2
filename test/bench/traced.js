// Builds a site, and writes down how long each task and example took and what it waited for.
// Usage: node traced.js OPTIONS-AS-JSON FILE
import { subscribe } from "node:diagnostics_channel";
import { writeFileSync } from "node:fs";
import { tuneRuntime } from "../../dist/cli/shared/tuneRuntime.js";
import { Pool } from "../../dist/engine/lilypond/Pool.js";
import { build } from "../../dist/index.js";

tuneRuntime();

const now = () => performance.now() / 1000;
const busy = () => performance.eventLoopUtilization().active / 1000;

const examples = new Map();
const exampleOf = ({ text }) => {
  if (!examples.has(text)) examples.set(text, { number: examples.size, seconds: 0, drawing: 0 });
  return examples.get(text);
};
let lilypond;
const { engrave } = Pool.prototype;
Pool.prototype.engrave = async function (job, ...rest) {
  lilypond = this.lilypond;
  const outcome = await engrave.call(this, job, ...rest);
  exampleOf(job).seconds += outcome.seconds;
  return outcome;
};

const tasks = new Map();
/** A task that another has asked for is known by its key, or else by its input. */
const names = new WeakMap();
let nameCount = 0;
function nameOf(kind, input, key) {
  if (key !== undefined || kind === "catalog") return `${kind} ${key ?? input}`;
  if (!names.has(input)) names.set(input, `${kind} #${nameCount++}`);
  return names.get(input);
}

function wantedBy({ service, words }) {
  if (service === "run") return { task: nameOf(words[0], words[1], words[2]?.key) };
  if (service === "catalog") return { task: nameOf("catalog", words) };
  if (service === "offerCatalog") return { offers: nameOf("catalog", [words[0], "names"]) };
  return ["queue", "engrave"].includes(service)
    ? { examples: words[0].map((job) => exampleOf(job).number) }
    : {};
}

let first;
let last;
subscribe("partbook:scheduler", ({ turn, entry, report }) => {
  last = { time: now(), busy: busy() };
  first ??= last;
  if (turn?.start) {
    const { kind, input, key, bytes, megabytes, isGoal } = entry;
    const language = input.language ?? /\.([^. ]+) /.exec(input.parts?.[0].commission.key)?.[1];
    const example = kind === "draw" ? exampleOf(input.job) : undefined;
    const name = nameOf(kind, input, key);
    tasks.set(turn.task, { name, kind, language, bytes, megabytes, isGoal, example, turns: [] });
  }
  const { turns, example } = tasks.get((turn ?? report).task);
  if (turn)
    return void turns.push({ start: now(), after: turn.answers.map(({ request }) => request), asks: [] });
  const own = turns.at(-1);
  const seconds = now() - own.start;
  if (report.type === "ask") own.asks.push({ at: seconds, request: report.request, ...wantedBy(report) });
  else own.seconds ??= seconds;
  if (example && report.type === "end") example.drawing += seconds;
});

const result = await build(JSON.parse(process.argv[2]));
const trace = {
  seconds: now(),
  busy: busy(),
  before: first.time,
  between: last.busy - first.busy,
  after: now() - last.time,
  examples: [...examples.values()],
  tasks: [...tasks.values()].filter(({ example }) => !example),
};
// Each further core must first start a LilyPond and give it its trial.
if (lilypond) {
  const [pool, start] = [new Pool(lilypond, 1, () => {}), now()];
  await engrave.call(pool, { text: "{ c'1 }", folders: [], home: "." }, 0);
  trace.startSeconds = now() - start;
  pool.close();
}
writeFileSync(process.argv[3], JSON.stringify(trace));
process.exitCode = Number(result.diagnostics.some(({ severity }) => severity === "error"));
