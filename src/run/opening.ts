// What is evaluated before there is a solver.
import type { Batch } from "../solvers/batch.ts";
import { drawRegion, sampleUniformly } from "../solvers/regions.ts";
import type { Context } from "../solvers/solver.ts";

/** Random points that show the size of the constraints, and the magnitude of loose variables. */
const SURVEY_POINTS = 9;
/** Wide bounds may be just as wide as the problem is, so some points are drawn from all of the box. */
const WHOLE_BOX_EVERY = 3;

/** The caller's guess with NaN where there is none, if any variable has one, and then the caller's points. */
export function startsOf({ translation }: Context, start: readonly number[][]): Float64Array[] {
  const guess = translation.toSpace(translation.problem.initial);
  return [...(guess.every(Number.isNaN) ? [] : [guess]), ...start.map((x) => translation.toSpace(x))];
}

/** Asks for the starts and the survey, or the one point of a problem whose variables are all fixed. False if there is nothing. */
export function askOpening(context: Context, batch: Batch, phase: string, starts: readonly Float64Array[]): boolean {
  const { dimension, constraints, loose, box, exactOnly } = context.space;
  const surveyed = constraints.length > 0 || loose.includes(1) ? SURVEY_POINTS : 0;
  // The exact solver needs no survey, but a run must have some point to report.
  const count = dimension === 0 ? 1 : starts.length + (exactOnly ? 1 : surveyed);
  if (count === 0) return false;
  const points = batch.askValues(phase, count);
  for (let k = 0; k < count; k++) {
    const row = points.subarray(k * dimension, (k + 1) * dimension);
    sampleUniformly(context.random, k % WHOLE_BOX_EVERY === 0 ? box : drawRegion(context), row);
    for (const [i, x] of starts[k]?.entries() ?? []) if (!Number.isNaN(x)) row[i] = x;
  }
  return true;
}
