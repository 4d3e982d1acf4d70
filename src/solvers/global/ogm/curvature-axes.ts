// Directions along which moves do not interact, from second differences. If the objective is a sum of terms g_k(z_k) in
// some coordinates z = A·x, its Hessian is Aᵀ·D·A everywhere, with D diagonal. The columns of A⁻¹ are then the only
// directions that are conjugate for the Hessians at two points at once, whatever the units or the shape of the box.
import { dot } from "../../../math/cholesky.ts";
import { decomposeSymmetric, eigenWork } from "../../../math/eigen.ts";
import { type Batch, MAX_BATCH } from "../../batch.ts";
import type { Context, Solver } from "../../solver.ts";
import type { Region, Space } from "../../space.ts";

/** The probes number D², which is too many past this. */
const LARGEST_DIMENSION = 100;
/** In widths of the region: far enough for the curvature to differ, and near enough for the same terms to matter. */
const SECOND_POINT_DISTANCE = 0.035;
/** A curvature below this share of the largest is rounding error. */
const LEAST_CURVATURE = 1e-10;
const PROBE_WORK = { point: 30, coordinate: 2 };

export interface CurvatureAxes {
  region: Region;
  centres: Float64Array[];
  /** The step in each coordinate, towards the side that has more room. */
  steps: Float64Array;
  /** For each centre: f there, then for each i, f after a step in i, and after that and a second step in each j <= i. */
  values: Float64Array;
  known: number;
}

/** Integers and constraints leave no smooth neighbourhood to take the probes in. */
export function canMeasureCurvature({ dimension, integer, constraints }: Space): boolean {
  return dimension > 1 && dimension <= LARGEST_DIMENSION && !integer.includes(1) && constraints.length === 0;
}

/** Where coordinate i's probes begin among a centre's. */
function firstProbe(i: number): number {
  return 1 + (i * (i + 3)) / 2;
}

/** `step` is in widths of the region. */
export function startCurvatureAxes({ random }: Context, region: Region, x: Float64Array, step: number): CurvatureAxes {
  const { lower, upper, width } = region;
  const inwards = width.map((size, i) => (x[i] - lower[i] < upper[i] - x[i] ? size : -size));
  const second = x.map((value, i) => value + SECOND_POINT_DISTANCE * inwards[i] * (0.5 + random.uniform()));
  const values = new Float64Array(2 * firstProbe(x.length));
  return { region, centres: [x, second], steps: inwards.map((size) => step * size), values, known: 0 };
}

export const curvatureAxes: Solver<CurvatureAxes> = {
  ask({ centres, steps, values, known }: CurvatureAxes, context: Context, batch: Batch): boolean {
    const n = steps.length;
    const count = Math.min(MAX_BATCH, values.length - known);
    if (count === 0) return false;
    const points = batch.askValues("ogm", count);
    for (let k = 0; k < count; k++) {
      const probe = (known + k) % firstProbe(n);
      points.set(centres[Math.floor((known + k) / firstProbe(n))], k * n);
      if (probe === 0) continue;
      let i = 0;
      while (probe >= firstProbe(i + 1)) i++;
      const j = probe - firstProbe(i) - 1;
      points[k * n + i] += steps[i];
      if (j >= 0) points[k * n + j] += steps[j];
    }
    context.spend(count * (PROBE_WORK.point + PROBE_WORK.coordinate * n));
    return true;
  },

  tell(state: CurvatureAxes, _context: Context, { values, count }: Batch): void {
    state.values.set(values.subarray(0, count), state.known);
    state.known += count;
  },
};

/** In widths of the region, up to a factor. A failed probe counts as no curvature. */
function hessianAt({ steps, values }: CurvatureAxes, centre: number): Float64Array {
  const n = steps.length;
  const f = values.subarray(centre * firstProbe(n));
  const hessian = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const bend = f[firstProbe(i) + 1 + j] - f[firstProbe(i)] - (f[firstProbe(j)] - f[0]);
      if (Number.isFinite(bend))
        hessian[i * n + j] = hessian[j * n + i] = bend * Math.sign(steps[i]) * Math.sign(steps[j]);
    }
  }
  return hessian;
}

/** A·Bᵀ */
function timesTransposed(a: Float64Array, b: Float64Array, n: number): Float64Array {
  return a.map((_, at) => dot(a, b, n, at - (at % n), (at % n) * n));
}

/**
 * Rows of length 1, in widths of the region, once all the probes are known. With W·H₁·Wᵀ = I, they are the eigenvectors of
 * W·H₂·Wᵀ, times W. Away from a minimum H₁ is indefinite and its eigenvalues are taken by size, which is right where the
 * directions are perpendicular in the region.
 */
export function axesOf(state: CurvatureAxes, context: Context): Float64Array {
  const n = state.steps.length;
  const { values, vectors } = decomposeSymmetric(hessianAt(state, 0), n);
  const largest = Math.max(values[0], -values[n - 1]) || 1;
  const rootOf = (k: number): number => Math.sqrt(Math.max(Math.abs(values[k]) / largest, LEAST_CURVATURE));
  const whitening = vectors.map((entry, at) => entry / rootOf(Math.floor(at / n)));
  const second = timesTransposed(timesTransposed(whitening, hessianAt(state, 1), n), whitening, n);
  const transposed = whitening.map((_, at) => whitening[(at % n) * n + Math.floor(at / n)]);
  const axes = timesTransposed(decomposeSymmetric(second, n).vectors, transposed, n);
  context.spend(3 * eigenWork(n));
  const lengths = values.map((_, k) => Math.sqrt(dot(axes, axes, n, k * n, k * n)));
  return axes.map((entry, at) => entry / lengths[Math.floor(at / n)]);
}
