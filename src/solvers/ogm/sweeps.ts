import type { Candidate } from "../candidate.ts";
import { randomPoint } from "../sampling.ts";
import type { Context } from "../solver.ts";
import { type Lines, startLines } from "./lines.ts";

export interface SweepChoice {
  /** The evaluations that the caller has left. */
  left: number;
  best: Candidate | undefined;
  rotated: boolean;
  fromBest: boolean;
}

/** Sweeps from the best point, or from a random one for as long as they may yet beat it. */
export function startSweeps(context: Context, { left, best, rotated, fromBest }: SweepChoice): Lines {
  const perLine = left / context.space.dimension;
  // A small budget affords coarser, fewer and less patient sweeps.
  const settings = {
    scan: Math.max(4, Math.min(32, Math.floor(perLine / 4))),
    sweeps: Math.min(12, Math.ceil(perLine / 16)),
    promise: perLine > 300 ? 0.5 : 0.9,
    patience: Math.min(3, Math.ceil(perLine / 300)),
    rotated,
    toBeat: !fromBest && best?.infeasibility === 0 ? best.value : Number.POSITIVE_INFINITY,
  };
  return startLines((fromBest && best) || randomPoint(context), settings);
}
