// Powers, exponentials and logarithms.
import { applyOnce, opcodeOf } from "../../math/interpreter.ts";
import { type Intervals, State } from "./intervals.ts";
import { bowlShape, inSecond, lowered, monotone, type Rule, raised, Shape } from "./rule.ts";

const POW = opcodeOf("pow");

/** Widens slot `to` to hold sign·|a|^b over the part of a on one `side` of 0. The extremes lie at corners. */
function includePowers(slots: Intervals, to: number, a: number, b: number, side: number, sign: number): void {
  const { lower, upper } = slots;
  for (let corner = 0; corner < (slots.isPoint(b) ? 2 : 4); corner++) {
    const base = Math.max(0, side * (corner & 1 ? upper[a] : lower[a]));
    const power = applyOnce(POW, base, corner & 2 ? upper[b] : lower[b], 0);
    const isExact = base === 0 || base === 1;
    // 1 to an infinite power is NaN to the kernel, but its limit is 1.
    const low = base === 1 ? 1 : isExact ? Math.min(power, Number.MAX_VALUE) : Math.max(0, lowered(power, power));
    const high = base === 1 ? 1 : isExact ? power : raised(power, power);
    slots.include(to, sign > 0 ? low : -high, sign > 0 ? high : -low);
  }
}

function enclosePower(slots: Intervals, to: number, a: number, b: number): void {
  const { lower, upper, state } = slots;
  const inherited = Math.max(state[a], state[b]);
  const isWhole = slots.isPoint(b) && Number.isInteger(lower[b]);
  slots.setEmpty(to);
  if (inherited !== State.empty) {
    if (upper[a] > 0 || (upper[a] === 0 && !(isWhole && lower[a] < 0))) includePowers(slots, to, a, b, 1, 1);
    // A negative base has a power only at a whole exponent.
    if (lower[a] < 0 && Math.ceil(lower[b]) <= upper[b]) {
      if (!isWhole || lower[b] % 2 === 0) includePowers(slots, to, a, b, -1, 1);
      if (!isWhole || lower[b] % 2 !== 0) includePowers(slots, to, a, b, -1, -1);
    }
  }
  // -Infinity, as from a pole, has a power at every exponent.
  if (lower[a] === -Infinity && state[a] === State.partial && !isWhole) {
    if (lower[b] < 0) slots.include(to, 0, 0);
    if (upper[b] > 0) slots.include(to, Number.MAX_VALUE, Infinity);
  }
  // NaN^0 is 1.
  if (state[a] >= State.partial && slots.holds(b, 0)) slots.include(to, 1, 1);
  if (lower[to] > upper[to]) return;
  const mayFail = inherited >= State.partial || (lower[a] < 0 && !isWhole) || (slots.holds(a, 0) && lower[b] < 0);
  // 0^b drops from 1 to 0 as b leaves 0.
  const mayJump = slots.holds(a, 0) && lower[b] === 0 && upper[b] > 0;
  state[to] = mayFail ? State.partial : Math.max(inherited, mayJump ? State.defined : State.continuous);
}

/** The shape of x^p in x. */
function fixedPowerShape(slots: Intervals, a: number, p: number): number {
  if (p === 0 || p === 1) return Shape.affine | Shape.rising;
  if (slots.lower[a] >= 0 || !Number.isInteger(p)) {
    return p < 0 ? Shape.convex | Shape.falling : Shape.rising | (p < 1 ? Shape.concave : Shape.convex);
  }
  const isEven = p % 2 === 0;
  if (p > 0) return isEven ? bowlShape(slots, a) : Shape.rising | (slots.upper[a] <= 0 ? Shape.concave : 0);
  if (slots.upper[a] > 0) return Shape.unknown;
  return isEven ? Shape.convex | Shape.rising : Shape.concave | Shape.falling;
}

function powerShape(slots: Intervals, a: number, b: number): number {
  const { lower, upper } = slots;
  if (slots.isPoint(b)) return fixedPowerShape(slots, a, lower[b]);
  if (lower[a] <= 0) return Shape.unknown;
  const byBase = (lower[b] >= 0 ? Shape.rising : 0) | (upper[b] <= 0 ? Shape.falling : 0);
  const byExponent = (lower[a] >= 1 ? Shape.risingInSecond : 0) | (upper[a] <= 1 ? Shape.fallingInSecond : 0);
  return byBase | byExponent | (slots.isPoint(a) ? Shape.convex : 0);
}

const LOGARITHM = { domain: [0, Infinity], poles: true, curvature: Shape.concave } as const;

export const POWERS = {
  pow: {
    arity: 2,
    call: "fixed",
    cost: 18,
    absorbsNaN: true,
    derivative: ({ f, y, a, b, k }) => (k === 0 ? [b, f("pow", a, f("sub", b, 1))] : [y, f("log", a)]),
    enclose: enclosePower,
    shape: powerShape,
  },
  cbrt: monotone({
    cost: 8,
    derivative: ({ f, y }) => [1 / 3, f("div", 1, f("square", y))],
    curvature: [Shape.convex, Shape.concave],
  }),
  hypot: {
    arity: 2,
    call: "variadic",
    cost: 8,
    derivative: ({ f, y, a, b, k }) => [k === 0 ? a : b, f("div", 1, y)],
    enclose(slots, to, a, b) {
      const low = applyOnce(this.opcode, slots.nearest(a), slots.nearest(b), 0);
      const high = applyOnce(this.opcode, slots.farthest(a), slots.farthest(b), 0);
      slots.set(to, Math.max(0, lowered(low, low)), raised(high, high), State.continuous);
    },
    shape: (slots, a, b) => bowlShape(slots, a) | inSecond(bowlShape(slots, b)),
  },
  exp: monotone({ cost: 2, derivative: ({ y }) => [y], range: [0, Infinity], curvature: Shape.convex }),
  expm1: monotone({
    cost: 10,
    derivative: ({ f, a }) => [f("exp", a)],
    range: [-1, Infinity],
    curvature: Shape.convex,
  }),
  log: monotone({ ...LOGARITHM, cost: 2.5, derivative: ({ f, a }) => [f("div", 1, a)] }),
  log2: monotone({ ...LOGARITHM, cost: 7, derivative: ({ f, a }) => [Math.LOG2E, f("div", 1, a)] }),
  log10: monotone({ ...LOGARITHM, cost: 8, derivative: ({ f, a }) => [Math.LOG10E, f("div", 1, a)] }),
  log1p: monotone({
    ...LOGARITHM,
    domain: [-1, Infinity],
    cost: 10,
    derivative: ({ f, a }) => [f("div", 1, f("add", 1, a))],
  }),
  logsumexp: {
    arity: 2,
    call: "variadic",
    cost: 20,
    identity: -Infinity,
    derivative: ({ f, y, a, b, k }) => [f("exp", f("sub", k === 0 ? a : b, y))],
    enclose(slots, to, a, b) {
      const low = applyOnce(this.opcode, slots.lower[a], slots.lower[b], 0);
      const high = applyOnce(this.opcode, slots.upper[a], slots.upper[b], 0);
      slots.set(to, lowered(low, Math.abs(low) + 1), raised(high, Math.abs(high) + 1), State.continuous);
    },
    shape: () => Shape.convex | Shape.rising | Shape.risingInSecond,
  },
} satisfies Record<string, Rule>;
