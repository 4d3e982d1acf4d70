// Circular and hyperbolic functions, and their inverses.
import { applyOnce } from "../../math/interpreter.ts";
import { type Intervals, State } from "./intervals.ts";
import { bowlShape, type Differentiation, lowered, monotone, type Rule, raised, Shape, unknownShape } from "./rule.ts";

/** Just above the true π, which Math.PI is just below. */
const PI_ABOVE = Math.PI + 2 * Number.EPSILON;
/** Allows for the roundings in counting half turns. */
const TURN_ERROR = 8 * Number.EPSILON;
/** Near a zero of the sine, the reduction of the angle leaves an error as of a number this large. */
const REDUCED_ANGLE_SIZE = 1e-16;

/** Whether slot a, unless it is a point, may hold an angle of quarterTurns + period·n quarter turns, for a whole n. */
function mayHoldAngle(slots: Intervals, a: number, quarterTurns: number, period: number): boolean {
  const from = (slots.lower[a] / (Math.PI / 2) - quarterTurns) / period;
  const until = (slots.upper[a] / (Math.PI / 2) - quarterTurns) / period;
  const margin = TURN_ERROR * (1 + slots.farthest(a));
  return !slots.isPoint(a) && !(Math.ceil(from - margin) > until + margin);
}

/** The row of a wave that peaks at `peak` quarter turns. */
function wave(peak: number, derivative: Rule["derivative"]): Rule {
  return {
    arity: 1,
    call: "fixed",
    cost: 2.5,
    derivative,
    enclose(slots, to, a) {
      const hasPeak = mayHoldAngle(slots, a, peak, 4);
      const hasTrough = mayHoldAngle(slots, a, peak + 2, 4);
      slots.set(to, hasTrough ? -1 : 1, hasPeak ? 1 : -1, State.continuous);
      for (let side = 0; side < 2 && !(hasPeak && hasTrough); side++) {
        const angle = side === 0 ? slots.lower[a] : slots.upper[a];
        const value = applyOnce(this.opcode, angle, 0, 0);
        const size = Math.abs(value) + REDUCED_ANGLE_SIZE;
        if (angle === 0) slots.include(to, value, value);
        else slots.include(to, Math.max(-1, lowered(value, size)), Math.min(1, raised(value, size)));
      }
    },
    shape(slots, a) {
      if (slots.isPoint(a)) return Shape.unknown;
      // The middle, in quarter turns past a peak, from 0 to 4.
      const turned = (slots.lower[a] + slots.upper[a]) / Math.PI - peak;
      const phase = turned - 4 * Math.floor(turned / 4);
      const direction = mayHoldAngle(slots, a, peak, 2) ? 0 : phase < 2 ? Shape.falling : Shape.rising;
      if (mayHoldAngle(slots, a, peak + 1, 2)) return direction;
      return direction | (phase > 1 && phase < 3 ? Shape.convex : Shape.concave);
    },
  };
}

function encloseAngle(this: { readonly opcode: number }, slots: Intervals, to: number, y: number, x: number): void {
  const { lower, upper } = slots;
  // Across the negative x axis the angle jumps by a whole turn, and on it the sign of a zero decides.
  if (slots.holds(y, 0) && lower[x] <= 0) {
    slots.set(to, -PI_ABOVE, PI_ABOVE, State.defined);
    return;
  }
  slots.set(to, Infinity, -Infinity, State.continuous);
  for (let corner = 0; corner < 4; corner++) {
    const angle = applyOnce(this.opcode, corner & 1 ? upper[y] : lower[y], corner & 2 ? upper[x] : lower[x], 0);
    slots.include(to, lowered(angle, angle), raised(angle, angle));
  }
}

/** 1/√(1 - a²), factored to keep its digits near ±1. */
function arcsineSlope<T>({ f, a }: Differentiation<T>): T | number {
  return f("div", 1, f("sqrt", f("mul", f("sub", 1, a), f("add", 1, a))));
}

