// The stages that solve a convex quadratic, from a feasible point. HiGHS's own method is tried first. It cannot be
// paused and is slow on large models, so otherwise each square is replaced by straight segments around the latest point,
// which shrink as that point settles (Meyer's separable programming). The duals of either give a checked bound.
import { FormBuilder } from "../../../model/structure/form.ts";
import type { MatrixForm } from "../../../model/structure/index.ts";
import { dualBound } from "./certificates.ts";
import { STEP_WORK, solveLinear, solveQuadratic } from "./solves.ts";
import { cutoffOf, formOf, propose, proveBound, type Step } from "./state.ts";

/** HiGHS keeps a dense factor with up to this many rows. */
export const MOST_ACTIVE_SET_COLUMNS = 1500;
/** Where each side's segments end, in lengths of the first. */
const SEGMENT_ENDS = [1, 6];
/** The first segments' error is divided by this when the point has settled, and multiplied while it is held back. */
const REFINEMENT = 9;
/** Slopes differ by less than the simplex method's tolerance below this error. */
const FINEST = 1e-18;

function objectiveAt({ offset, cost, squares }: MatrixForm, x: Float64Array): number {
  return cost.reduce((sum, slope, j) => sum + (slope + (squares?.[j] ?? 0) * x[j]) * x[j], offset);
}

export function solveByActiveSet(step: Step): void {
  const { state, context } = step;
  const form = formOf(step);
  const squares = form.squares as Float64Array;
  const solved = squares.length <= MOST_ACTIVE_SET_COLUMNS ? solveQuadratic(context, form, squares) : null;
  const start = state.x as Float64Array;
  // A square's slope must be able to balance its cost, and the square itself to reach 0.
  const errors = squares.map(
    (weight, j) => weight && weight * start[j] * start[j] + (form.cost[j] * form.cost[j]) / weight,
  );
  state.coarseness = errors.reduce((sum, error) => sum + error, 0) / squares.length / REFINEMENT || 1;
  state.stage = "segments";
  if (!solved) return;
  state.part.bound = solved.bound;
  propose(state, solved.x, solved.duals, "segments");
}

/** A linear form with the same first columns and rows, in which each squared column is its centre plus its segments. */
function withSegments(form: MatrixForm, centre: Float64Array, coarseness: number): MatrixForm {
  const builder = new FormBuilder(form);
  for (const [j, weight] of form.squares?.entries() ?? []) {
    if (weight === 0) continue;
    const length = Math.sqrt(coarseness / weight);
    const terms = { constant: centre[j], error: 0, columns: [] as number[], weights: [] as number[] };
    for (const side of [1, -1]) {
      for (const [k, end] of SEGMENT_ENDS.entries()) {
        const from = SEGMENT_ENDS[k - 1] ?? 0;
        const segment = builder.addColumn(0, (end - from) * length);
        builder.cost[segment] = weight * (2 * side * centre[j] + (from + end) * length);
        terms.columns.push(segment);
        terms.weights.push(side);
      }
    }
    builder.addRow(terms, "==", j);
  }
  return builder.finish();
}

export function solveBySegments(step: Step): void {
  const { state, context } = step;
  proveBound(step, state.part.bound);
  state.stage = "done";
  // Where the descents can take the model, they finish a stubborn one sooner.
  const isStubborn = !context.space.exactOnly && context.work - state.began > 2 * STEP_WORK;
  if (isStubborn || state.part.bound >= cutoffOf(step) || state.coarseness < FINEST) return;
  const form = formOf(step);
  const centre = state.x as Float64Array;
  const solved = solveLinear(context, withSegments(form, centre, state.coarseness), state.warm);
  // A ray is checked, so it does no harm to look for one after any failure.
  state.stage = solved.status === "unfinished" ? "segments" : "ray";
  if (solved.status !== "optimal") return;
  const [x, duals] = [solved.x.slice(0, centre.length), solved.duals.slice(0, form.rows.lower.length)];
  const reach = 0.99 * (SEGMENT_ENDS.at(-1) as number);
  const moves = x.map(
    (value, j) => Math.abs(value - centre[j]) * Math.sqrt((form.squares?.[j] ?? 0) / state.coarseness),
  );
  const hasGained = objectiveAt(form, centre) - objectiveAt(form, x) > state.coarseness;
  if (!hasGained || moves.every((move) => move < reach)) state.coarseness /= REFINEMENT;
  else if (moves.every((move) => move < 1 || move > reach)) state.coarseness *= REFINEMENT;
  state.x = x;
  state.part.bound = Math.max(state.part.bound, dualBound(form, duals, x));
  propose(state, x, duals, "segments");
}
