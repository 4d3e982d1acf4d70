// A problem of integers alone, with no more points than the budget, is solved exactly by trying them all.
import type { Batch } from "../batch.ts";
import type { Context, Space } from "../solver.ts";

const BATCH = 64;

/** Infinity if any variable is continuous. */
export function countPoints({ width, integer }: Space): number {
  return width.reduce((count, values, i) => (integer[i] ? count * values : Number.POSITIVE_INFINITY), 1);
}

/** Asks for the points from number `from` on, and returns how many. */
export function askEnumeration({ space }: Context, batch: Batch, from: number): number {
  const count = Math.min(BATCH, countPoints(space) - from);
  if (count === 0) return 0;
  const points = batch.askValues("enumeration", count);
  for (let k = 0; k < count; k++) {
    let rest = from + k;
    for (let i = 0; i < space.dimension; i++) {
      points[k * space.dimension + i] = space.lower[i] + 0.5 + (rest % space.width[i]);
      rest = Math.floor(rest / space.width[i]);
    }
  }
  return count;
}
