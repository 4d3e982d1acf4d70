// A test of whether coordinates interact, in three evaluations (as in Omidvar and others' differential grouping). If they
// do not, what two moves change together is the sum of what each changes alone.
import type { Batch } from "../../batch.ts";
import { randomPoint } from "../../regions.ts";
import type { Context } from "../../solver.ts";
import type { Lines } from "./lines.ts";

/** The most by which the sum may miss, as a share of the two changes. */
const INTERACTION = 0.01;

/** Asks for a random point, and for the base with the first half of that point's coordinates, and with the second. */
export function askHalfMoves({ base, region }: Lines, { random }: Context, batch: Batch): void {
  const moved = randomPoint(random, region);
  const half = base.length >> 1;
  const points = batch.askValues("ogm", 3);
  points.set(moved);
  points.set([...moved.subarray(0, half), ...base.subarray(half)], base.length);
  points.set([...base.subarray(0, half), ...moved.subarray(half)], 2 * base.length);
}

export function movesAddUp({ baseScore }: Lines, { values }: Batch): boolean {
  const [both, first, second] = values.subarray(0, 3).map((value) => value - baseScore.value);
  return Math.abs(first + second - both) < INTERACTION * (Math.abs(first) + Math.abs(second));
}
