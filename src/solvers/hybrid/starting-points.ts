// Where descents begin: anywhere in the box, or a hop away from a local minimum.
import { exp } from "../../math/elementary.ts";
import type { Candidate } from "../candidate.ts";
import { logUniform, sampleUniformly } from "../sampling.ts";
import type { Context, Space } from "../solver.ts";

/**
 * A value whose distance from a bound is uniform in its logarithm. People bound a rate or an amplitude by 0 and
 * something safely huge, so the answer is often in a sliver beside the bound that is nearer to 0.
 */
function drawNearBound(context: Context, i: number, leastShare: number): number {
  const { lower, upper, width } = context.space;
  const distance = width[i] * logUniform(context, leastShare, 1);
  const lowerShare = lower[i] >= 0 ? 0.9 : upper[i] <= 0 ? 0.1 : 0.5;
  return context.random.uniform() < lowerShare ? lower[i] + distance : upper[i] - distance;
}

/** Most slivers are a few decades deep, and some are very many. */
function drawDepth(context: Context): number {
  return context.random.uniform() < 0.75 ? 1e-3 : exp(-logUniform(context, 7, 100));
}

/** Evaluations without one finite value, after which overflow is suspected. */
const OVERFLOW_EVIDENCE = 200;

/** Bounds like ±1e30 stand for "none", and such numbers overflow most formulas. Only smaller magnitudes can help. */
function shrinkMagnitudes(context: Context, points: Float64Array, count: number): void {
  const { dimension } = context.space;
  for (let row = 0; row < count * dimension; row += dimension) {
    const depth = exp(-logUniform(context, 3, 400));
    for (let i = 0; i < dimension; i++) points[row + i] *= logUniform(context, depth, Math.sqrt(depth));
  }
}

/** Fills `count` rows: uniformly, or where descents are cheap enough to try both, partly near the bounds. */
export function drawFreshPoints(context: Context, points: Float64Array, count: number): void {
  const { space, random } = context;
  sampleUniformly(context, points, count);
  if (!space.exactDerivatives || random.uniform() < 0.5) return;
  if (context.archive.length === 0 && context.evaluations > OVERFLOW_EVIDENCE && random.uniform() < 0.5) {
    shrinkMagnitudes(context, points, count);
    return;
  }
  for (let row = 0; row < count * space.dimension; row += space.dimension) {
    const share = random.uniform() < 0.5 ? 1 : 0.5;
    const depth = drawDepth(context);
    for (let i = 0; i < space.dimension; i++) {
      if (random.uniform() < share) points[row + i] = drawNearBound(context, i, depth);
    }
  }
}

/** Moves x[i] by `change`, turning back at the bounds. An integer moves by at least 1. */
function shift({ space }: Context, x: Float64Array, i: number, change: number): void {
  const step = space.integer[i] ? Math.sign(change) * Math.max(1, Math.round(Math.abs(change))) : change;
  const inside = x[i] + step >= space.lower[i] && x[i] + step <= space.upper[i];
  x[i] += inside ? step : -step;
}

/** 1 half of the time, 2 a quarter, and so on. */
function drawFew({ random }: Context): number {
  let count = 1;
  while (count < 6 && random.uniform() < 0.5) count++;
  return count;
}

type Hop = (context: Context, x: Float64Array, others: readonly Candidate[]) => void;

/** The kinds of hop. Which of them pays depends on the problem, so the caller learns that. */
export const HOPS: readonly Hop[] = [
  function shakeAll(context, x): void {
    const { space, random } = context;
    const size = logUniform(context, 0.01, 0.25);
    for (let i = 0; i < x.length; i++) {
      const change = size * space.width[i] * random.normal();
      if (!space.integer[i] || random.uniform() < Math.abs(change)) shift(context, x, i, change);
    }
  },
  function redrawFew(context, x): void {
    const { space, random } = context;
    for (let left = drawFew(context); left > 0; left--) {
      const i = random.below(x.length);
      const uniform = space.lower[i] + space.width[i] * random.uniform();
      x[i] = random.uniform() < 0.75 ? uniform : drawNearBound(context, i, drawDepth(context));
    }
  },
  function nudgeFew(context, x): void {
    const { space, random } = context;
    for (let left = drawFew(context); left > 0; left--) {
      const i = random.below(x.length);
      shift(context, x, i, logUniform(context, 0.01, 0.3) * space.width[i] * random.normal());
    }
  },
  function trade(context, x): void {
    const { space, random } = context;
    const from = random.below(x.length);
    const to = random.below(x.length);
    const room = Math.min(x[from] - space.lower[from], space.upper[to] - x[to]);
    const swap = random.uniform() < 0.5;
    const amount = swap ? x[from] - x[to] : room * Math.min(1, 1.25 * random.uniform());
    x[from] -= amount;
    x[to] += amount;
  },
  // Minima that lie along a valley draw together near its bottom, so these hops shrink as they need to.
  function followValley({ random }, x, others): void {
    const other = others[random.below(Math.min(4, others.length))]?.x ?? x;
    const factor = random.normal();
    for (let i = 0; i < x.length; i++) x[i] += factor * (x[i] - other[i]);
  },
  function borrow({ random }, x, others): void {
    const other = others[random.below(others.length)]?.x ?? x;
    const another = others[random.below(others.length)]?.x ?? x;
    const share = random.uniform();
    const byDifference = random.uniform() < 0.5;
    for (let i = 0; i < x.length; i++) {
      if (random.uniform() < share) x[i] = byDifference ? x[i] + other[i] - another[i] : other[i];
    }
  },
];

export function hopFrom(context: Context, walker: Candidate, kind: number, minima: readonly Candidate[]): Float64Array {
  const x = walker.x.slice();
  HOPS[kind](context, x, minima);
  if (x.every((value, i) => value === walker.x[i])) HOPS[1](context, x, minima);
  return x;
}

/** How often only the lowest of several hops is descended from. In few variables a descent is too cheap for that to pay. */
export function screenedShare({ integer }: Space): number {
  const continuous = integer.reduce((count, isInteger) => count + 1 - isInteger, 0);
  return Math.min(0.65, 0.1 * (continuous - 3));
}
