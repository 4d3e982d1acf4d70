// Levenberg-Marquardt's rule for a Gauss-Newton step: a failed step is solved again with more damping, not shortened.
import { multiply } from "./curvature.ts";
import type { LocalSearch } from "./search-state.ts";

/** Less damping than this is lost in rounding. */
const LEAST_DAMPING = 1e-16;
/** A step is accepted if it gains this share of what was predicted. */
const SUFFICIENT_SHARE = 1e-4;
/** A failure multiplies the damping by this and by the square of the failures in a row. A second lifts it to the floor. */
const FAILURE = { growth: 3, floor: 1e-10 };
/** A success leaves at least this share of the damping. */
const LEAST_KEPT = 0.1;

/** The gain as a share of what the quadratic model predicted. */
export function shareOfPrediction({ model, step, correction, decrease }: LocalSearch, gain: number): number {
  const { matrix } = model.curvature;
  const predicted = decrease - (matrix ? multiply(matrix, model.n, step, correction) / 2 : 0);
  correction.fill(0);
  return gain / Math.max(predicted, decrease / 2);
}

/** Returns whether the step is accepted. */
export function adaptDamping(search: LocalSearch, gain: number): boolean {
  const share = shareOfPrediction(search, gain);
  const { line } = search;
  line.tries++;
  if (!(share > SUFFICIENT_SHARE)) {
    search.damping = Math.max(
      search.damping * FAILURE.growth * line.tries * line.tries,
      line.tries > 1 ? FAILURE.floor : 0,
    );
    return false;
  }
  // Nielsen's factor, 1 - (2·share - 1)³.
  const excess = 2 * share - 1;
  search.damping = Math.max(LEAST_DAMPING, search.damping * Math.max(LEAST_KEPT, 1 - excess * excess * excess));
  return true;
}
