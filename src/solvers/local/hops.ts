// Where descents begin: anywhere in a region, or a hop away from a local minimum.
import { exp } from "../../math/elementary.ts";
import type { Random } from "../../math/random.ts";
import { logUniform, sampleUniformly } from "../regions.ts";
import type { Context } from "../solver.ts";
import type { Region } from "../space.ts";

/** How often a draw near a bound goes to the bound nearer 0, where the region lies on one side of 0. */
const SMALL_END_SHARE = 0.9;
/** Most answers near a bound are within a few decades of the width. The rest may be e^-7 to e^-100 of it. */
const USUAL_DEPTH = { share: 0.75, depth: 1e-3 };
const DEEP_EXPONENTS = { least: 7, most: 100 };
/**
 * A large model is mostly a curve or a field on a grid, and is far from feasible where neighbours are drawn apart. So this
 * share of its starts are nearly level, and keep only a little of their scatter.
 */
const LEVEL_SHARE = 0.8;
const KEPT_SCATTER = { least: 1e-4, most: 0.1 };
/** In widths of the region: the deviation when all variables move, and when a few do. */
const SHAKE = { least: 0.01, most: 0.25 };
const NUDGE = { least: 0.01, most: 0.3 };
/** How often a redrawn variable goes near a bound. */
const REDRAWN_NEAR_BOUND_SHARE = 0.25;
/** How often a redrawn loose variable takes after another, and its relative deviation from that one. */
const REDRAWN_ALIKE_SHARE = 0.6;
const LIKENESS = 0.2;
const MOST_MOVED = 6;
/** A trade draws up to this multiple of what is possible, so that a fifth of trades go all the way to a bound. */
const TRADE_OVERSHOOT = 1.25;
/** The best minima, which are the likeliest to lie along the same valley. */
const VALLEY_MINIMA = 4;

/**
 * A value whose distance from a bound is uniform in its logarithm. People bound a rate or an amplitude by 0 and
 * something safely huge, so the answer is often in a sliver beside the bound that is nearer to 0.
 */
function drawNearBound(random: Random, { lower, upper, width }: Region, i: number, depth: number): number {
  const distance = width[i] * logUniform(random, depth, 1);
  const lowerShare = lower[i] >= 0 ? SMALL_END_SHARE : upper[i] <= 0 ? 1 - SMALL_END_SHARE : 0.5;
  return random.uniform() < lowerShare ? lower[i] + distance : upper[i] - distance;
}

/** The least distance from a bound to draw, in widths. */
function drawDepth(random: Random): number {
  if (random.uniform() < USUAL_DEPTH.share) return USUAL_DEPTH.depth;
  return exp(-logUniform(random, DEEP_EXPONENTS.least, DEEP_EXPONENTS.most));
}

/** Draws the variables of x towards one random place in each one's range. */
function level(random: Random, { lower, width }: Region, x: Float64Array): void {
  const place = random.uniform();
  const kept = logUniform(random, KEPT_SCATTER.least, KEPT_SCATTER.most);
  for (let i = 0; i < x.length; i++) x[i] = kept * x[i] + (1 - kept) * (lower[i] + place * width[i]);
}

