// The D lines through a base point. Along a coordinate, a place is that coordinate's value; along an axis, it is the
// distance from the base in widths of the region.
import type { Region } from "../../space.ts";

export interface Directions {
  region: Region;
  base: Float64Array;
  /** Rows of length 1, in widths of the region; null for the coordinates. */
  axes: Float64Array | null;
}

export function placeOfBase({ base, axes }: Directions, line: number): number {
  return axes ? 0 : base[line];
}

/** The places where the line enters and leaves the region. */
export function extentOf({ region, base, axes }: Directions, line: number): [number, number] {
  const { lower, upper, width } = region;
  const dimension = base.length;
  if (!axes) return [lower[line], upper[line]];
  let from = Number.NEGATIVE_INFINITY;
  let to = Number.POSITIVE_INFINITY;
  for (let i = 0; i < dimension; i++) {
    const speed = axes[line * dimension + i] * width[i];
    if (speed === 0) continue;
    from = Math.max(from, ((speed > 0 ? lower[i] : upper[i]) - base[i]) / speed);
    to = Math.min(to, ((speed > 0 ? upper[i] : lower[i]) - base[i]) / speed);
  }
  return [from, to];
}

/** Moves point k, which is still level with the base on this line, to a place on it. */
export function moveAlong(
  { region: { width }, axes }: Directions,
  line: number,
  at: number,
  points: Float64Array,
  k: number,
): void {
  const dimension = width.length;
  if (!axes) points[k * dimension + line] = at;
  else for (let i = 0; i < dimension; i++) points[k * dimension + i] += at * axes[line * dimension + i] * width[i];
}

/** The place of point k on the line. */
export function placeOf(
  { region: { width }, base, axes }: Directions,
  line: number,
  points: Float64Array,
  k: number,
): number {
  const dimension = width.length;
  if (!axes) return points[k * dimension + line];
  let at = 0;
  for (let i = 0; i < dimension; i++)
    at += ((points[k * dimension + i] - base[i]) / width[i]) * axes[line * dimension + i];
  return at;
}
