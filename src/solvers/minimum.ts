// Where searches end, and the one test of whether two of them ended in the same basin.
import type { Candidate } from "./candidate.ts";
import { areNear, type Space } from "./space.ts";

/**
 * - `passing`: the search was given up or cut off here, so the point may well be on a slope.
 * - `settled`: the search could go no further.
 * - `checked`: a step towards the best point was seen to lead uphill too, which rules out a plateau or a kinked slope.
 */
export type Standing = "passing" | "settled" | "checked";

export interface Ending extends Candidate {
  standing: Standing;
  /** The rounding error of the value, where the search has measured it. */
  noise?: number;
}

export interface Outcome extends Ending {
  /** The search began at a random point and took no hint from others, so where it ended is evidence of convergence. */
  independent?: boolean;
  /** The points that the search tried by its own means, beside the run's evaluations. */
  trials?: number;
  /** Given where the search has made sure of the point to the last digit: c(x), and λ in ∇f + Σ λ_j·∇c_j = 0. */
  exact?: { constraints: Float64Array; multipliers: Float64Array | null };
}

export interface Minimum extends Ending {
  /** The searches that have ended in its basin. */
  hits: number;
}

/** In each variable's size: points this near are in one basin, and points this near are one point. */
const BASIN = 1e-3;
const SAME_POINT = 1e-8;
/** Two searches into one minimum agree to this share of its value, or to this many rounding errors. */
const VALUE_AGREEMENT = 1e-9;
const NOISE_AGREEMENT = 1e3;
/** Searches into a pole agree in x, and their rounding errors are huge. Their values still differ by more than this share. */
const POLE_AGREEMENT = 1e-3;
const INFEASIBILITY_AGREEMENT = 1e-3;

type Measured = Candidate & Pick<Ending, "noise">;

/** Better by more than two searches into one minimum would differ. */
export function isClearlyBetter(space: Space, a: Measured, b: Measured): boolean {
  if (a.infeasibility > 0 || b.infeasibility > 0) {
    return a.infeasibility < b.infeasibility * (1 - INFEASIBILITY_AGREEMENT);
  }
  if (a.value < -1 && a.value < b.value - POLE_AGREEMENT * Math.abs(b.value)) return true;
  const noise = Math.max(a.noise ?? 0, b.noise ?? 0);
  const margin = VALUE_AGREEMENT * Math.abs(b.value) + NOISE_AGREEMENT * noise;
  // Near a value of 0, or on a kink, they agree far better in x than in value.
  return a.value < b.value - margin && !areSamePoint(space, a.x, b.x);
}

/** Whether some search could go no further than the best point, so that another would add only the last digits. */
export function hasSettledAtBest({
  space,
  best,
  minima,
}: {
  space: Space;
  best: Candidate | null;
  minima: readonly Minimum[];
}): boolean {
  return (
    best !== null && minima.length > 0 && minima[0].standing !== "passing" && !isClearlyBetter(space, best, minima[0])
  );
}

/** A variable's range may be far larger than the variable, so the smaller of the two sets the precision. */
function areSamePoint({ box, integer }: Space, a: Float64Array, b: Float64Array): boolean {
  return a.every((x, i) => {
    const precision = SAME_POINT * Math.min(box.width[i], Math.abs(x)) + Number.EPSILON * Math.min(box.width[i], 1);
    return Math.abs(x - b[i]) <= (integer[i] ? 0 : precision);
  });
}

export function areInOneBasin(space: Space, a: Candidate | Ending, b: Candidate | Ending): boolean {
  if (!areNear(space, BASIN, a.x, b.x) || a.x.some((x, i) => space.integer[i] && x !== b.x[i])) return false;
  // Ripples may be far finer than the variables are large.
  const bothSettled = [a, b].every((point) => "standing" in point && point.standing !== "passing");
  return !(bothSettled && (isClearlyBetter(space, a, b) || isClearlyBetter(space, b, a)));
}
