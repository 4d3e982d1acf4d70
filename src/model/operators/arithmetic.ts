// Sums, products, quotients, and the plain functions made of them.

import { below, productDown, productUp, quotientDown, quotientUp, sumDown, sumUp } from "../../math/elementary.ts";
import { type Intervals, State } from "./intervals.ts";
import { bowlShape, inSecond, PLAIN_COST, type Rule, Shape } from "./rule.ts";

function encloseProduct(slots: Intervals, to: number, a: number, b: number): void {
  const { lower, upper } = slots;
  // For each end of a, the end of b that gives the least product is known from its sign.
  let least = Infinity;
  let most = -Infinity;
  for (let side = 0; side < 2; side++) {
    const end = side === 0 ? lower[a] : upper[a];
    least = Math.min(least, productDown(end, end < 0 ? upper[b] : lower[b]));
    most = Math.max(most, productUp(end, end < 0 ? lower[b] : upper[b]));
  }
  slots.set(to, least, most, State.continuous);
}

export function encloseQuotient(slots: Intervals, to: number, a: number, b: number): void {
  const { lower, upper } = slots;
  const state = slots.holds(b, 0) ? State.partial : State.continuous;
  if (lower[a] === 0 && upper[a] === 0) {
    slots.set(to, 0, 0, state);
    return;
  }
  if (lower[b] < 0 === upper[b] > 0) {
    slots.set(to, -Infinity, Infinity, state);
    return;
  }
  // With a negative divisor, both signs are turned.
  const low = upper[b] > 0 ? lower[a] : -upper[a];
  const high = upper[b] > 0 ? upper[a] : -lower[a];
  lower[to] = quotientDown(low, low < 0 ? slots.nearest(b) : slots.farthest(b));
  upper[to] = quotientUp(high, high > 0 ? slots.nearest(b) : slots.farthest(b));
  slots.state[to] = state;
}

/** The direction of a product in its first factor, from the sign of the other. */
function directionBySign(slots: Intervals, other: number): number {
  return (slots.lower[other] >= 0 ? Shape.rising : 0) | (slots.upper[other] <= 0 ? Shape.falling : 0);
}

function productShape(slots: Intervals, a: number, b: number): number {
  const curvature = slots.isPoint(a) || slots.isPoint(b) ? Shape.affine : Shape.unknown;
  return curvature | directionBySign(slots, b) | inSecond(directionBySign(slots, a));
}

function quotientShape(slots: Intervals, a: number, b: number): number {
  const { lower, upper } = slots;
  if (lower[b] < 0 === upper[b] > 0) return Shape.unknown;
  const direction =
    directionBySign(slots, b) |
    (lower[a] >= 0 ? Shape.fallingInSecond : 0) |
    (upper[a] <= 0 ? Shape.risingInSecond : 0);
  if (slots.isPoint(b)) return direction | Shape.affine;
  if (!slots.isPoint(a)) return direction;
  return direction | (lower[a] > 0 === upper[b] > 0 ? Shape.convex : Shape.concave);
}

const PLAIN = { call: "internal", cost: PLAIN_COST } as const;

