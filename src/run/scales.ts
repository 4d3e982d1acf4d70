// What a variable's bounds and guess say about its scale, before anything has been evaluated.
import { PROBLEM_LIMITS } from "../model/limits.ts";
import { regionBetween, type Space } from "../solvers/space.ts";

/** Stands in for a missing bound. Real quantities stay far below it, and its fifth power is still finite. */
const FAR_BOUND = 1e60;
/** The amplitude of a*exp(-k*year) is the curve's value in the year 0, and passes any real quantity. */
const FAR_BOUND_OF_FIT = 1e300;
/** Bounds further than this many units from the anchor were chosen to be safe, not to fit. */
const LOOSE_REACH = 1e3;
/** Where the box ends on a side that has no bound, in units from the anchor. */
const OPEN_REACH = 10;

/** One variable in the solvers' coordinates. */
export interface Range {
  /** Either may be infinite. */
  lower: number;
  upper: number;
  integer: boolean;
  /** NaN where there is none. */
  guess: number;
  /** The caller has said that it spans orders of magnitude. */
  byRatios: boolean;
}

type Scales = Pick<Space, "lower" | "upper" | "box" | "loose" | "anchor" | "unit" | "integer">;

export function describeScales(ranges: readonly Range[], isFit = false): Scales {
  const each = (field: (range: Range, i: number) => number): Float64Array => Float64Array.from(ranges, field);
  const anchor = each(({ lower, upper, guess }) => (Number.isNaN(guess) ? Math.max(lower, Math.min(upper, 0)) : guess));
  const unit = each(({ guess }, i) => Math.abs(guess) || Math.max(1, Math.abs(anchor[i])));
  /** Side -1 is the lower one. */
  const bound = (side: 1 | -1, whereMissing: (i: number) => number): Float64Array =>
    each(({ lower, upper, integer }, i) => {
      const given = side < 0 ? lower : upper;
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
    box: regionBetween(bound(-1, near), bound(1, near)),
    loose: Uint8Array.from(ranges, ({ lower, upper, byRatios }, i) =>
      Number(byRatios || Math.max(anchor[i] - lower, upper - anchor[i]) > LOOSE_REACH * unit[i]),
    ),
    anchor,
    unit,
    integer: Uint8Array.from(ranges, ({ integer }) => Number(integer)),
  };
}
