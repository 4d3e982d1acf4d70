// K = L·D·Lᵀ for a sparse symmetric K, in a fixed order and without pivoting. That is safe for a matrix whose diagonal
// blocks are definite (Vanderbei, 1995). For any other, the signs of D are those of K's eigenvalues, unless a pivot vanishes.
import type { SymmetricPattern } from "./minimum-degree.ts";

/** A pivot that is smaller than this share of the terms that made it is mostly rounding error. */
const LOST_PIVOT = 4 * Number.EPSILON;

function startsOf(lists: readonly number[][]): Int32Array {
  const starts = new Int32Array(lists.length + 1);
  for (const [k, list] of lists.entries()) starts[k + 1] = starts[k] + list.length;
  return starts;
}

export class SparseLdl {
  /** K, for the caller to fill: its diagonal, and one number for each place of the pattern. */
  readonly diagonal: Float64Array;
  readonly entries: Float64Array;
  /** Work units: the most for `factor`, what it last took, and those for `solve`. Zeros in K make the second far less. */
  readonly factorWork: number;
  lastFactorWork = 0;
  readonly solveWork: number;
  readonly #pattern: SymmetricPattern;
  readonly #order: Int32Array;
  /** K's entries left of the diagonal, row by row in the order of elimination: their numbers and their columns. */
  readonly #givenStarts: Int32Array;
  readonly #given: Int32Array;
  readonly #givenColumns: Int32Array;
  /** The columns of each row of L, rising. */
  readonly #rowStarts: Int32Array;
  readonly #rowColumns: Int32Array;
  /** L by columns. */
  readonly #columnStarts: Int32Array;
  readonly #columnRows: Int32Array;
  readonly #factor: Float64Array;
  readonly #pivots: Float64Array;
  readonly #filled: Int32Array;
  readonly #scratch: Float64Array;

  constructor(pattern: SymmetricPattern, order: Int32Array) {
    const { size, rows, columns } = pattern;
    const lists = (): number[][] => Array.from(order, () => []);
    const rank = new Int32Array(size);
    for (const [k, unknown] of order.entries()) rank[unknown] = k;
    const columnOf = (entry: number): number => Math.min(rank[rows[entry]], rank[columns[entry]]);
    const given = lists();
    for (let entry = 0; entry < rows.length; entry++) {
      given[Math.max(rank[rows[entry]], rank[columns[entry]])].push(entry);
    }
    // Row k of L has an entry in each column on the way from one of K's to k, where a column leads to its first row.
    const byRow = lists();
    const byColumn = lists();
    for (let k = 0; k < size; k++) {
      for (const entry of given[k]) {
        for (let column = columnOf(entry); column < k && byColumn[column].at(-1) !== k; column = byColumn[column][0]) {
          byColumn[column].push(k);
          byRow[k].push(column);
        }
      }
      byRow[k].sort((a, b) => a - b);
    }
    this.#pattern = pattern;
    this.#order = order;
    this.#givenStarts = startsOf(given);
    this.#given = Int32Array.from(given.flat());
    this.#givenColumns = this.#given.map(columnOf);
    this.#rowStarts = startsOf(byRow);
    this.#rowColumns = Int32Array.from(byRow.flat());
    this.#columnStarts = startsOf(byColumn);
    this.#columnRows = Int32Array.from(byColumn.flat());
    this.#factor = new Float64Array(this.#columnRows.length);
    this.#pivots = new Float64Array(size);
    this.#filled = new Int32Array(size);
    this.#scratch = new Float64Array(size);
    this.diagonal = new Float64Array(size);
    this.entries = new Float64Array(rows.length);
    const products = byColumn.reduce((sum, { length }) => sum + (length * length) / 2, 0);
    this.factorWork = products + 5 * this.#factor.length + 2 * rows.length + 6 * size;
    this.solveWork = 2 * this.#factor.length + 8 * size;
  }

  /** Returns the number of K's negative eigenvalues, or -1 where a pivot has vanished. */
  factor(): number {
    const { diagonal, entries } = this;
    const givenStarts = this.#givenStarts;
    const rowStarts = this.#rowStarts;
    const rowColumns = this.#rowColumns;
    const columnStarts = this.#columnStarts;
    const columnRows = this.#columnRows;
    const factor = this.#factor;
    const pivots = this.#pivots;
    const filled = this.#filled;
    const row = this.#scratch.fill(0);
    let negatives = 0;
    let work = 2 * entries.length + 6 * row.length;
    for (let k = 0; k < row.length; k++) {
      for (let at = givenStarts[k]; at < givenStarts[k + 1]; at++)
        row[this.#givenColumns[at]] = entries[this.#given[at]];
      let pivot = diagonal[this.#order[k]];
      let terms = Math.abs(pivot);
      for (let at = rowStarts[k]; at < rowStarts[k + 1]; at++) {
        const column = rowColumns[at];
        const value = row[column];
        const end = filled[column]++;
        if (value === 0) {
          factor[end] = 0;
          continue;
        }
        row[column] = 0;
        work += 3 + end - columnStarts[column];
        for (let below = columnStarts[column]; below < end; below++) row[columnRows[below]] -= factor[below] * value;
        factor[end] = value / pivots[column];
        pivot -= factor[end] * value;
        terms += Math.abs(factor[end] * value);
      }
      work += 2 * (rowStarts[k + 1] - rowStarts[k]);
      this.lastFactorWork = work;
      if (!(Math.abs(pivot) > LOST_PIVOT * terms)) return -1;
      if (pivot < 0) negatives++;
      pivots[k] = pivot;
      filled[k] = columnStarts[k];
    }
    return negatives;
  }

  /** Overwrites b with K⁻¹·b. */
  solve(b: Float64Array): void {
    const order = this.#order;
    const starts = this.#columnStarts;
    const rows = this.#columnRows;
    const factor = this.#factor;
    const y = this.#scratch;
    for (let k = 0; k < y.length; k++) y[k] = b[order[k]];
    for (let k = 0; k < y.length; k++) {
      const value = y[k];
      if (value !== 0) for (let at = starts[k]; at < starts[k + 1]; at++) y[rows[at]] -= factor[at] * value;
    }
    for (let k = y.length - 1; k >= 0; k--) {
      let value = y[k] / this.#pivots[k];
      for (let at = starts[k]; at < starts[k + 1]; at++) value -= factor[at] * y[rows[at]];
      y[k] = value;
      b[order[k]] = value;
    }
  }

  /** `into` -= K·x */
  subtractProduct(x: Float64Array, into: Float64Array): void {
    const { diagonal, entries } = this;
    const { rows, columns } = this.#pattern;
    for (let i = 0; i < x.length; i++) into[i] -= diagonal[i] * x[i];
    for (let k = 0; k < entries.length; k++) {
      into[rows[k]] -= entries[k] * x[columns[k]];
      into[columns[k]] -= entries[k] * x[rows[k]];
    }
  }
}
