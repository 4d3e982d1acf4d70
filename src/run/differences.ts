// Turns a request for derivatives or slopes into more points, and their values back into the answer.
import type { Batch } from "../solvers/batch.ts";
import type { Space } from "../solvers/space.ts";

/** As a share of each variable's scale. A black box is often accurate to far fewer digits than a formula. */
const STEP = 1e-5;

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

function askAlongAxes({ dimension, upper, integer }: Space, batch: Batch, x: Float64Array): Differences {
  const value = batch.values[0];
  const points = batch.askValues(batch.phase, dimension);
  const offsets = x.map((centre, i) => {
    const wanted = Math.max(batch.scale[i] * STEP, 4 * Number.EPSILON * Math.abs(centre));
    const step = integer[i] ? Math.ceil(wanted) : wanted;
    const moved = centre + step <= upper[i] ? centre + step : centre - step;
    points.set(x, i * dimension);
    points[i * dimension + i] = moved;
    return moved - centre;
  });
  return { kind: "derivatives", value, order: 1, offsets };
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
