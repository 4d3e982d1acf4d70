// The trials that the process learns from, and the forms in which it sees their numbers.
import { exp, log } from "../../math/elementary.ts";
import type { Candidate } from "../candidate.ts";

export interface Observation extends Candidate {
  /** The point of the cube that was asked for. Formulas may have moved the trial, `x`, and the process learns that too. */
  point: Float64Array;
  constraints: Float64Array;
  /** The draws that `value` and `constraints` are the means of. */
  draws: number;
}

export interface Warp {
  /** One for each observation. A failure counts as the worst. */
  values: Float64Array;
  toValue(warped: number): number;
}

/** Straight up to the median and logarithmic above it, so that a few terrible trials do not flatten all the rest. */
export function warpValues(observations: readonly Observation[]): Warp {
  const sorted = Float64Array.from(observations, ({ value }) => value)
    .filter(Number.isFinite)
    .sort();
  const lowest = sorted[0] ?? 0;
  const knee = sorted.find((value, k) => k >= sorted.length >> 1 && value > lowest) ?? lowest;
  const unit = knee - lowest || 1;
  const warp = (value: number): number =>
    value <= knee ? (value - knee) / unit : log(1 + Math.min((value - knee) / unit, Number.MAX_VALUE));
  const worst = knee > lowest ? warp(sorted[sorted.length - 1]) : 1;
  return {
    values: Float64Array.from(observations, ({ value }) => (Number.isFinite(value) ? warp(value) : worst)),
    toValue: (warped) => knee + unit * (warped <= 0 ? warped : exp(warped) - 1),
  };
}

/** Straight near 0 and logarithmic far from it. A failure counts as broken by the constraint's typical size. */
export function warpConstraint(observations: readonly Observation[], row: number, scale: number): Float64Array {
  return Float64Array.from(observations, ({ constraints, value }) => {
    const c = Number.isFinite(value) ? constraints[row] / scale : 1;
    return Math.sign(c) * log(1 + Math.min(Math.abs(c), Number.MAX_VALUE));
  });
}

/** Adds the draws of `other` to those of `kept`. */
export function pool(kept: Observation, other: Observation): void {
  if (!Number.isFinite(other.value)) return;
  if (!Number.isFinite(kept.value)) {
    Object.assign(kept, other);
    return;
  }
  kept.draws += other.draws;
  const share = other.draws / kept.draws;
  kept.value += share * (other.value - kept.value);
  kept.constraints = kept.constraints.map((c, j) => c + share * (other.constraints[j] - c));
}
