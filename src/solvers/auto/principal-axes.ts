// The eigenvectors of the Hessian, from second differences. A function that is a sum of terms along any perpendicular
// axes has those axes as its Hessian's eigenvectors at every point, so one measurement finds them.
import { decomposeSymmetric, eigenWork } from "../../math/eigen.ts";
import { type Batch, MAX_BATCH } from "../batch.ts";
import type { Context } from "../solver.ts";

export interface Curvature {
  centre: Float64Array;
  /** The next row to measure, one to a batch. */
  row: number;
  /** The lower triangle of h²·H, in widths of the box. */
  hessian: Float64Array;
}

/** h, in widths of the box. */
const STEP = 1e-5;
/** The best point may lie on a kink, so the centre is up to this far from it. */
const OFFSET = 1e-3;

/** It takes D(D + 2) evaluations, which is to be a small part of the budget. */
export function canMeasureCurvature({ space: { dimension, integer, constraints }, budget }: Context): boolean {
  const smooth = !integer.includes(1) && !constraints.some(({ equality }) => equality);
  return smooth && dimension > 1 && 2 * dimension < MAX_BATCH && 20 * dimension * (dimension + 2) < budget;
}

export function startCurvature({ space, random }: Context, near: Float64Array): Curvature {
  const { dimension, lower, upper, width } = space;
  const centre = near.map((x, i) => {
    const shift = OFFSET * width[i] * (0.5 + 0.5 * random.uniform());
    const down = x + 2 * shift > upper[i] || (x - 2 * shift > lower[i] && random.uniform() < 0.5);
    return down ? x - shift : x + shift;
  });
  return { centre, row: 0, hessian: new Float64Array(dimension * dimension) };
}

/** Asks for c ± h(e_i + e_j) for each j < i, c ± h·e_i, and c. */
export function askCurvature({ centre, row }: Curvature, { space }: Context, batch: Batch, phase: string): void {
  const { dimension, width } = space;
  const points = batch.askValues(phase, 2 * row + 3);
  for (let k = 0; k < batch.count; k++) points.set(centre, k * dimension);
  for (let k = 0; k < batch.count - 1; k++) {
    const step = k % 2 === 0 ? STEP : -STEP;
    const j = k >> 1;
    points[k * dimension + row] += step * width[row];
    if (j < row) points[k * dimension + j] += step * width[j];
  }
}

/** Returns the axes as rows, in widths of the box, once the last row is in; null until then. */
export function tellCurvature(state: Curvature, context: Context, { values, count }: Batch): Float64Array | null {
  const { hessian } = state;
  const n = context.space.dimension;
  const i = state.row++;
  // f(c + hv) + f(c - hv) - 2f(c) = h²·vᵀHv
  const bend = (j: number): number => values[2 * j] - values[count - 1] + (values[2 * j + 1] - values[count - 1]);
  hessian[i * n + i] = bend(i);
  for (let j = 0; j < i; j++) hessian[i * n + j] = (bend(j) - hessian[i * n + i] - hessian[j * n + j]) / 2;
  if (state.row < n) return null;
  context.spend(eigenWork(n));
  return decomposeSymmetric(
    hessian.map((entry) => (Number.isFinite(entry) ? entry : 0)),
    n,
  ).vectors;
}
