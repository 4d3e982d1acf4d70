// CMA-ES searches an unbounded space that is folded into its region: mirrored a margin beyond each bound,
// and bent by a parabola within a margin of it. An optimum on a bound becomes a smooth minimum, like any other.
import type { Region } from "../../space.ts";

/** In widths of the region. */
const MARGIN = 0.02;

/** Rounding gives an integer's bound its share already. */
function marginOf({ width }: Region, integer: Uint8Array, i: number): number {
  return integer[i] ? 0 : MARGIN * width[i];
}

/** Folds the point that begins at `row`, and returns how far it was beyond the mirrors, in widths of the region. */
export function fold(region: Region, integer: Uint8Array, points: Float64Array, row: number): number {
  const { lower, upper, width } = region;
  let overshoot = 0;
  for (let i = 0; i < width.length; i++) {
    const free = points[row + i];
    const margin = marginOf(region, integer, i);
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

/** The inverse of `fold` that lies nearest the region. */
export function unfold(region: Region, integer: Uint8Array, i: number, x: number): number {
  const margin = marginOf(region, integer, i);
  const lower = region.lower[i];
  const upper = region.upper[i];
  if (x < lower + margin) return lower - margin + 2 * Math.sqrt(margin) * Math.sqrt(Math.max(0, x - lower));
  return x > upper - margin ? upper + margin - 2 * Math.sqrt(margin) * Math.sqrt(Math.max(0, upper - x)) : x;
}
