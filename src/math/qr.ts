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
  const { length } = vector;
  const component = dot(unit, vector, length);
  for (let i = 0; i < length; i++) vector[i] -= component * unit[i];
  return component;
}

export class PivotedQr {
  rank = 0;
  columnCount = 0;
  /** The length of each column of A. */
  readonly lengths: Float64Array;
  /** A's columns, overwritten; and their numbers, with those that became the columns of Q first. */
  readonly #columns: Float64Array[] = [];
  readonly #order: Int32Array;
  readonly #capacity: number;
  readonly #tolerance: number;
  /** Row j holds the components of column j, at length 1, along the columns of Q. */
  readonly #components: Float64Array;

  /** A column is dependent if less than `tolerance` of its length lies outside the span of the others. */
  constructor(capacity: number, tolerance: number) {
    this.lengths = new Float64Array(capacity);
    this.#order = new Int32Array(capacity);
    this.#capacity = capacity;
    this.#tolerance = tolerance;
    this.#components = new Float64Array(capacity * capacity);
  }

  clear(): void {
    this.rank = this.columnCount = 0;
  }

  /** Column k of Q. */
  basis(k: number): Float64Array {
    return this.#columns[this.#order[k]];
  }

  dependentColumns(): number[] {
    const independent = this.#order.subarray(0, this.rank);
    return [...this.lengths.subarray(0, this.columnCount).keys()].filter((j) => !independent.includes(j));
  }

  /** Adds columns to A, pivoting among them only. They are overwritten. One that is not finite counts as 0. */
  append(columns: readonly Float64Array[]): void {
    const order = this.#order;
    const earlier = this.rank;
    let end = earlier;
    for (const column of columns) if (this.#admit(column)) order[end++] = this.columnCount - 1;
    while (this.rank < end) {
      const { rank } = this;
      // The very first column has length 1 like all others, so it needs no choosing.
      const length = rank === 0 ? 1 : this.#bringLongestForward(end);
      if (length <= this.#tolerance) return;
      const unit = this.basis(rank);
      if (rank > 0) scale(unit, 1 / length);
      this.#components[order[rank] * this.#capacity + rank] = length;
      for (let k = rank + 1; k < end; k++)
        this.#components[order[k] * this.#capacity + rank] = removeAlong(unit, this.basis(k));
      this.rank++;
    }
  }

  /** Scales a new column, and takes out what Q already spans. False if it is 0. */
  #admit(column: Float64Array): boolean {
    const j = this.columnCount++;
    const length = lengthOf(column);
    const isUsable = 1 / length < Infinity && length < Infinity;
    this.#columns[j] = column;
    this.lengths[j] = isUsable ? length : 0;
    if (isUsable) scale(column, 1 / length);
    for (let k = 0; k < this.#capacity; k++) {
      this.#components[j * this.#capacity + k] = isUsable && k < this.rank ? removeAlong(this.basis(k), column) : 0;
    }
    return isUsable;
  }

  /** Among the columns that wait, up to place `end` in the order. Returns its length. */
  #bringLongestForward(end: number): number {
    const order = this.#order;
    let squares = 0;
    for (let k = this.rank; k < end; k++) {
      const j = order[k];
      const own = dot(this.#columns[j], this.#columns[j], this.#columns[j].length);
      if (own <= squares) continue;
      squares = own;
      order[k] = order[this.rank];
      order[this.rank] = j;
    }
    return Math.sqrt(squares);
  }

  /** R's entry: the component of column j along column k of Q. */
  component(j: number, k: number): number {
    return this.#components[j * this.#capacity + k] * this.lengths[j];
  }

  /** Moves the vector's components along Q into `components`, which leaves its residual. */
  reduce(vector: Float64Array, components: Float64Array, from = 0): void {
    for (let k = from; k < this.rank; k++) components[k] = removeAlong(this.basis(k), vector);
  }

  /** Writes the x for which A·x has these components, with 0 for each dependent column. */
  solve(components: Float64Array, x: Float64Array): void {
    const { rank } = this;
    const order = this.#order;
    for (let j = 0; j < this.columnCount; j++) x[j] = 0;
    for (let k = rank - 1; k >= 0; k--) {
      let rest = components[k];
      for (let later = k + 1; later < rank; later++)
        rest -= this.#components[order[later] * this.#capacity + k] * x[order[later]];
      x[order[k]] = rest / this.#components[order[k] * this.#capacity + k];
    }
    for (let k = 0; k < rank; k++) x[order[k]] /= this.lengths[order[k]];
  }
}

/** The work of factoring this many columns. */
export function qrWork(rows: number, columns: number): number {
  return columns * (60 + 2 * rows) + columns * columns * (15 + rows);
}
