// How a dive fixes its integers: at its start those that it does not relax, and after each relaxation some of the rest.
import type { Context } from "../solver.ts";
import type { ImpliedBounds } from "./implied-bounds.ts";

/** A relaxed integer this near to a whole number is taken to be that number. */
const WHOLE_ENOUGH = 1e-3;
/** The share of the fractional integers that one step of a dive rounds. */
const ROUNDED_SHARE = 1 / 3;
/** Where each rounding is propagated, it settles others too, so fewer are chosen. */
const PROPAGATED_SHARE = 0.2;
/** Added at random to each distance from a whole number, so that dives from one relaxation differ. */
const ORDER_NOISE = 0.2;

const fractionOf = (x: number): number => Math.abs(x - Math.round(x));

/** Rounds those nearest to a whole number, now and then the other way, and returns the rest. */
export function roundSome({ random, space }: Context, x: Float64Array, relaxed: readonly number[]): number[] {
  const order = relaxed.toSorted((a, b) => fractionOf(x[a]) - fractionOf(x[b]));
  const whole = order.filter((i) => fractionOf(x[i]) < WHOLE_ENOUGH).length;
  const count = whole + Math.ceil(ROUNDED_SHARE * (order.length - whole));
  const hasKnockOnEffects = relaxed.length > 1 || space.constraints.length > 0;
  for (const i of order.slice(0, count)) {
    const nearest = Math.round(x[i]);
    x[i] = hasKnockOnEffects && random.uniform() < fractionOf(x[i]) ? nearest + Math.sign(x[i] - nearest) : nearest;
  }
  return order.slice(count);
}

/** Fixes as many of the integers at their values in x as agree, preferring earlier ones, and returns the others. */
export function fixWhatAgrees(implied: ImpliedBounds, integers: readonly number[], x: Float64Array): number[] {
  if (implied.fix(integers, x)) return [];
  if (integers.length === 1) return [...integers];
  const half = integers.length >> 1;
  return [integers.slice(0, half), integers.slice(half)].flatMap((some) => fixWhatAgrees(implied, some, x));
}

/**
 * Rounds some of the relaxed integers, one at a time so that each heeds what the earlier ones imply. A switch that a
 * relaxation needs only slightly on is still needed, so an `upward` dive turns on the most nearly on. Returns false
 * where an integer can go neither way.
 */
export function roundAndPropagate(
  { random }: Context,
  implied: ImpliedBounds,
  x: Float64Array,
  relaxed: readonly number[],
  upward: boolean,
): boolean {
  const fractional = relaxed.filter((i) => fractionOf(x[i]) >= WHOLE_ENOUGH);
  const distanceOf = (i: number): number => (upward ? Math.ceil(x[i]) - x[i] : fractionOf(x[i]));
  const order = fractional
    .map((i) => ({ i, rank: distanceOf(i) + ORDER_NOISE * random.uniform() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ i }) => i);
  // Integers that are whole already stay free to make up for the others, until no others are left.
  const chosen = order.length > 0 ? order.slice(0, Math.ceil(PROPAGATED_SHARE * order.length)) : relaxed;
  return chosen.every((i) => {
    const isRaised = upward && order.length > 0;
    const first = implied.nearestAllowed(i, isRaised ? Math.ceil(x[i]) : Math.round(x[i]));
    const second = first + (x[i] > first || implied.nearestAllowed(i, first - 1) === first ? 1 : -1);
    return [first, second].some((value) => {
      x[i] = value;
      return implied.fix([i], x);
    });
  });
}
