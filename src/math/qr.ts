// A rank-revealing factorisation A = Q·R, by modified Gram-Schmidt with column pivoting. Columns are first scaled to
// length 1, so the rank does not depend on their units. Least squares through it loses half as many digits as through AᵀA.
import { dot } from "./cholesky.ts";

/** Within this range a sum of squares has neither overflowed nor lost digits to underflow. */
const SAFE_SQUARES = { least: 1e-280, most: 1e280 };

/** The Euclidean length, for entries of any size. NaN if one is not finite. */
export function lengthOf(vector: Float64Array): number {
  const squares = dot(vector, vector, vector.length);
  if (squares > SAFE_SQUARES.least && squares < SAFE_SQUARES.most) return Math.sqrt(squares);
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]));
  if (largest === 0) return 0;
  let total = 0;
  for (let i = 0; i < vector.length; i++) total += (vector[i] / largest) * (vector[i] / largest);
  return largest * Math.sqrt(total);
}

function scale(vector: Float64Array, factor: number): void {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
}

/** Takes out of `vector` its component along a unit vector, and returns that component. */
function removeAlong(unit: Float64Array, vector: Float64Array): number {
  const component = dot(unit, vector, vector.length);
  for (let i = 0; i < vector.length; i++) vector[i] -= component * unit[i];
  return component;
}

export class PivotedQr {
  /** The columns of Q. Their number is the rank. */
  readonly basis: Float64Array[] = [];
  /** The column of A from which each came. */
  readonly pivots: number[] = [];
  /** The length of each column of A. */
  readonly lengths: number[] = [];
  readonly #capacity: number;
  readonly #tolerance: number;
  /** Row j holds the components of column j, at length 1, along the basis. */
  readonly #components: Float64Array;

  /** A column is dependent if less than `tolerance` of its length lies outside the span of the others. */
  constructor(capacity: number, tolerance: number) {
    this.#capacity = capacity;
    this.#tolerance = tolerance;
    this.#components = new Float64Array(capacity * capacity);
  }

  clear(): void {
    this.basis.length = this.pivots.length = this.lengths.length = 0;
    this.#components.fill(0);
  }

  /** Adds columns to A, pivoting among them only. They are overwritten. One that is not finite counts as 0. */
  append(columns: readonly Float64Array[]): void {
    const { basis, lengths } = this;
    const first = lengths.length;
    const waiting: number[] = [];
    for (const column of columns) {
      const length = lengthOf(column);
      const j = lengths.push(1 / length < Infinity && length < Infinity ? length : 0) - 1;
      if (lengths[j] === 0) continue;
      scale(column, 1 / length);
      for (let k = 0; k < basis.length; k++) this.#components[j * this.#capacity + k] = removeAlong(basis[k], column);
      waiting.push(j);
    }
    while (waiting.length > 0) {
      let longest = 0;
      let squares = 0;
      for (let k = 0; k < waiting.length; k++) {
        const column = columns[waiting[k] - first];
        const own = dot(column, column, column.length);
        if (own <= squares) continue;
        longest = k;
        squares = own;
      }
      const length = Math.sqrt(squares);
      if (length <= this.#tolerance) return;
      const [pivot] = waiting.splice(longest, 1);
      const unit = columns[pivot - first];
      scale(unit, 1 / length);
      this.#components[pivot * this.#capacity + basis.length] = length;
      for (const j of waiting)
        this.#components[j * this.#capacity + basis.length] = removeAlong(unit, columns[j - first]);
      basis.push(unit);
      this.pivots.push(pivot);
    }
  }

  /** R's entry: the component of column j along basis vector k. */
  component(j: number, k: number): number {
    return this.#components[j * this.#capacity + k] * this.lengths[j];
  }

  /** Moves the vector's components along the basis into `components`, which leaves its residual. */
  reduce(vector: Float64Array, components: Float64Array, from = 0): void {
    for (let k = from; k < this.basis.length; k++) components[k] = removeAlong(this.basis[k], vector);
  }

  /** Writes the x for which A·x has these components, with 0 for each dependent column. */
  solve(components: Float64Array, x: Float64Array): void {
    const { pivots, lengths } = this;
    for (let j = 0; j < lengths.length; j++) x[j] = 0;
    for (let k = pivots.length - 1; k >= 0; k--) {
      let rest = components[k];
      for (let later = k + 1; later < pivots.length; later++) {
        rest -= this.#components[pivots[later] * this.#capacity + k] * x[pivots[later]];
      }
      x[pivots[k]] = rest / this.#components[pivots[k] * this.#capacity + k];
    }
    for (const j of pivots) x[j] /= lengths[j];
  }
}

/** The work of factoring this many columns. */
export function qrWork(rows: number, columns: number): number {
  return columns * (60 + 2 * rows) + columns * columns * (15 + rows);
}
