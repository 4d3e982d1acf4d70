// CMA-ES searches an unbounded space that is folded into the box: mirrored a margin beyond each bound,
// and bent by a parabola within a margin of it. An optimum on a bound becomes a smooth minimum, like any other.
import type { Space } from "../solver.ts";

const MARGIN = 0.02;

/** Rounding gives an integer's bound its share already. */
function marginOf({ integer, width }: Space, i: number): number {
  return integer[i] ? 0 : MARGIN * width[i];
}

/** Folds the point that begins at `row`, and returns how far it was beyond the mirrors, in widths of the box. */
export function fold(space: Space, points: Float64Array, row: number): number {
  const { dimension, lower, upper, width } = space;
  let overshoot = 0;
  for (let i = 0; i < dimension; i++) {
    const free = points[row + i];
    const margin = marginOf(space, i);
    if (free >= lower[i] + margin && free <= upper[i] - margin) continue;
    const span = width[i] + 2 * margin;
    const offset = free - (lower[i] - margin);
    overshoot += Math.max(0, -offset, offset - span) / width[i];
    const above = Math.abs(offset - 2 * span * Math.round(offset / (2 * span)));
    const below = span - above;
    if (above < 2 * margin) points[row + i] = lower[i] + above * (above / (4 * margin));
    else if (below < 2 * margin) points[row + i] = upper[i] - below * (below / (4 * margin));
    else points[row + i] = lower[i] - margin + above;
  }
  return overshoot;
}

/** The inverse of `fold` that lies nearest the box. */
export function unfold(space: Space, i: number, x: number): number {
  const margin = marginOf(space, i);
  const lower = space.lower[i];
  const upper = space.upper[i];
  if (x < lower + margin) return lower - margin + 2 * Math.sqrt(margin) * Math.sqrt(Math.max(0, x - lower));
  return x > upper - margin ? upper + margin - 2 * Math.sqrt(margin) * Math.sqrt(Math.max(0, upper - x)) : x;
}
