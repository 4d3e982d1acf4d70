// Turns a request for derivatives or slopes into more points, and their values back into the answer.
import { factorCholesky, solveCholesky } from "../math/cholesky.ts";
import type { Batch } from "../solvers/batch.ts";
import type { Space } from "../solvers/space.ts";

/** As a share of each variable's scale. A black box is often accurate to far fewer digits than a formula. */
export const DIFFERENCE_STEP = 1e-5;

/** In steps. A probe that the formulas have moved further than this says nothing of the slope here. */
const LONGEST_DISPLACEMENT = 30;
/** Keeps the slope 0 in a direction that no probe could take, as across an equality. */
const RIDGE = 1e-8;

export interface Differences {
  kind: "derivatives" | "slopes";
  value: number;
  /** Points for each direction: 1, or 2 for second-order accuracy. */
  order: 1 | 2;
  /** For each point, its signed distance along its direction. */
  offsets: Float64Array;
}

export function askDifferences(space: Space, batch: Batch): Differences {
  const x = batch.points.slice(0, space.dimension);
  return batch.kind === "slopes" ? askAlongProbes(space, batch, x) : askAlongAxes(space, batch, x);
}

/** The points that give a gradient at x: one along each axis. */
export function axisProbes({ upper, integer }: Space, x: Float64Array, scale: Float64Array): Float64Array[] {
  return Array.from(x, (centre, i) => {
    const wanted = Math.max(scale[i] * DIFFERENCE_STEP, 4 * Number.EPSILON * Math.abs(centre));
    const step = integer[i] ? Math.ceil(wanted) : wanted;
    return x.with(i, centre + step <= upper[i] ? centre + step : centre - step);
  });
}

/** Constraints are differenced too, so the point itself then comes last. It has been tried, and costs nothing. */
function askAlongAxes(space: Space, batch: Batch, x: Float64Array): Differences {
  const value = batch.values[0];
  const probes = axisProbes(space, x, batch.scale);
  const asked = space.constraints.length > 0 ? [...probes, x] : probes;
  const points = batch.askValues(batch.phase, asked.length);
  for (const [k, point] of asked.entries()) points.set(point, k * space.dimension);
  return { kind: "derivatives", value, order: 1, offsets: x.map((centre, i) => probes[i][i] - centre) };
}

function askAlongProbes({ dimension, lower, upper }: Space, batch: Batch, x: Float64Array): Differences {
  const { probes } = batch;
  const value = batch.values[0];
  const order = batch.central ? 2 : 1;
  const offsets = new Float64Array((order * probes.length) / dimension);
  const points = batch.askValues(batch.phase, offsets.length);
  for (let k = 0; k < offsets.length; k += order) {
    const row = (k / order) * dimension;
    let ahead = 2;
    let behind = 2;
    for (let i = 0; i < dimension; i++) {
      const p = probes[row + i];
      if (p === 0) continue;
      ahead = Math.min(ahead, ((p > 0 ? upper[i] : lower[i]) - x[i]) / p);
      behind = Math.min(behind, (x[i] - (p > 0 ? lower[i] : upper[i])) / p);
    }
    // Beside a bound, both points go to the side that has room.
    const centred = order === 2 && Math.min(ahead, behind) >= 1;
    offsets[k] = centred ? 1 : (ahead >= behind ? ahead : -behind) / 2;
    if (order === 2) offsets[k + 1] = centred ? -1 : 2 * offsets[k];
    for (let n = k; n < k + order; n++) {
      for (let i = 0; i < dimension; i++) points[n * dimension + i] = x[i] + offsets[n] * probes[row + i];
    }
  }
  return { kind: "slopes", value, order, offsets };
}

/** A direction whose probes all failed gets the slope 0. */
export function tellDifferences({ kind, value, order, offsets }: Differences, batch: Batch): void {
  const slopes = kind === "slopes" ? batch.slopes : batch.derivatives.gradient;
  for (let k = 0; k < offsets.length; k += order) {
    const a = offsets[k];
    const b = offsets[k + order - 1];
    const towardsA = (batch.values[k] - value) / a;
    const towardsB = (batch.values[k + order - 1] - value) / b;
    // The slope at 0 of the parabola through the three points.
    let slope = (towardsA * b - towardsB * a) / (b - a);
    if (!Number.isFinite(slope)) slope = Number.isFinite(towardsA) ? towardsA : towardsB;
    slopes[k / order] = Number.isFinite(slope) ? slope : 0;
    batch.bends[k / order] = (2 * (towardsB - towardsA)) / (b - a);
  }
  batch.kind = kind;
}

/**
 * Fills the gradient and the Jacobian. Formulas may have moved the probes off their axes, so the slopes are fitted to
 * where they really were.
 */
export function tellConstrainedDifferences(
  { dimension, constraints }: Space,
  { offsets }: Differences,
  batch: Batch,
): void {
  const { points, values, derivatives } = batch;
  const centre = points.subarray(dimension * dimension);
  const probes = Array.from(offsets, (_, k) => ({
    k,
    move: offsets.map((offset, i) => (points[k * dimension + i] - centre[i]) / offset),
  })).filter(
    ({ k, move }) => Number.isFinite(values[k]) && move.every((step) => Math.abs(step) < LONGEST_DISPLACEMENT),
  );
  const normal = new Float64Array(dimension * dimension);
  for (const { move } of probes) {
    for (let i = 0; i < dimension; i++)
      for (let j = 0; move[i] !== 0 && j <= i; j++) normal[i * dimension + j] += move[i] * move[j];
  }
  for (let i = 0; i < dimension; i++) normal[i * dimension + i] += RIDGE;
  factorCholesky(normal, dimension);

  const slopesOf = (outputAt: (k: number) => number): Float64Array => {
    const rises = new Float64Array(dimension);
    for (const { k, move } of probes) {
      const rise = outputAt(k) - outputAt(dimension);
      for (let i = 0; i < dimension; i++) rises[i] += rise * move[i];
    }
    solveCholesky(normal, dimension, rises);
    return rises.map((rise, i) => (Number.isFinite(rise) ? rise / offsets[i] : 0));
  };
  derivatives.gradient.set(slopesOf((k) => values[k]));
  for (let j = 0; j < constraints.length; j++) {
    derivatives.jacobian.set(
      slopesOf((k) => batch.constraints[k * constraints.length + j]),
      j * dimension,
    );
  }
  batch.kind = "derivatives";
}
