// What must hold of every row of the operator table, and of polylines, on intervals of every kind.
import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { Intervals, State } from "../../../src/model/operators/intervals.ts";
import { Polyline } from "../../../src/model/operators/polyline.ts";
import { Shape } from "../../../src/model/operators/rule.ts";
import { enclose, OPERATORS } from "../../../src/model/operators/table.ts";
import { series } from "./support.ts";

const LANDMARKS = [0, 0, 1, 1, 2, 3, 0.5, Math.PI / 2, Math.PI, 1.4616321449683622, 171.6, 709.9, 1e6, 2 ** 53];
const EXTREMES = [Number.MIN_VALUE, 1e-300, 1e-160, 1e160, 1e300, Number.MAX_VALUE, Infinity];
const RESULT = 3;

const polyline = new Polyline([-2, -0.3, 1, 3, 7], [1, -1 / 3, 0.1, 5, 5.5]);
const ROWS = [
  ...Object.values(OPERATORS).map((row) => ({
    ...row,
    run: (slots) => enclose(row, slots, RESULT, 0, +(row.arity > 1), row.arity - 1),
  })),
  {
    name: "interp",
    arity: 1,
    value: (x) => polyline.value(x),
    shape: (slots, a) => polyline.shape(slots, a),
    run: (slots) => polyline.enclose(slots, RESULT, 0),
  },
];

function sampler(seed, extremes) {
  const random = seedrandom(`${seed}`);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const finite = (x) => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, x));
  const end = () =>
    pick([-1, 1]) * pick([pick(LANDMARKS), pick(extremes), 2 * random(), 9 * random(), 10 ** (8 * random() - 4)]);
  function interval() {
    const first = end();
    const second = pick([first, end(), end(), first + random(), first * (1 + 1e-15 * random())]);
    const [low, high] = [Math.min(first, second), Math.max(first, second)];
    return [Math.min(low, Number.MAX_VALUE), Math.max(high, -Number.MAX_VALUE)];
  }
  function within([low, high]) {
    const share = random();
    const between = share * finite(low) + (1 - share) * finite(high);
    return finite(Math.min(high, Math.max(low, pick([low, high, between, between, Math.round(between), end()]))));
  }
  return { random, pick, interval, within };
}

/** At a pole, the sign of a zero picks the infinity. */
const isAtPole = (name, [a, b]) => (name === "div" && b === 0) || (name === "pow" && a === 0 && b < 0);

export function enclosuresHold(seed) {
  const { random, pick, interval, within } = sampler(seed, EXTREMES);
  const slots = new Intervals(4);
  for (const { name, arity, value, run } of ROWS) {
    const ranges = series(arity, interval);
    const states = series(arity, () => (random() < 0.8 ? State.continuous : pick([State.partial, State.empty])));
    for (const [k, [low, high]] of ranges.entries()) {
      if (states[k] === State.empty) slots.setEmpty(k);
      else slots.set(k, low, high, states[k]);
    }
    run(slots);
    const [low, high, state] = [slots.lower[RESULT], slots.upper[RESULT], slots.state[RESULT]];
    const claim = `${name} of ${ranges.join(" and ")} (states ${states}) is in [${low}, ${high}] (state ${state})`;
    assert.ok(state === State.empty || (low <= high && low < Infinity && high > -Infinity), claim);
    for (let sample = 0; sample < 12; sample++) {
      const isUndefined = (k) => states[k] === State.empty || (states[k] === State.partial && random() < 0.3);
      const args = ranges.map((range, k) => (isUndefined(k) ? Number.NaN : within(range)));
      const y = value(...args);
      const holds = Number.isNaN(y) || isAtPole(name, args) ? state >= State.partial : low <= y && y <= high;
      if (!holds) assert.fail(`${claim}, but at ${args} it is ${y}`);
    }
  }
  return true;
}

export function shapesHold(seed) {
  const { interval, within } = sampler(seed, [0.1, 4, 20]);
  const slots = new Intervals(4);
  for (const { name, arity, value, shape } of ROWS) {
    const ranges = series(arity, interval);
    for (const [k, [low, high]] of ranges.entries()) slots.set(k, low, high, State.continuous);
    const claimed = shape(slots, 0, 1);
    for (let sample = 0; sample < 12; sample++) {
      const [p, q] = series(2, () => ranges.map(within));
      const middle = p.map((x, k) => (x + q[k]) / 2);
      const moved = (k) => p.with(Math.min(k, arity - 1), Math.max(p[k] ?? 0, q[k] ?? 0));
      const ys = [p, q, middle, moved(0), arity > 1 ? moved(1) : p].map((args) => value(...args));
      if (!ys.every(Number.isFinite) || [...p, ...q].some((x) => Math.abs(x) > 1e7)) continue;
      const [atP, atQ, atMiddle, alongFirst, alongSecond] = ys;
      const excess = {
        convex: atMiddle - (atP + atQ) / 2,
        concave: (atP + atQ) / 2 - atMiddle,
        rising: atP - alongFirst,
        falling: alongFirst - atP,
        risingInSecond: atP - alongSecond,
        fallingInSecond: alongSecond - atP,
      };
      const tolerance = 1e-8 * Math.max(1, ...ys.map(Math.abs));
      const isResolved = p.every((x, k) => x === q[k] || Math.abs(x - q[k]) > 1e-6 * Math.abs(x));
      for (const [bit, amount] of Object.entries(excess)) {
        if (isResolved && claimed & Shape[bit] && amount > tolerance)
          assert.fail(`${name} is not ${bit} from ${p} to ${q}`);
      }
    }
  }
  return true;
}
