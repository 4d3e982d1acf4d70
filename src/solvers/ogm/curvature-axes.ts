// The principal axes of the curvature at a point, from second differences. Moves along them do not interact nearby,
// and nowhere if the objective is a sum of terms in rotated coordinates.
import { decomposeSymmetric, eigenWork } from "../../math/eigen.ts";
import { type Batch, MAX_BATCH } from "../batch.ts";
import type { Candidate } from "../candidate.ts";
import type { Context, Solver, Space } from "../solver.ts";

/** In widths of the box. Callers' simulations are often accurate to far fewer digits than a formula. */
const STEP = 1e-6;
const EXTERNAL_STEP = 1e-3;

export interface CurvatureAxes {
  centre: Candidate;
  /** f after a step in coordinate i, then after that and a second in each j <= i, for each i in turn. */
  values: Float64Array;
  known: number;
}

/** The probes number D²/2, and integers and constraints leave no smooth neighbourhood to take them in. */
export function canMeasureCurvature({ dimension, integer, constraints }: Space): boolean {
  return dimension > 1 && dimension <= 100 && !integer.includes(1) && constraints.length === 0;
}

export function startCurvatureAxes(centre: Candidate): CurvatureAxes {
  const n = centre.x.length;
  return { centre, values: new Float64Array(firstProbe(n)), known: 0 };
}

/** Where coordinate i's probes begin. */
function firstProbe(i: number): number {
  return (i * (i + 3)) / 2;
}

/** 1 or -1, whichever has more room. */
function sideOf({ space }: Context, x: Float64Array, i: number): number {
  return x[i] - space.lower[i] < space.upper[i] - x[i] ? 1 : -1;
}

export const curvatureAxes: Solver<CurvatureAxes> = {
  ask({ centre: { x }, values, known }: CurvatureAxes, context: Context, batch: Batch): boolean {
    const { dimension, width, external } = context.space;
    const count = Math.min(MAX_BATCH, values.length - known);
    if (count === 0) return false;
    const steps = width.map((w, i) => sideOf(context, x, i) * w * (external ? EXTERNAL_STEP : STEP));
    const points = batch.askValues("ogm", count);
    for (let k = 0, i = 0; k < count; k++) {
      while (known + k >= firstProbe(i + 1)) i++;
      const j = known + k - firstProbe(i) - 1;
      points.set(x, k * dimension);
      points[k * dimension + i] += steps[i];
      if (j >= 0) points[k * dimension + j] += steps[j];
    }
    context.spend(count * (30 + dimension));
    return true;
  },

  tell(state: CurvatureAxes, _context: Context, { values, count }: Batch): void {
    state.values.set(values.subarray(0, count), state.known);
    state.known += count;
  },
};

/** Orthonormal rows, in widths of the box, once all the probes are known. A failed probe counts as no curvature. */
export function axesOf({ centre, values }: CurvatureAxes, context: Context): Float64Array {
  const n = centre.x.length;
  const hessian = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const bend = values[firstProbe(i) + 1 + j] - values[firstProbe(i)] - (values[firstProbe(j)] - centre.value);
      if (Number.isFinite(bend))
        hessian[i * n + j] = bend * sideOf(context, centre.x, i) * sideOf(context, centre.x, j);
    }
  }
  context.spend(eigenWork(n));
  return decomposeSymmetric(hessian, n).vectors;
}
