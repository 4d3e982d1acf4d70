import type { ConstraintShape } from "./evaluator.ts";

/** A point whose largest violation is at most this is reported as feasible. */
export const FEASIBLE_VIOLATION = 1e-6;

/** How far c breaks its constraint; NaN stays NaN. */
export function violationOf(shape: ConstraintShape, c: number): number {
  return shape.equality ? Math.abs(c) : Math.max(0, c);
}

/** The largest violation in the row of c(x) that begins at `offset`. */
export function largestViolation(shapes: readonly ConstraintShape[], constraints: Float64Array, offset = 0): number {
  let largest = 0;
  for (let j = 0; j < shapes.length; j++) largest = Math.max(largest, violationOf(shapes[j], constraints[offset + j]));
  return largest;
}
