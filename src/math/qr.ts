// A rank-revealing factorisation A = Q·R, by modified Gram-Schmidt with column pivoting. Each column is measured against its
// own length, so the rank does not depend on their units. Least squares through it loses half as many digits as through AᵀA.
import { dot } from "./cholesky.ts";

/** Within this range a sum of squares has neither overflowed nor lost digits to underflow. */
const SAFE_SQUARES = { least: 1e-280, most: 1e280 };
/** A column that is longer or shorter by more than this factor is scaled, so that its products stay in range. */
const ORDINARY_LENGTH = 1e30;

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

/** Subtracts a multiple of `other` from `vector`, and returns the sum of squares of what is left. */
function subtract(vector: Float64Array, multiple: number, other: Float64Array): number {
  const { length } = vector;
  let even = 0;
  let odd = 0;
  let i = length & 1;
  if (i === 1) {
    vector[0] -= multiple * other[0];
    odd = vector[0] * vector[0];
  }
  for (; i < length; i += 2) {
    const a = vector[i] - multiple * other[i];
    const b = vector[i + 1] - multiple * other[i + 1];
    vector[i] = a;
    vector[i + 1] = b;
    even += a * a;
    odd += b * b;
  }
  return even + odd;
}

export class PivotedQr {
  rank = 0;
  columnCount = 0;
  /** The length of each column of A. */
  readonly lengths: Float64Array;
  /** A's columns, overwritten; and their numbers, with those that became the columns of Q first. */
  readonly #columns: Float64Array[] = [];
  readonly #order: Int32Array;
  /** The length of each column as it is now held. Not scaling them to 1 saves a third of the passes over them. */
  readonly #remains: Float64Array;
  /** One over that length at first. */
  readonly #scales: Float64Array;
  readonly #capacity: number;
  readonly #tolerance: number;
  /** Row j holds the components of column j, at length 1, along the columns of Q. */
  readonly #components: Float64Array;

  /** A column is dependent if less than `tolerance` of its length lies outside the span of the others. */
  constructor(capacity: number, tolerance: number) {
    this.lengths = new Float64Array(capacity);
    this.#order = new Int32Array(capacity);
    this.#remains = new Float64Array(capacity);
    this.#scales = new Float64Array(capacity);
    this.#capacity = capacity;
    this.#tolerance = tolerance;
    this.#components = new Float64Array(capacity * capacity);
  }

  clear(): void {
    this.rank = this.columnCount = 0;
  }

  /** A copy of column k of Q. */
  basis(k: number): Float64Array {
    const j = this.#order[k];
    return this.#columns[j].map((entry) => entry / this.#remains[j]);
  }

  dependentColumns(): number[] {
    const independent = this.#order.subarray(0, this.rank);
    return [...this.lengths.subarray(0, this.columnCount).keys()].filter((j) => !independent.includes(j));
  }

  /** Adds columns to A, pivoting among them only. They are overwritten. One that is not finite counts as 0. */
  append(columns: readonly Float64Array[]): void {
    const order = this.#order;
    let end = this.rank;
    for (const column of columns) if (this.#admit(column)) order[end++] = this.columnCount - 1;
    for (; this.rank < end; this.rank++) {
      const { rank } = this;
      // The very first column has all of its length like all others, so it needs no choosing.
      const share = rank === 0 ? 1 : this.#bringLongestForward(end);
      if (share <= this.#tolerance) return;
      this.#components[order[rank] * this.#capacity + rank] = share;
      for (let k = rank + 1; k < end; k++) this.#takeOut(rank, order[k]);
    }
  }

  /** Measures a new column, and takes out what Q already spans. False if it is 0. */
  #admit(column: Float64Array): boolean {
    const j = this.columnCount++;
    const length = lengthOf(column);
    const isUsable = 1 / length < Infinity && length < Infinity;
    const isExtreme = length > ORDINARY_LENGTH || length < 1 / ORDINARY_LENGTH;
    if (isExtreme) for (let i = 0; i < column.length; i++) column[i] /= length;
    this.#columns[j] = column;
    this.lengths[j] = isUsable ? length : 0;
    this.#remains[j] = isExtreme ? 1 : length;
    this.#scales[j] = 1 / this.#remains[j];
    for (let k = 0; k < this.#capacity; k++) {
      if (isUsable && k < this.rank) this.#takeOut(k, j);
      else this.#components[j * this.#capacity + k] = 0;
    }
    return isUsable;
  }

  /** Takes out of column j its component along column k of Q. */
  #takeOut(k: number, j: number): void {
    const column = this.#columns[j];
    const along = this.#columns[this.#order[k]];
    const inverse = 1 / this.#remains[this.#order[k]];
    const component = inverse * dot(along, column, column.length);
    this.#components[j * this.#capacity + k] = component * this.#scales[j];
    this.#remains[j] = Math.sqrt(subtract(column, inverse * component, along));
  }

  /** Among the columns that wait, up to place `end` in the order. Returns the share of its length that remains. */
  #bringLongestForward(end: number): number {
    const order = this.#order;
    let longest = 0;
    for (let k = this.rank; k < end; k++) {
      const j = order[k];
      const share = this.#remains[j] * this.#scales[j];
      if (share <= longest) continue;
      longest = share;
      order[k] = order[this.rank];
      order[this.rank] = j;
    }
    return longest;
  }

  /** R's entry: the component of column j along column k of Q. */
  component(j: number, k: number): number {
    return this.#components[j * this.#capacity + k] * this.lengths[j];
  }

  /** Moves the vector's components along Q into `components`, which leaves its residual. */
  reduce(vector: Float64Array, components: Float64Array, from = 0): void {
    for (let k = from; k < this.rank; k++) {
      const along = this.#columns[this.#order[k]];
      const inverse = 1 / this.#remains[this.#order[k]];
      components[k] = inverse * dot(along, vector, vector.length);
      subtract(vector, inverse * components[k], along);
    }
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
  return columns * (60 + rows) + columns * columns * (15 + rows);
}
