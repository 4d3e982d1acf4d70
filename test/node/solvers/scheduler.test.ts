import { expect, test } from "vitest";
import { schedule } from "../../../src/solvers/schedule/scheduler.ts";
import { bench } from "./drive.ts";

/** A part whose searches each evaluate `length` points, and log their name. */
function part(name, log, { length = 10, onEnd = () => {}, ...rest } = {}) {
  return {
    role: "search",
    start: () => ({ made: 0 }),
    ask(state, context, batch) {
      if (state.made++ === length) {
        onEnd(context);
        return false;
      }
      log.push(name);
      batch.askPoint(name, Float64Array.of(0));
      return true;
    },
    tell() {},
    ...rest,
  };
}

function run(parts, evaluations, prepare = () => {}) {
  const { context, drive } = bench(1, 1, () => 0);
  context.space.exactDerivatives = false;
  prepare(context);
  const scheduler = schedule(parts);
  drive(scheduler, scheduler.create(context, {}, []), evaluations);
}

const shareOf = (name, log) => log.filter((entry) => entry === name).length / log.length;

test("searches share the effort by their weights", () => {
  const log = [];
  run([part("a", log, { weight: 3 }), part("b", log, { weight: 1, length: 37 })], 10_000);
  expect(shareOf("a", log)).toBeCloseTo(0.75, 2);
});

test.each([
  ["finds better basins", (count) => (count % 2) - 0.5, 0.8, 0.9],
  ["only refines one", () => 0.5, 0.45, 0.55],
])("a part that %s gets its share, and shuts out no other", (_name, placeOf, least, most) => {
  const log = [];
  let count = 0;
  const onEnd = (context) => {
    context.best = { x: Float64Array.of(placeOf(count) + 1e-6 * count), value: -++count, infeasibility: 0 };
  };
  run([part("a", log, { onEnd }), part("b", log)], 5000);
  expect(shareOf("a", log)).toBeGreaterThan(least);
  expect(shareOf("a", log)).toBeLessThan(most);
});

test("a duty goes first, and has its reserve at the end even if a search is unfinished", () => {
  const log = [];
  const start = (_context, { count, closing }) => (count === 0 || (closing && count === 1) ? { made: 0 } : null);
  const duty = part("duty", log, { role: "duty", length: 5, start, reserve: () => 20 });
  run([part("long", log, { length: 1e9 }), duty], 100, (context) => Object.assign(context, { budget: 100 }));
  const turns = log.filter((name, k) => name !== log[k - 1]);
  expect(turns).toEqual(["duty", "long", "duty", "long"]);
  expect(log.lastIndexOf("duty")).toBe(84);
});

test.each([
  ["proof", ["proof"]],
  ["finish", []],
])("when the run needs only to %s, the parts that go on are %j", (need, names) => {
  const log = [];
  run([part("search", log), part("proof", log, { role: "proof" })], 50, (context) => Object.assign(context, { need }));
  expect([...new Set(log)]).toEqual(names);
});
