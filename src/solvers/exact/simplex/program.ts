// A linear program, min c·x with bounds on x and on each row of A·x, and the bound that any multipliers prove of it.
// It is written as A·x + s = 0: variable j is a column for j < width, and otherwise the slack of row j - width.
import { SparseLists } from "./sparse-lists.ts";

/** Every coefficient and side may be wrong by this share, which covers the roundings in making and summing them. */
export const ROUNDING = 1e-13;
/** On a side where a column has no bound, a reduced cost that cancels to this share of its terms is taken to be 0. */
const CANCELLED = 1e-12;

/** Where a variable stands. One that is not basic is at a bound, or at 0 if it has none. */
export const Place = { basic: 0, lower: 1, upper: -1, free: 2 } as const;

export class Program {
  readonly width: number;
  readonly mostRows: number;
  readonly rows = new SparseLists();
  readonly costs: Float64Array;
  /** For columns and slacks. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly places: Int8Array;
  /** c - Aᵀ·y from the last `provenBound`, moved towards 0 by its possible error. */
  readonly safeCosts: Float64Array;
  readonly #termSizes: Float64Array;

  constructor(width: number, mostRows: number) {
    this.width = width;
    this.mostRows = mostRows;
    this.costs = new Float64Array(width);
    this.lower = new Float64Array(width + mostRows);
    this.upper = new Float64Array(width + mostRows);
    this.places = new Int8Array(width + mostRows);
    this.safeCosts = new Float64Array(width);
    this.#termSizes = new Float64Array(width);
  }

  /** Ends the row whose entries have been pushed to `rows`. It is scaled to a largest entry of 1. */
  closeRow(lower: number, upper: number, place: number): void {
    const { rows } = this;
    const slack = this.width + rows.count;
    let largest = 0;
    for (let at = rows.starts[rows.count]; at < rows.size; at++) largest = Math.max(largest, Math.abs(rows.values[at]));
    const divisor = largest || 1;
    for (let at = rows.starts[rows.count]; at < rows.size; at++) rows.values[at] /= divisor;
    rows.close();
    this.lower[slack] = -upper / divisor;
    this.upper[slack] = -lower / divisor;
    this.places[slack] = place;
  }

  /**
   * A value that costWeight·c·x is not below, from c·x = y·(A·x) + (c - Aᵀ·y)·x (Neumaier and Shcherbina, 2004). It
   * holds for any y, so no fault of the simplex method can make it false. With a weight of 0, a value above 0 proves
   * that there is no x.
   */
  provenBound(multipliers: Float64Array, costWeight: number): number {
    const { width, rows, lower, upper, safeCosts } = this;
    const { starts, indices, values } = rows;
    const termSizes = this.#termSizes;
    let total = 0;
    let size = 0;
    for (let j = 0; j < width; j++) {
      safeCosts[j] = costWeight * this.costs[j];
      termSizes[j] = Math.abs(safeCosts[j]);
    }
    for (let i = 0; i < rows.count; i++) {
      const y = multipliers[i];
      const side = y > 0 ? -upper[width + i] : -lower[width + i];
      if (y === 0 || !Number.isFinite(side)) continue;
      total += y * side;
      size += Math.abs(y * side);
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        safeCosts[indices[at]] -= y * values[at];
        termSizes[indices[at]] += Math.abs(y * values[at]);
      }
    }
    for (let j = 0; j < width; j++) {
      if (termSizes[j] === 0) continue;
      const cost = safeCosts[j];
      const error = ROUNDING * termSizes[j];
      const isCancelled = Math.abs(cost) <= CANCELLED * termSizes[j];
      const from = isCancelled && lower[j] === -Infinity ? Math.min(0, upper[j]) : lower[j];
      const until = isCancelled && upper[j] === Infinity ? Math.max(0, lower[j]) : upper[j];
      const least = Math.min(
        from * (from < 0 ? cost + error : cost - error),
        until * (until < 0 ? cost + error : cost - error),
      );
      total += least;
      size += Math.abs(least);
      safeCosts[j] = isCancelled ? 0 : cost - Math.sign(cost) * error;
    }
    const bound = total - ROUNDING * size;
    return bound < Infinity ? bound : -Infinity;
  }
}
