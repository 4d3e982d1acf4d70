// The one test of feasibility, for search, proof and report alike. A constraint may be broken by 1e-6, or by 1e-6 of its
// own terms where those are small, so that a constraint in nanometres or moles counts as much as any other.
import type { ConstraintShape } from "../evaluate/evaluator.ts";
import { constraintRows, type Problem } from "../evaluate/problem.ts";
import { FEASIBLE_VIOLATION, violationOf } from "../evaluate/violation.ts";
import type { Batch } from "../solvers/batch.ts";
import type { Translation } from "../solvers/solver.ts";

/** Where all its terms vanish, as in sin(x) == 0, they count as this share of the row's smallest factor. */
const VANISHED_TERMS = 1e-4;
/** Sizes outside this range say nothing about a constraint's scale. */
const LARGEST_SCALE = 1e200;

function toleranceOf({ smallestFactor = 1 }: ConstraintShape, terms: number): number {
  return FEASIBLE_VIOLATION * Math.min(1, Math.max(terms, VANISHED_TERMS * Math.min(1, smallestFactor)));
}

/** How far each row may be broken at a point of the problem's own variables. */
export function tolerancesAt(problem: Problem, x: readonly number[]): Float64Array {
  const shapes = constraintRows(problem);
  const terms = new Float64Array(shapes.length).fill(1);
  (problem.evaluator ?? problem.formulas)?.termSizes?.(Float64Array.from(x), terms);
  return terms.map((size, j) => toleranceOf(shapes[j], size));
}

/** The median size of each constraint over a batch. It weighs violations against one another, and decides nothing else. */
export function measureScales(
  shapes: readonly ConstraintShape[],
  { constraints, count }: Pick<Batch, "constraints" | "count">,
): Float64Array {
  return Float64Array.from(shapes, (_, j) => {
    const sizes = Float64Array.from({ length: count }, (_, k) => Math.abs(constraints[k * shapes.length + j]));
    const usable = sizes.filter((size) => size > 1 / LARGEST_SCALE && size < LARGEST_SCALE).sort();
    return usable[usable.length >> 1] ?? 1;
  });
}

/** The sum of the violations that pass their tolerances at point k, each in its scale; NaN if a row is. */
export function infeasibilityOf(
  translation: Translation,
  shapes: readonly ConstraintShape[],
  scales: Float64Array,
  { points, constraints }: Pick<Batch, "points" | "constraints">,
  k: number,
): number {
  let sum = 0;
  let tolerances: Float64Array | undefined;
  for (let j = 0; j < shapes.length; j++) {
    const violation = violationOf(shapes[j], constraints[k * shapes.length + j]);
    // The terms cost an evaluation to measure, and matter only between the least tolerance and the largest.
    if (violation === 0 || violation <= toleranceOf(shapes[j], 0)) continue;
    if (violation <= FEASIBLE_VIOLATION) {
      tolerances ??= tolerancesAt(translation.problem, translation.toProblem(points, k));
      const isMeasured = j >= shapes.length - translation.problem.measuredConstraints;
      if (violation <= (isMeasured ? toleranceOf(shapes[j], scales[j]) : tolerances[j])) continue;
    }
    sum += violation / scales[j];
  }
  return sum;
}

/** Turns the batch's values from the caller's sense into scores. */
export function scoreBatch(
  translation: Translation,
  shapes: readonly ConstraintShape[],
  scales: Float64Array,
  batch: Batch,
): void {
  const { values, infeasibilities, count } = batch;
  const { sign } = translation.problem;
  for (let k = 0; k < count; k++) {
    const infeasibility = shapes.length && infeasibilityOf(translation, shapes, scales, batch, k);
    const finite = Number.isFinite(values[k]) && Number.isFinite(infeasibility);
    values[k] = finite ? sign * values[k] : Number.POSITIVE_INFINITY;
    infeasibilities[k] = finite ? infeasibility : Number.POSITIVE_INFINITY;
  }
}