export const ARITHMETIC = {
  add: {
    ...PLAIN,
    arity: 2,
    identity: 0,
    derivative: () => [],
    enclose(slots, to, a, b) {
      const { lower, upper } = slots;
      slots.set(to, sumDown(lower[a], lower[b]), sumUp(upper[a], upper[b]), State.continuous);
    },
    shape: () => Shape.affine | Shape.rising | Shape.risingInSecond,
  },
  sub: {
    ...PLAIN,
    arity: 2,
    derivative: ({ k }) => (k === 0 ? [] : [-1]),
    enclose(slots, to, a, b) {
      const { lower, upper } = slots;
      slots.set(to, sumDown(lower[a], -upper[b]), sumUp(upper[a], -lower[b]), State.continuous);
    },
    shape: () => Shape.affine | Shape.rising | Shape.fallingInSecond,
  },
  neg: {
    ...PLAIN,
    arity: 1,
    derivative: () => [-1],
    enclose: (slots, to, a) => slots.set(to, -slots.upper[a], -slots.lower[a], State.continuous),
    shape: () => Shape.affine | Shape.falling,
  },
  mul: {
    ...PLAIN,
    arity: 2,
    identity: 1,
    derivative: ({ a, b, k }) => [k === 0 ? b : a],
    enclose: encloseProduct,
    shape: productShape,
  },
  /** The product of the chain rule, in which zero times anything is zero. */
  chain: {
    ...PLAIN,
    arity: 2,
    absorbsNaN: true,
    derivative: ({ a, b, k }) => [k === 0 ? b : a],
    enclose(slots, to, a, b) {
      const state = Math.max(slots.state[a], slots.state[b]);
      if (state === State.empty) slots.set(to, 0, 0, State.partial);
      else encloseProduct(slots, to, a, b);
      slots.state[to] = Math.min(state, State.partial);
    },
    shape: productShape,
  },
  div: {
    arity: 2,
    call: "internal",
    cost: 0.6,
    derivative: ({ f, y, b, k }) => (k === 0 ? [f("div", 1, b)] : [-1, y, f("div", 1, b)]),
    enclose: encloseQuotient,
    shape: quotientShape,
  },
  square: {
    ...PLAIN,
    arity: 1,
    derivative: ({ a }) => [2, a],
    enclose(slots, to, a) {
      const near = slots.nearest(a);
      const far = slots.farthest(a);
      slots.set(to, productDown(near, near), productUp(far, far), State.continuous);
    },
    shape: bowlShape,
  },
  sqrt: {
    arity: 1,
    call: "fixed",
    cost: 1,
    derivative: ({ f, y }) => [0.5, f("div", 1, y)],
    enclose(slots, to, a) {
      const { lower, upper } = slots;
      if (upper[a] < 0) {
        slots.setEmpty(to);
        return;
      }
      const from = Math.max(0, lower[a]);
      const low = Math.sqrt(from);
      const high = Math.sqrt(upper[a]);
      lower[to] = productUp(low, low) <= from ? low : below(low);
      upper[to] = productDown(high, high) >= upper[a] ? high : -below(-high);
      slots.state[to] = lower[a] < 0 ? State.partial : State.continuous;
    },
    shape: () => Shape.concave | Shape.rising,
  },
  abs: {
    ...PLAIN,
    arity: 1,
    call: "fixed",
    kinked: true,
    derivative: ({ f, a }) => [f("sign", a)],
    enclose: (slots, to, a) => slots.set(to, slots.nearest(a), slots.farthest(a), State.continuous),
    shape: (slots, a) => bowlShape(slots, a) | (slots.lower[a] < 0 && slots.upper[a] > 0 ? 0 : Shape.affine),
  },
  // At a tie, min and max follow their first argument.
  min: {
    ...PLAIN,
    arity: 2,
    call: "variadic",
    identity: Infinity,
    kinked: true,
    derivative: ({ f, a, b, k }) => [k === 0 ? f("lessOrEqual", a, b) : f("less", b, a)],
    enclose(slots, to, a, b) {
      const { lower, upper } = slots;
      slots.set(to, Math.min(lower[a], lower[b]), Math.min(upper[a], upper[b]), State.continuous);
    },
    shape: () => Shape.concave | Shape.rising | Shape.risingInSecond,
  },
  max: {
    ...PLAIN,
    arity: 2,
    call: "variadic",
    identity: -Infinity,
    kinked: true,
    derivative: ({ f, a, b, k }) => [k === 0 ? f("lessOrEqual", b, a) : f("less", a, b)],
    enclose(slots, to, a, b) {
      const { lower, upper } = slots;
      slots.set(to, Math.max(lower[a], lower[b]), Math.max(upper[a], upper[b]), State.continuous);
    },
    shape: () => Shape.convex | Shape.rising | Shape.risingInSecond,
  },
} satisfies Record<string, Rule>;