const FLATTENING = [Shape.convex, Shape.concave] as const;
const STEEPENING = [Shape.concave, Shape.convex] as const;
const HALF_TURN = [-PI_ABOVE / 2, PI_ABOVE / 2] as const;

export const TRIGONOMETRIC = {
  sin: wave(1, ({ f, a }) => [f("cos", a)]),
  cos: wave(0, ({ f, a }) => [-1, f("sin", a)]),
  tan: {
    arity: 1,
    call: "fixed",
    cost: 12,
    derivative: ({ f, y }) => [f("add", 1, f("square", y))],
    enclose(slots, to, a) {
      if (mayHoldAngle(slots, a, 1, 2)) {
        slots.set(to, -Infinity, Infinity, State.partial);
        return;
      }
      const low = applyOnce(this.opcode, slots.lower[a], 0, 0);
      const high = applyOnce(this.opcode, slots.upper[a], 0, 0);
      slots.set(to, lowered(low, low), raised(high, high), State.continuous);
    },
    shape(slots, a) {
      if (slots.isPoint(a) || mayHoldAngle(slots, a, 1, 2)) return Shape.unknown;
      if (mayHoldAngle(slots, a, 0, 2)) return Shape.rising;
      const halfTurns = slots.lower[a] / Math.PI;
      return Shape.rising | (halfTurns - Math.floor(halfTurns) < 0.5 ? Shape.convex : Shape.concave);
    },
  },
  asin: monotone({ cost: 8, derivative: (of) => [arcsineSlope(of)], domain: [-1, 1], curvature: STEEPENING }),
  acos: monotone({
    cost: 8,
    derivative: (of) => [-1, arcsineSlope(of)],
    falls: true,
    domain: [-1, 1],
    range: [0, PI_ABOVE],
    curvature: FLATTENING,
  }),
  atan: monotone({
    cost: 8,
    derivative: ({ f, a }) => [f("div", 1, f("add", 1, f("square", a)))],
    range: HALF_TURN,
    curvature: FLATTENING,
  }),
  atan2: {
    arity: 2,
    call: "fixed",
    cost: 14,
    derivative({ f, a, b, k }) {
      const byRadius = f("div", 1, f("hypot", a, b));
      return [k === 0 ? 1 : -1, f("chain", k === 0 ? b : a, byRadius), byRadius];
    },
    enclose: encloseAngle,
    shape: unknownShape,
  },
  sinh: monotone({ cost: 14, derivative: ({ f, a }) => [f("cosh", a)], curvature: STEEPENING }),
  cosh: {
    arity: 1,
    call: "fixed",
    cost: 9,
    derivative: ({ f, a }) => [f("sinh", a)],
    enclose(slots, to, a) {
      const low = applyOnce(this.opcode, slots.nearest(a), 0, 0);
      const high = applyOnce(this.opcode, slots.farthest(a), 0, 0);
      slots.set(to, Math.max(1, lowered(low, low)), raised(high, high), State.continuous);
    },
    shape: bowlShape,
  },
  tanh: monotone({
    cost: 14,
    // 1 - y² would be 0 from |a| = 19 on.
    derivative: ({ f, a }) => [f("div", 1, f("square", f("cosh", a)))],
    range: [-1, 1],
    curvature: FLATTENING,
  }),
  asinh: monotone({ cost: 18, derivative: ({ f, a }) => [f("div", 1, f("hypot", 1, a))], curvature: FLATTENING }),
  acosh: monotone({
    cost: 16,
    derivative: ({ f, a }) => [f("div", 1, f("mul", f("sqrt", f("sub", a, 1)), f("sqrt", f("add", a, 1))))],
    domain: [1, Infinity],
    range: [0, Infinity],
    curvature: Shape.concave,
  }),
  atanh: monotone({
    cost: 14,
    derivative: ({ f, a }) => [f("div", 1, f("mul", f("sub", 1, a), f("add", 1, a)))],
    domain: [-1, 1],
    poles: true,
    curvature: STEEPENING,
  }),
} satisfies Record<string, Rule>;
