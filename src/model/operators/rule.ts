// What a row of the operator table must say.
import { applyOnce } from "../../math/interpreter.ts";
import { type Intervals, State } from "./intervals.ts";

/** Bits that hold over some intervals. Curvature is joint, in all the arguments whose interval is not a point. */
export const Shape = {
  unknown: 0,
  convex: 1,
  concave: 2,
  affine: 3,
  /** Never falls as the first argument grows. */
  rising: 4,
  falling: 8,
  risingInSecond: 16,
  fallingInSecond: 32,
} as const;

/** y = op(a, b, c) in any representation T, with `f` to apply other operators to it. */
export interface Differentiation<T> {
  readonly f: (op: string, ...args: (T | number)[]) => T | number;
  readonly y: T;
  readonly a: T;
  readonly b: T;
  /** The argument to differentiate by, from 0. */
  readonly k: number;
}

export interface Rule {
  readonly arity: 1 | 2 | 3;
  /** How a text may call it: with just its arity, with two or more arguments, or not by name. */
  readonly call: "fixed" | "variadic" | "internal";
  /** Nanoseconds for each number, measured on the machine of docs/speed.md. */
  readonly cost: number;
  /** The factors of a partial derivative, in whose product zero times anything is zero; "flat" for a step function. */
  readonly derivative: "flat" | (<T>(of: Differentiation<T>) => (T | number)[]);
  /** Writes the interval and the state of the result, as if the arguments' states were `continuous`. */
  enclose(this: { readonly opcode: number }, slots: Intervals, to: number, a: number, b: number, c: number): void;
  /** The Shape bits that hold wherever it is defined within the arguments' intervals. */
  shape(slots: Intervals, a: number, b: number): number;
  /** It can make a number of NaN, so `enclose` reads the arguments' states itself. */
  readonly absorbsNaN?: true;
  /** Its slope or its value jumps somewhere. A step function need not say so. */
  readonly kinked?: true;
  /** op(identity, a) is a. */
  readonly identity?: number;
}

/** The cost of one addition, or the like. */
export const PLAIN_COST = 0.25;

/** Allows for the error of a kernel function: 64 roundings, where the tests find at most a few. */
const FUNCTION_ERROR = 64 * Number.EPSILON;
/** Allows for the coarser steps of results that underflow. */
const UNDERFLOW_ERROR = 64 * Number.MIN_VALUE;

/** A bound from below on a function that the kernel computed as `value`, with an error relative to `size`. */
export function lowered(value: number, size: number): number {
  return value === Infinity ? Number.MAX_VALUE : value - (FUNCTION_ERROR * Math.abs(size) + UNDERFLOW_ERROR);
}

export function raised(value: number, size: number): number {
  return -lowered(-value, size);
}

export function unknownShape(): number {
  return Shape.unknown;
}

/** The shape of a function that is convex, and least at 0. */
export function bowlShape(slots: Intervals, a: number): number {
  return Shape.convex | (slots.lower[a] >= 0 ? Shape.rising : 0) | (slots.upper[a] <= 0 ? Shape.falling : 0);
}

/** Moves what a shape says of the first argument to the second. */
export function inSecond(shape: number): number {
  const direction =
    (shape & Shape.rising ? Shape.risingInSecond : 0) | (shape & Shape.falling ? Shape.fallingInSecond : 0);
  return (shape & Shape.affine) | direction;
}

type Ends = readonly [number, number];
const EVERYWHERE: Ends = [-Infinity, Infinity];

interface Monotone extends Pick<Rule, "cost" | "derivative"> {
  readonly call?: Rule["call"];
  readonly falls?: true;
  readonly domain?: Ends;
  /** The finite ends of the domain are poles. */
  readonly poles?: true;
  readonly range?: Ends;
  /** Throughout; or below 0 and then above it. */
  readonly curvature: number | Ends;
}

/** The row of a continuous function of one argument that only rises, or only falls. */
export function monotone(facts: Monotone): Rule {
  const { cost, derivative, call = "fixed", falls = false, poles = false, curvature } = facts;
  const [first, last] = facts.domain ?? EVERYWHERE;
  const [least, most] = facts.range ?? EVERYWHERE;
  const [belowZero, aboveZero] = typeof curvature === "number" ? [curvature, curvature] : curvature;
  return {
    arity: 1,
    call,
    cost,
    derivative,
    enclose(slots, to, a) {
      const from = Math.max(first, slots.lower[a]);
      const until = Math.min(last, slots.upper[a]);
      if (from > until) {
        slots.setEmpty(to);
        return;
      }
      const lowAt = falls ? until : from;
      const highAt = falls ? from : until;
      const low = applyOnce(this.opcode, lowAt, 0, 0);
      const high = applyOnce(this.opcode, highAt, 0, 0);
      const isCut = from > slots.lower[a] || until < slots.upper[a];
      const isAtPole = poles && (from === first || (until === last && last < Infinity));
      // Where 0 or 1 gives 0 or 1, as in log(1) and exp(0), it does so exactly.
      slots.lower[to] = isZeroOrOne(lowAt) && isZeroOrOne(low) ? low : Math.max(least, lowered(low, low));
      slots.upper[to] = isZeroOrOne(highAt) && isZeroOrOne(high) ? high : Math.min(most, raised(high, high));
      slots.state[to] = isCut || isAtPole ? State.partial : State.continuous;
    },
    shape(slots, a) {
      const curved = (slots.lower[a] < 0 ? belowZero : Shape.affine) & (slots.upper[a] > 0 ? aboveZero : Shape.affine);
      return curved | (falls ? Shape.falling : Shape.rising);
    },
  };
}

function isZeroOrOne(x: number): boolean {
  return x === 0 || x === 1;
}
