// What a variable's bounds and guess say about its scale, before anything has been evaluated.
import type { Problem } from "../evaluate/problem.ts";
import { PROBLEM_LIMITS } from "../model/limits.ts";
import { propagatedBox } from "../solvers/local/implied-bounds.ts";
import { regionBetween, type Space } from "../solvers/space.ts";

/** Stands in for a missing bound. Real quantities stay far below it, and its fifth power is still finite. */
const FAR_BOUND = 1e60;
/** The amplitude of a*exp(-k*year) is the curve's value in the year 0, and passes any real quantity. */
const FAR_BOUND_OF_FIT = 1e300;
/** Bounds further than this many units from the anchor were chosen to be safe, not to fit. */
const LOOSE_REACH = 1e3;
/** Where the box ends on a side that has no bound, in units from the anchor. */
const OPEN_REACH = 10;
/** An implied range narrower than this share of its ends, or of 1, may be mostly tolerance, and is no guide to a scale. */
const LEAST_IMPLIED_WIDTH = 1e-4;
/** Nor is an implied bound beyond this, which mostly comes of multiplying other wide bounds. */
const FARTHEST_IMPLIED = 1e9;

/** One variable in the solvers' coordinates. */
export interface Range {
  /** Either may be infinite. */
  lower: number;
  upper: number;
  /** The bounds, narrowed to what the constraints imply. */
  implied: { lower: number; upper: number };
  integer: boolean;
  /** NaN where there is none. */
  guess: number;
  /** The caller has said that it spans orders of magnitude. */
  byRatios: boolean;
}

/** For each of the problem's variables. Bounds that are snug already are kept, so a search may cross what is infeasible. */
export function impliedRanges(problem: Problem): (i: number) => Range["implied"] {
  const { lower, upper, model, exactOnly } = problem;
  const isWide = (i: number): boolean => upper[i] - lower[i] > LOOSE_REACH * Math.max(1, lower[i], -upper[i]);
  const box = model?.rowCount && !exactOnly && lower.some((_, i) => isWide(i)) ? propagatedBox(problem) : null;
  return (i) => {
    const own = { lower: lower[i], upper: upper[i] };
    if (!box || !isWide(i)) return own;
    const from = box.lower[i] > -FARTHEST_IMPLIED ? box.lower[i] : lower[i];
    const to = box.upper[i] < FARTHEST_IMPLIED ? box.upper[i] : upper[i];
    const isUsable = to - from > LEAST_IMPLIED_WIDTH * Math.max(1, from, -to) && from < FAR_BOUND && to > -FAR_BOUND;
    // A guess that breaks the constraints still says where the caller wants to begin.
    return isUsable && !(problem.initial[i] < from || problem.initial[i] > to) ? { lower: from, upper: to } : own;
  };
}

type Scales = Pick<Space, "lower" | "upper" | "box" | "implied" | "loose" | "anchor" | "unit" | "integer">;

export function describeScales(ranges: readonly Range[], isFit = false): Scales {
  const each = (field: (range: Range, i: number) => number): Float64Array => Float64Array.from(ranges, field);
  const anchor = each(({ implied: { lower, upper }, guess }) =>
    Number.isNaN(guess) ? Math.max(lower, Math.min(upper, 0)) : guess,
  );
  const unit = each(({ guess }, i) => Math.abs(guess) || Math.max(1, Math.abs(anchor[i])));
  /** Side -1 is the lower one. */
  const bound = (side: 1 | -1, whereMissing: (i: number) => number, isImplied = false): Float64Array =>
    each(({ implied, integer, ...own }, i) => {
      const given = (isImplied ? implied : own)[side < 0 ? "lower" : "upper"];
      const end = Number.isFinite(given) ? given : anchor[i] + side * whereMissing(i);
      return integer
        ? Math.round(Math.max(-PROBLEM_LIMITS.integerBound, Math.min(PROBLEM_LIMITS.integerBound, end))) + side / 2
        : end;
    });
  const far = (i: number): number => Math.max(isFit ? FAR_BOUND_OF_FIT : FAR_BOUND, LOOSE_REACH * unit[i]);
  const near = (i: number): number => OPEN_REACH * unit[i];
  return {
    lower: bound(-1, far),
    upper: bound(1, far),
    implied: regionBetween(bound(-1, far, true), bound(1, far, true)),
    box: regionBetween(bound(-1, near, true), bound(1, near, true)),
    loose: Uint8Array.from(ranges, ({ lower, upper, byRatios }, i) =>
      Number(byRatios || Math.max(anchor[i] - lower, upper - anchor[i]) > LOOSE_REACH * unit[i]),
    ),
    anchor,
    unit,
    integer: Uint8Array.from(ranges, ({ integer }) => Number(integer)),
  };
}
