// The API calls a point feasible within 1e-6, whatever the constraint's units. Ranking by that alone would reward
// points that use up the tolerance, and ignore a constraint in nanometres, so points are ranked by a stricter test.
import type { ConstraintShape } from "../evaluate/evaluator.ts";
import { FEASIBLE_VIOLATION, violationOf } from "../evaluate/violation.ts";
import type { Batch } from "../solvers/batch.ts";

/** Random points from which a constrained run learns the size of its constraints. */
export const CALIBRATION_POINTS = 9;
const INEQUALITY_TOLERANCE = 1e-12;
const EQUALITY_TOLERANCE = 1e-10;

export interface Calibration {
  scales: Float64Array;
  tolerances: Float64Array;
}

export function calibrate(shapes: readonly ConstraintShape[], { constraints, count }: Batch): Calibration {
  const scales = Float64Array.from(shapes, (_, j) => {
    const sizes = Float64Array.from({ length: count }, (_, k) => Math.abs(constraints[k * shapes.length + j]));
    const usable = sizes.filter((size) => size > 1e-200 && size < 1e200).sort();
    return usable[usable.length >> 1] ?? 1;
  });
  const tolerances = scales.map((scale, j) =>
    Math.min(FEASIBLE_VIOLATION / 2, scale * (shapes[j].equality ? EQUALITY_TOLERANCE : INEQUALITY_TOLERANCE)),
  );
  return { scales, tolerances };
}

/** Turns the batch's values from the caller's sense into scores. */
export function scoreBatch(batch: Batch, sign: number, shapes: readonly ConstraintShape[], given: Calibration): void {
  const { values, infeasibilities, constraints, count } = batch;
  for (let k = 0; k < count; k++) {
    let excess = 0;
    for (let j = 0; j < shapes.length; j++) {
      const violation = violationOf(shapes[j], constraints[k * shapes.length + j]);
      if (!(violation <= given.tolerances[j])) excess += violation / given.scales[j];
    }
    const finite = Number.isFinite(values[k]) && Number.isFinite(excess);
    values[k] = finite ? sign * values[k] : Number.POSITIVE_INFINITY;
    infeasibilities[k] = finite ? excess : Number.POSITIVE_INFINITY;
  }
}
