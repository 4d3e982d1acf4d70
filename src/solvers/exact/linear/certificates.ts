// Checks of what HiGHS says of a continuous program, on all of its numbers. They hold whatever weights they are given,
// so a wrong answer from HiGHS makes a weak bound and never a false one (Neumaier and Shcherbina, 2004).
import type { MatrixForm } from "../../../model/structure/index.ts";

/** A sum that is below this share of its terms counts as 0 where it would be multiplied by a distant bound. */
const CANCELLED = 1e-11;
/** A bound is distant from this many times the column's own size. */
const DISTANT = 1e4;
const ROUNDING = 4 * Number.EPSILON;

/**
 * No point of the form is below this: the least of objective − Σ y·(row − side) within the columns' bounds. `x` is
 * where the duals were found.
 */
export function dualBound(form: MatrixForm, duals: Float64Array, x: Float64Array | null): number {
  const { rows, lower, upper, squares } = form;
  const slopes = form.cost.slice();
  const sizes = form.cost.map(Math.abs);
  let [bound, size] = [0, 0];
  for (let i = 0; i < duals.length; i++) {
    const y = duals[i];
    const side = y > 0 ? rows.lower[i] : rows.upper[i];
    if (y === 0 || !Number.isFinite(side)) continue;
    bound += y * side;
    size += Math.abs(y * side);
    for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) {
      slopes[rows.columns[k]] -= y * rows.values[k];
      sizes[rows.columns[k]] += Math.abs(y * rows.values[k]);
    }
  }
  for (let j = 0; j < slopes.length; j++) {
    const [slope, square, here] = [slopes[j], squares?.[j] ?? 0, x?.[j] ?? 0];
    let at = slope > 0 ? lower[j] : upper[j];
    if (square > 0) at = Math.max(lower[j], Math.min(upper[j], -slope / (2 * square)));
    else if (Math.abs(slope) <= CANCELLED * sizes[j] && Math.abs(at) > DISTANT * (1 + Math.abs(here))) at = here;
    if (!Number.isFinite(at)) return -Infinity;
    bound += (slope + square * at) * at;
    size += sizes[j] * Math.abs(at);
  }
  return Number.isFinite(size) ? form.offset + bound - ROUNDING * size : -Infinity;
}

export function withoutObjective(form: MatrixForm): MatrixForm {
  return { ...form, offset: 0, cost: new Float64Array(form.cost.length), squares: null };
}

/** Whether the rows, added up with these weights, make one that no point within the bounds meets. */
export function provesInfeasible(form: MatrixForm, weights: Float64Array): boolean {
  return dualBound(withoutObjective(form), weights, null) > 0;
}

/** Whether the objective falls along a direction in which no row is ever broken. The bounds are the caller's to check. */
export function isEndlessDescent({ cost, rows }: MatrixForm, direction: Float64Array): boolean {
  const signOf = (terms: Float64Array): number => {
    const total = terms.reduce((sum, term) => sum + term, 0);
    return Math.abs(total) > CANCELLED * terms.reduce((sum, term) => sum + Math.abs(term), 0) ? Math.sign(total) : 0;
  };
  const terms = rows.values.map((value, k) => value * direction[rows.columns[k]]);
  const keepsRow = (lower: number, i: number): boolean => {
    const sign = signOf(terms.subarray(rows.starts[i], rows.starts[i + 1]));
    return sign === 0 || !Number.isFinite(sign > 0 ? rows.upper[i] : lower);
  };
  return signOf(cost.map((value, j) => value * direction[j])) < 0 && rows.lower.every(keepsRow);
}