/** Fills `count` rows uniformly. Where descents are cheap, half of the samples have some or all variables near bounds. */
export function drawFreshPoints({ space, random }: Context, region: Region, points: Float64Array, count: number): void {
  sampleUniformly(random, region, points, count);
  if (space.sparseOnly && random.uniform() < LEVEL_SHARE) {
    for (let k = 0; k < count; k++)
      level(random, region, points.subarray(k * space.dimension, (k + 1) * space.dimension));
    return;
  }
  if (!space.exactDerivatives || random.uniform() < 0.5) return;
  for (let row = 0; row < count * space.dimension; row += space.dimension) {
    const share = random.uniform() < 0.5 ? 1 : 0.5;
    const depth = drawDepth(random);
    for (let i = 0; i < space.dimension; i++) {
      if (random.uniform() < share) points[row + i] = drawNearBound(random, region, i, depth);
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
function drawFew(random: Random): number {
  let count = 1;
  while (count < MOST_MOVED && random.uniform() < 0.5) count++;
  return count;
}

type Hop = (context: Context, region: Region, x: Float64Array) => void;

const shakeAll: Hop = (context, { width }, x) => {
  const { space, random } = context;
  const size = logUniform(random, SHAKE.least, SHAKE.most);
  for (let i = 0; i < x.length; i++) {
    const change = size * width[i] * random.normal();
    if (!space.integer[i] || random.uniform() < Math.abs(change)) shift(context, x, i, change);
  }
};

/**
 * A loose variable that has ceased to matter, as the mean of a mixture's empty component, drifts far out and takes its
 * region along. Only a value like that of another variable brings it back.
 */
function drawLikeAnother({ space, random }: Context, x: Float64Array, i: number): number {
  const others = [...x.keys()].filter((k) => k !== i && space.loose[k]);
  const model = x[others[random.below(others.length)] ?? i];
  return model * (1 + LIKENESS * random.normal());
}

const redrawFew: Hop = (context, region, x) => {
  const { space, random } = context;
  for (let left = drawFew(random); left > 0; left--) {
    const i = random.below(x.length);
    if (space.loose[i] && random.uniform() < REDRAWN_ALIKE_SHARE) {
      x[i] = drawLikeAnother(context, x, i);
      continue;
    }
    const nearBound = random.uniform() < REDRAWN_NEAR_BOUND_SHARE;
    x[i] = nearBound
      ? drawNearBound(random, region, i, drawDepth(random))
      : region.lower[i] + region.width[i] * random.uniform();
  }
};

const nudgeFew: Hop = (context, { width }, x) => {
  const { random } = context;
  for (let left = drawFew(random); left > 0; left--) {
    const i = random.below(x.length);
    shift(context, x, i, logUniform(random, NUDGE.least, NUDGE.most) * width[i] * random.normal());
  }
};

/** Swaps two variables, or moves an amount from one to the other. Either keeps their sum. */
const trade: Hop = ({ random }, { lower, upper }, x) => {
  const from = random.below(x.length);
  const to = random.below(x.length);
  const room = Math.min(x[from] - lower[from], upper[to] - x[to]);
  const swaps = random.uniform() < 0.5;
  const amount = swaps ? x[from] - x[to] : room * Math.min(1, TRADE_OVERSHOOT * random.uniform());
  x[from] -= amount;
  x[to] += amount;
};

/** Minima that lie along a valley draw together near its bottom, so these hops shrink as they need to. */
const followValley: Hop = ({ random, minima }, _region, x) => {
  const other = minima[random.below(Math.min(VALLEY_MINIMA, minima.length))]?.x ?? x;
  const factor = random.normal();
  for (let i = 0; i < x.length; i++) x[i] += factor * (x[i] - other[i]);
};

/** Takes some variables from another minimum, or moves them by the difference between two. */
const borrow: Hop = ({ random, minima }, _region, x) => {
  const other = minima[random.below(minima.length)]?.x ?? x;
  const another = minima[random.below(minima.length)]?.x ?? x;
  const share = random.uniform();
  const byDifference = random.uniform() < 0.5;
  for (let i = 0; i < x.length; i++) {
    if (random.uniform() < share) x[i] = byDifference ? x[i] + other[i] - another[i] : other[i];
  }
};

/** Which of them pays depends on the problem, so a walk learns that. */
const HOPS: readonly Hop[] = [shakeAll, redrawFew, nudgeFew, trade, followValley, borrow];
export const HOP_KINDS = HOPS.length;

export function hopFrom(context: Context, region: Region, home: Float64Array, kind: number): Float64Array {
  const x = home.slice();
  HOPS[kind](context, region, x);
  if (x.every((value, i) => value === home[i])) redrawFew(context, region, x);
  return x;
}
