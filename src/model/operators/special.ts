// The functions of statistics: the error function, the normal distribution and the gamma function.
import { applyOnce, opcodeOf } from "../../math/interpreter.ts";
import { type Intervals, State } from "./intervals.ts";
import { lowered, monotone, type Rule, raised, Shape, unknownShape } from "./rule.ts";

const TWO_OVER_ROOT_PI = 1.1283791670955126;
const ONE_OVER_ROOT_TWO_PI = 0.3989422804014327;
/** Γ is least, on the positive axis, between these two, and its logarithm there is above the third. */
const BEFORE_LEAST_GAMMA = 1.461632144;
const AFTER_LEAST_GAMMA = 1.461632145;
const LEAST_LOG_GAMMA = -0.121486290536;
/** Below 0, ln |Γ| and its slope are differences, whose errors are as of numbers up to this much larger. */
const REFLECTED_SIZE = 100;

const [EXP, LGAMMA, POLYGAMMA] = ["exp", "lgamma", "polygamma"].map(opcodeOf);

/** Whether a pole of Γ, a whole number up to 0, lies strictly within slot a. */
function spansPole({ lower, upper }: Intervals, a: number): boolean {
  return lower[a] < 0 && !(Math.ceil(upper[a]) - Math.floor(lower[a]) <= 1);
}

function isPole(x: number): boolean {
  return x <= 0 && Number.isInteger(x);
}

function encloseLogGamma(slots: Intervals, to: number, a: number): void {
  if (spansPole(slots, a)) {
    slots.set(to, -Infinity, Infinity, State.partial);
    return;
  }
  const from = slots.lower[a];
  const until = slots.upper[a];
  const first = applyOnce(LGAMMA, from, 0, 0);
  const last = applyOnce(LGAMMA, until, 0, 0);
  let least = until < BEFORE_LEAST_GAMMA ? last : from > AFTER_LEAST_GAMMA ? first : LEAST_LOG_GAMMA;
  if (from === until) least = first;
  else if (from < 0) {
    // Between poles it is convex, and so lies above its tangents at the ends.
    const fromFirst = first + Math.min(0, applyOnce(POLYGAMMA, from, 0, 0)) * (until - from);
    const fromLast = last - Math.max(0, applyOnce(POLYGAMMA, until, 0, 0)) * (until - from);
    least = Math.max(isPole(from) ? -Infinity : fromFirst, isPole(until) ? -Infinity : fromLast);
  }
  const most = Math.max(first, last);
  const size = from < 0 ? REFLECTED_SIZE : 1;
  slots.lower[to] = lowered(least, Math.abs(least) + size);
  slots.upper[to] = raised(most, Math.abs(most) + size);
  slots.state[to] = isPole(from) || isPole(until) ? State.partial : State.continuous;
}

function encloseGamma(slots: Intervals, to: number, a: number): void {
  encloseLogGamma(slots, to, a);
  if (spansPole(slots, a)) return;
  const low = applyOnce(EXP, slots.lower[to], 0, 0);
  const high = applyOnce(EXP, slots.upper[to], 0, 0);
  const near = Math.max(0, lowered(low, low));
  const far = raised(high, high);
  const isNegative = slots.lower[a] < 0 && Math.floor(slots.lower[a]) % 2 !== 0;
  slots.set(to, isNegative ? -far : near, isNegative ? -near : far, slots.state[to]);
}

function gammaShape({ lower, upper }: Intervals, a: number): number {
  if (lower[a] < 0) return Shape.unknown;
  const direction = upper[a] < BEFORE_LEAST_GAMMA ? Shape.falling : lower[a] > AFTER_LEAST_GAMMA ? Shape.rising : 0;
  return Shape.convex | direction;
}

function enclosePolygamma(slots: Intervals, to: number, a: number, order: number): void {
  slots.set(to, -Infinity, Infinity, State.partial);
  if (slots.lower[a] <= 0 || !slots.isPoint(order)) return;
  // On the positive axis every order is monotone.
  const first = applyOnce(POLYGAMMA, slots.lower[a], slots.lower[order], 0);
  const last = applyOnce(POLYGAMMA, slots.upper[a], slots.lower[order], 0);
  const low = Math.min(first, last);
  const high = Math.max(first, last);
  if (low <= high) slots.set(to, lowered(low, Math.abs(low) + 1), raised(high, Math.abs(high) + 1), State.continuous);
}

export const SPECIAL = {
  erf: monotone({
    cost: 30,
    derivative: ({ f, a }) => [TWO_OVER_ROOT_PI, f("exp", f("neg", f("square", a)))],
    range: [-1, 1],
    curvature: [Shape.convex, Shape.concave],
  }),
  erfc: monotone({
    cost: 30,
    derivative: ({ f, a }) => [-TWO_OVER_ROOT_PI, f("exp", f("neg", f("square", a)))],
    falls: true,
    range: [0, 2],
    curvature: [Shape.concave, Shape.convex],
  }),
  /** e^(a²)·erfc a. */
  erfcx: monotone({
    call: "internal",
    cost: 25,
    derivative: ({ f, y, a }) => [f("sub", f("mul", f("mul", 2, a), y), TWO_OVER_ROOT_PI)],
    falls: true,
    range: [0, Infinity],
    curvature: Shape.convex,
  }),
  normcdf: monotone({
    cost: 30,
    derivative: ({ f, a }) => [ONE_OVER_ROOT_TWO_PI, f("exp", f("mul", -0.5, f("square", a)))],
    range: [0, 1],
    curvature: [Shape.convex, Shape.concave],
  }),
  /** log(normcdf(a)), which stays finite where normcdf(a) underflows. */
  logNormcdf: monotone({
    call: "internal",
    cost: 35,
    derivative: ({ f, a }) => [2 * ONE_OVER_ROOT_TWO_PI, f("div", 1, f("erfcx", f("mul", -Math.SQRT1_2, a)))],
    range: [-Infinity, 0],
    curvature: Shape.concave,
  }),
  gamma: {
    arity: 1,
    call: "fixed",
    cost: 35,
    derivative: ({ f, y, a }) => [y, f("polygamma", a, 0)],
    enclose: encloseGamma,
    shape: gammaShape,
  },
  lgamma: {
    arity: 1,
    call: "fixed",
    cost: 25,
    derivative: ({ f, a }) => [f("polygamma", a, 0)],
    enclose: encloseLogGamma,
    shape: gammaShape,
  },
  /** Derivative number b + 1 of lgamma(a), for a whole b. */
  polygamma: {
    arity: 2,
    call: "internal",
    cost: 50,
    derivative: ({ f, a, b, k }) => [k === 0 ? f("polygamma", a, f("add", b, 1)) : 0],
    enclose: enclosePolygamma,
    shape: unknownShape,
  },
} satisfies Record<string, Rule>;
