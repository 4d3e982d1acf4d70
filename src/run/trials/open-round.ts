// The caller's side of a round: the trials that are handed out, and the results that come back in any order.
import { measuredFault } from "../../evaluate/external.ts";
import { type NamedValues, nameValues, toCallerPoint } from "../../model/variables.ts";
import type { Batch } from "../../solvers/batch.ts";
import type { Coordinates } from "../coordinates.ts";
import type { OpenBatch } from "../open-batch.ts";

export interface Trial {
  /** The evaluation's number, from 1. */
  id: number;
  x: number[];
  variables: NamedValues;
}

export interface OpenRound {
  coordinates: Coordinates;
  batch: Batch;
  open: OpenBatch | null;
  /** The id of the batch's first point. */
  firstId: number;
}

export function untoldTrials({ coordinates, batch, open, firstId }: OpenRound): Trial[] {
  const { problem } = coordinates;
  return [...(open?.told ?? []).entries()]
    .filter(([, told]) => !told)
    .map(([k]) => {
      const x = toCallerPoint(problem, coordinates.toProblem(batch.points, k));
      return { id: firstId + k, x, variables: nameValues(problem.variables, x) };
    });
}

export function takeResult(round: OpenRound, id: number, value: number | null, measured: readonly number[]): void {
  const { coordinates, batch, open, firstId } = round;
  const k = id - firstId;
  if (open?.told?.[k] !== 0) throw new RangeError(`Trial ${id} is not open`);
  const count = coordinates.problem.measuredConstraints;
  const fault = measuredFault(count, value, measured);
  if (fault) throw new RangeError(fault);
  const end = (k + 1) * coordinates.space.constraints.length;
  batch.constraints.fill(Number.NaN, end - count, end).set(measured, end - count);
  batch.values[k] = value ?? Number.NaN;
  open.told[k] = 1;
  open.done++;
}
