import { Batch } from "../solvers/batch.ts";
import type { Space } from "../solvers/space.ts";
import type { Differences } from "./differences.ts";

/** A batch that has been asked for and is not yet wholly evaluated. */
export interface OpenBatch {
  /** Who hears the answers: the solver, the solver's creation, or nobody where the budget cut the batch short. */
  listener: "solver" | "opening" | "none";
  differences: Differences | null;
  /** The points that have a value. Here they are evaluated in order. */
  done: number;
  /** Which points have a value, where the caller evaluates them in any order. */
  told: Uint8Array | null;
}

export interface SavedBatch extends OpenBatch {
  phase: string;
  relaxed: boolean;
  origin: Batch["origin"];
  points: Float64Array;
  /** In the caller's sense. */
  values: Float64Array;
  constraints: Float64Array;
}

export function saveBatch(open: OpenBatch, batch: Batch, space: Space): SavedBatch {
  const { phase, relaxed, origin, count } = batch;
  const points = batch.points.subarray(0, count * space.dimension);
  const constraints = batch.constraints.subarray(0, (open.told ? count : open.done) * space.constraints.length);
  return { ...open, phase, relaxed, origin, points, values: batch.values.subarray(0, count), constraints };
}

export function restoreBatch(
  { phase, relaxed, origin, points, values, constraints, ...open }: SavedBatch,
  batch: Batch,
): OpenBatch {
  batch.askValues(phase, values.length, relaxed).set(points);
  batch.origin = origin;
  batch.values.set(values);
  batch.constraints.set(constraints);
  return open;
}

/** A batch of the points that have a value so far. */
export function answeredPart({ done, told }: OpenBatch, batch: Batch, space: Space): Batch {
  const { dimension } = space;
  const rows = space.constraints.length;
  const part = new Batch(space);
  part.askValues(batch.phase, done, batch.relaxed);
  for (let k = 0, at = 0; at < done; k++) {
    if (told && !told[k]) continue;
    part.points.set(batch.points.subarray(k * dimension, (k + 1) * dimension), at * dimension);
    part.constraints.set(batch.constraints.subarray(k * rows, (k + 1) * rows), at * rows);
    part.values[at++] = batch.values[k];
  }
  return part;
}
