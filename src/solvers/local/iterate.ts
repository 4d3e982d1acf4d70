import type { Batch } from "../batch.ts";
import { type Candidate, NO_SCORE } from "../candidate.ts";
import type { Space } from "../space.ts";

/** An evaluated point of a descent. */
export interface Iterate extends Candidate {
  constraints: Float64Array;
}

export function createIterate({ dimension, constraints }: Space): Iterate {
  return { x: new Float64Array(dimension), ...NO_SCORE, constraints: new Float64Array(constraints.length) };
}

export function copyIterate(from: Iterate, to: Iterate): void {
  to.x.set(from.x);
  to.constraints.set(from.constraints);
  to.value = from.value;
  to.infeasibility = from.infeasibility;
}

/** Copies the batch's first answer. */
export function readIterate(batch: Batch, to: Iterate): void {
  for (let i = 0; i < to.x.length; i++) to.x[i] = batch.points[i];
  for (let j = 0; j < to.constraints.length; j++) to.constraints[j] = batch.constraints[j];
  to.value = batch.values[0];
  to.infeasibility = batch.infeasibilities[0];
}
