import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as tick } from "node:timers/promises";
import fc from "fast-check";
import { Scheduler } from "../../dist/site/plan/scheduler/Scheduler.js";

const helper = fc.record({ megabytes: fc.nat(150), ticks: fc.nat(3) });
const goal = fc.record({
  megabytes: fc.nat(150),
  bytes: fc.nat(9),
  helpers: fc.array(helper, { maxLength: 3 }),
});

test("tasks that wait for others all finish, within the jobs and the memory", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 4 }),
      fc.array(goal, { maxLength: 8 }),
      async (jobs, goals) => {
        const open = new Set();
        let working = 0;
        const work = async (ticks) => {
          assert.ok(++working <= jobs);
          for (let count = 0; count < ticks; count++) await tick();
          working--;
        };
        async function perform(kind, input, line) {
          open.add(input);
          // Beyond the limit, there is room for just one goal and one helper.
          const holders = [...open].filter((one) => one.megabytes && "helpers" in one === (kind === "goal"));
          assert.ok(holders.length <= 1 || holders.reduce((sum, one) => sum + one.megabytes, 0) <= 100);
          await work(input.ticks ?? 1);
          const results = await Promise.all((input.helpers ?? []).map((one) => line.ask("help", one)));
          await work(1);
          open.delete(input);
          return results.length;
        }
        const services = { help: (one) => scheduler.run("helper", one, one) };
        const scheduler = new Scheduler({ jobs, megabytes: 100, perform, services, onLoad() {} });
        const results = await Promise.all(
          goals.map((one) => scheduler.run("goal", one, { ...one, isGoal: true })),
        );
        assert.deepEqual(
          results,
          goals.map(({ helpers }) => helpers.length),
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test("the largest goal starts first, and tasks of one key run once", async () => {
  const order = [];
  const perform = async (_, name) => order.push(name);
  const scheduler = new Scheduler({ jobs: 1, megabytes: 1, perform, services: {}, onLoad() {} });
  await Promise.all([
    scheduler.run("goal", "small", { isGoal: true, bytes: 1 }),
    scheduler.run("goal", "large", { isGoal: true, bytes: 2 }),
    ...["first", "second"].map((name) => scheduler.run("helper", name, { key: "same" })),
  ]);
  assert.deepEqual(order, ["first", "large", "small"]);
});
