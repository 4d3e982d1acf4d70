import type { Batch } from "../solvers/batch.ts";
import { sampleUniformly } from "../solvers/sampling.ts";
import type { Context } from "../solvers/solver.ts";
import { CALIBRATION_POINTS } from "./feasibility.ts";

/**
 * Asks for what is evaluated before there is a solver: the caller's starts, then the points that calibrate the
 * constraints, or the one point of a problem whose variables are all fixed. Returns false if there is nothing.
 */
export function askOpening(context: Context, batch: Batch, phase: string, starts: readonly Float64Array[]): boolean {
  const { dimension, constraints } = context.space;
  const drawn = dimension === 0 ? Number(starts.length === 0) : constraints.length && CALIBRATION_POINTS;
  if (starts.length + drawn === 0) return false;
  const points = batch.askValues(phase, starts.length + drawn);
  for (const [k, x] of starts.entries()) points.set(x, k * dimension);
  sampleUniformly(context, points.subarray(starts.length * dimension), drawn);
  return true;
}
