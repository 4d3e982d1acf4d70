// `interp`: straight lines through a table of points, level beyond its ends. Its table makes it more than a row of the
// operator table, but it has all that a row has. Its derivative is the kernel's `slope`, which is flat.
import { type Intervals, State } from "./intervals.ts";
import { lowered, raised, Shape } from "./rule.ts";

/** Nanoseconds for one lookup in a short table. */
export const POLYLINE_COST = 8;

export class Polyline {
  /** As the kernel reads it: the count, the xs and the ys. */
  readonly table: Float64Array;
  /** Strictly rising. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;

  constructor(xs: ArrayLike<number>, ys: ArrayLike<number>) {
    const count = xs.length;
    this.table = new Float64Array(1 + 2 * count);
    this.table[0] = count;
    this.xs = this.table.subarray(1, 1 + count);
    this.ys = this.table.subarray(1 + count);
    this.xs.set(xs);
    this.ys.set(ys);
  }

  /** The very bits that the kernel gets. At a point of the table it is exact. */
  value(x: number): number {
    const { xs, ys } = this;
    if (x <= xs[0]) return ys[0];
    if (x >= xs[xs.length - 1]) return ys[xs.length - 1];
    const piece = this.#pieceAt(x);
    return ys[piece] + this.#slopeOf(piece) * (x - xs[piece]);
  }

  /** At a point of the table, that of the line to its right; at the last, that of the line to its left. */
  slope(x: number): number {
    const { xs } = this;
    return xs.length === 1 || x < xs[0] || x > xs[xs.length - 1] ? 0 : this.#slopeOf(this.#pieceAt(x));
  }

  enclose(slots: Intervals, to: number, a: number): void {
    const { xs, ys } = this;
    slots.set(to, Infinity, -Infinity, slots.state[a]);
    if (slots.state[a] === State.empty) return;
    for (let side = 0; side < 2; side++) {
      const x = Math.min(xs[xs.length - 1], Math.max(xs[0], side === 0 ? slots.lower[a] : slots.upper[a]));
      const piece = this.#pieceAt(x);
      const y = this.value(x);
      if (x === xs[piece] || x === xs[piece + 1]) slots.include(to, y, y);
      else {
        const size = Math.abs(ys[piece]) + Math.abs(ys[piece + 1]);
        slots.include(to, lowered(y, size), raised(y, size));
      }
    }
    for (let k = this.#pieceAt(slots.lower[a]); k < xs.length && xs[k] <= slots.upper[a]; k++) {
      if (xs[k] >= slots.lower[a]) slots.include(to, ys[k], ys[k]);
    }
  }

  /** The Shape bits that hold over slot a. */
  shape(slots: Intervals, a: number): number {
    const { xs } = this;
    let shape: number = Shape.affine | Shape.rising | Shape.falling;
    let previous = Number.NaN;
    // Pieces -1 and xs.length - 1 are the level parts beyond the ends.
    const first = slots.lower[a] < xs[0] ? -1 : this.#pieceAt(slots.lower[a]);
    for (let piece = first; piece < xs.length && (piece === first || xs[piece] < slots.upper[a]); piece++) {
      const slope = piece < 0 || piece === xs.length - 1 ? 0 : this.#slopeOf(piece);
      if (slope !== 0) shape &= ~(slope > 0 ? Shape.falling : Shape.rising);
      if (slope > previous) shape &= ~Shape.concave;
      if (slope < previous) shape &= ~Shape.convex;
      previous = slope;
    }
    return shape;
  }

  /** The last point at or before x, but never the table's last of several. */
  #pieceAt(x: number): number {
    let left = 0;
    for (let right = this.xs.length - 1; right - left > 1; ) {
      const middle = (left + right) >> 1;
      if (this.xs[middle] <= x) left = middle;
      else right = middle;
    }
    return left;
  }

  #slopeOf(piece: number): number {
    return (this.ys[piece + 1] - this.ys[piece]) / (this.xs[piece + 1] - this.xs[piece]);
  }
}
