// What a stint remembers of its solver's requests, where the caller evaluates.
import type { Batch } from "../../solvers/batch.ts";
import type { OpenBatch } from "../open-batch.ts";

export type Asker = Pick<OpenBatch, "listener" | "differences">;

export interface HeldRequest extends Asker, Pick<Batch, "phase" | "origin"> {
  points: Float64Array;
  /** In the caller's sense. */
  values: Float64Array;
  constraints: Float64Array;
  /** The rows that still lack an answer, and each row's key in the memory. */
  waiting: number[];
  keys: number[];
  /** What each trial of the open round is for: a row, or a negative code for one that answers none. */
  round: number[];
}

export interface Requests {
  /** The one that is being answered. */
  held: HeldRequest | null;
  /** The points that have been asked for since one last needed a trial. */
  idlePoints: number;
  /** The scale of the last gradient along the axes, while only single points have been asked for since. */
  gradientScale: Float64Array | null;
}

/** A solver that asks for this many points in a row that need no trial has nothing new to offer. */
const MOST_IDLE_POINTS = 50_000;

export function hasRunDry({ idlePoints }: Requests): boolean {
  return idlePoints >= MOST_IDLE_POINTS;
}
