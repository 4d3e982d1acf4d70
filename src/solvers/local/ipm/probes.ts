// A black box's gradient, from differences along the columns of L⁻ᵀ, where H = L·Lᵀ. The function curves equally along
// each of them, so one step size suits all, however ill-conditioned it is in the variables.
import { choleskyWork, dot, factorCholesky, solveTransposed } from "../../../math/cholesky.ts";
import type { Context } from "../../solver.ts";
import type { Model } from "./model.ts";

/** A variable this near a bound, in scales, is probed on its own, so that one side always has room. */
const NEAR_BOUND = 1e-6;
/** In scales. A longer probe would measure more than the slope. */
const LONGEST_PROBE = 0.01;
/** A probe's size beside the roots of the value's rounding error and of the last step's gain. Central ones err far less. */
const FORWARD_PROBE = { ofNoise: 2, ofDecrease: 1e-4 };
const CENTRAL_PROBE = { ofNoise: 60, ofDecrease: 0.03 };
/** A second difference carries this many rounding errors, so no smaller one is believed. */
const BEND_NOISES = 4;

export interface Probes {
  factor: Float64Array;
  /** The multiple of each column that was probed. */
  sizes: Float64Array;
}

/** Returns the probes' rows for `askSlopes`. The model predicts a rise of size²/2 along each. */
export function planProbes(context: Context, model: Model, probes: Probes, size: number): Float64Array {
  const { n, moving, least, most, curvature, scale } = model;
  const { dimension } = context.space;
  const { factor, sizes } = probes;
  factor.set(curvature.matrix ?? []);
  for (let i = 0; i < n; i++) {
    factor[i * n + i] += model.stiffness[i];
    if (Math.min(-least[i], most[i]) > NEAR_BOUND) continue;
    factor.fill(0, i * n, i * n + i);
    for (let below = i + 1; below < n; below++) factor[below * n + i] = 0;
  }
  factorCholesky(factor, n);
  const rows = new Float64Array(n * dimension);
  const column = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    column.fill(0)[k] = 1;
    solveTransposed(factor, n, column);
    sizes[k] = Math.min(size, LONGEST_PROBE / Math.sqrt(dot(column, column, k + 1)));
    for (let i = 0; i <= k; i++) rows[k * dimension + moving[i]] = sizes[k] * column[i] * scale[moving[i]];
  }
  context.spend(3 * choleskyWork(n) + 6 * n * dimension + 300);
  return rows;
}

/** g = L·(slopes / sizes) */
export function gradientFromSlopes({ n, gradient }: Model, { factor, sizes }: Probes, slopes: Float64Array): void {
  for (let k = 0; k < n; k++) slopes[k] /= sizes[k];
  for (let i = 0; i < n; i++) gradient[i] = dot(factor, slopes, i + 1, i * n);
}

/**
 * H = L·diag(κ)·Lᵀ, with κ the curvature that central differences measured along each column. BFGS is slow to unlearn
 * a curvature that is too high, and would take the short steps that follow for convergence.
 */
export function resizeCurvature(
  { n, curvature }: Model,
  { factor, sizes }: Probes,
  bends: Float64Array,
  noise: number,
): void {
  const { matrix, diagonal } = curvature;
  if (!matrix) return;
  for (let k = 0; k < n; k++) {
    const measured = Math.sqrt(Math.max(Math.abs(bends[k]), BEND_NOISES * noise)) / sizes[k];
    if (Number.isFinite(measured)) for (let i = k; i < n; i++) factor[i * n + k] *= measured;
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) matrix[i * n + j] = matrix[j * n + i] = dot(factor, factor, j + 1, i * n, j * n);
    diagonal[i] = matrix[i * n + i];
  }
  curvature.unsized = false;
}

/** Where rounding and truncation errors balance, or larger while the steps are large. */
export function probeSize({ noise, decrease, central }: { noise: number; decrease: number; central: boolean }): number {
  const { ofNoise, ofDecrease } = central ? CENTRAL_PROBE : FORWARD_PROBE;
  return Math.max(ofNoise * Math.sqrt(noise), ofDecrease * Math.sqrt(Math.max(0, decrease)));
}
