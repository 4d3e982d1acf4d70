// The basis as sparse factors L·U, and one more elementary factor for each pivot since they were made.
import { Place, type Program } from "./program.ts";
import { SparseLists } from "./sparse-lists.ts";

/** A pivot may be this share of its column's largest entry, if that keeps the factors sparser. */
const PIVOT_THRESHOLD = 0.1;
/** A column with no larger entry depends on the others. */
const SINGULAR = 1e-10;
const NEGLIGIBLE = 1e-18;
/** Past this work a basis is too dense to be worth keeping, and slacks take the place of its remaining columns. */
const MOST_WORK = 3e7;

/** Matrices that are the identity but for one column. A list's first entry is that column's diagonal. */
class ElementaryFactors extends SparseLists {
  /** Divides by the factors from `first` on, going by `step`. */
  solve(vector: Float64Array, first: number, step: number): void {
    const { starts, indices, values, count } = this;
    for (let k = first; k >= 0 && k < count; k += step) {
      const head = starts[k];
      if (vector[indices[head]] === 0) continue;
      const share = vector[indices[head]] / values[head];
      vector[indices[head]] = share;
      for (let at = head + 1, end = starts[k + 1]; at < end; at++) vector[indices[at]] -= share * values[at];
    }
  }

  solveTransposed(vector: Float64Array, first: number, step: number): void {
    const { starts, indices, values, count } = this;
    for (let k = first; k >= 0 && k < count; k += step) {
      const head = starts[k];
      let rest = vector[indices[head]];
      for (let at = head + 1, end = starts[k + 1]; at < end; at++) rest -= values[at] * vector[indices[at]];
      vector[indices[head]] = rest / values[head];
    }
  }
}

export class Factors {
  /** The basic variable that each row stands for. */
  readonly basics: Int32Array;
  readonly updates = new ElementaryFactors();
  readonly #left = new ElementaryFactors();
  readonly #right = new ElementaryFactors();
  readonly #program: Program;
  readonly #columns: SparseLists;
  /** While factoring: the entries of each waiting column in open rows (-1 for others), and the reverse. */
  readonly #columnCounts: Int32Array;
  readonly #rowCounts: Int32Array;
  readonly #column: Float64Array;
  readonly #isInPattern: Uint8Array;
  readonly #pattern: Int32Array;
  #work = 0;

  constructor(program: Program, columns: SparseLists) {
    const { width, mostRows } = program;
    this.#program = program;
    this.#columns = columns;
    this.basics = new Int32Array(mostRows);
    this.#columnCounts = new Int32Array(width);
    this.#rowCounts = new Int32Array(mostRows);
    this.#column = new Float64Array(mostRows);
    this.#isInPattern = new Uint8Array(mostRows);
    this.#pattern = new Int32Array(mostRows);
  }

  get size(): number {
    return this.#left.size + this.#right.size + this.updates.size;
  }

  /** Overwrites a vector with B⁻¹ times it. */
  solve(vector: Float64Array): void {
    this.#left.solve(vector, 0, 1);
    this.#right.solve(vector, this.#right.count - 1, -1);
    this.updates.solve(vector, 0, 1);
  }

  solveTransposed(vector: Float64Array): void {
    this.updates.solveTransposed(vector, this.updates.count - 1, -1);
    this.#right.solveTransposed(vector, 0, 1);
    this.#left.solveTransposed(vector, this.#left.count - 1, -1);
  }

  /** Makes a variable basic in a row. `solved` is B⁻¹ times its column. */
  replace(row: number, variable: number, solved: Float64Array): void {
    const { updates } = this;
    updates.push(row, solved[row]);
    for (let i = 0, height = this.#program.rows.count; i < height; i++) {
      if (Math.abs(solved[i]) > NEGLIGIBLE && i !== row) updates.push(i, solved[i]);
    }
    updates.close();
    this.basics[row] = variable;
  }

  /** Factors the basis that the program's places give, and mends them where they give none. Returns the work. */
  factor(): number {
    const { width, rows, places } = this.#program;
    const { basics } = this;
    const { starts, indices } = this.#columns;
    const columnCounts = this.#columnCounts.fill(-1);
    const rowCounts = this.#rowCounts.fill(0, 0, rows.count);
    for (const factors of [this.#left, this.#right, this.updates]) factors.truncate(0);
    for (let i = 0; i < rows.count; i++) basics[i] = places[width + i] === Place.basic ? width + i : -1;
    const waiting: number[] = [];
    for (let j = 0; j < width; j++) {
      if (places[j] !== Place.basic) continue;
      waiting.push(j);
      columnCounts[j] = 0;
      for (let at = starts[j]; at < starts[j + 1]; at++) {
        if (basics[indices[at]] >= 0) continue;
        columnCounts[j]++;
        rowCounts[indices[at]]++;
      }
    }
    // A column or a row with a single entry causes no fill, so these go first.
    const singleColumns = waiting.filter((j) => columnCounts[j] === 1);
    const singleRows: number[] = [];
    for (let i = 0; i < rows.count; i++) if (rowCounts[i] === 1) singleRows.push(i);
    this.#work = 8 * (width + rows.count) + 6 * rows.size;
    for (let left = waiting.length; left > 0; ) {
      let j = singleColumns.pop();
      if (j === undefined && singleRows.length > 0) j = this.#waitingColumnOf(singleRows.pop() as number);
      if (j === undefined) this.#work += waiting.length;
      j ??= this.#sparsest(waiting);
      if (j < 0 || columnCounts[j] < 0) continue;
      left--;
      columnCounts[j] = -1;
      for (let at = starts[j]; at < starts[j + 1]; at++) {
        if (basics[indices[at]] < 0 && --rowCounts[indices[at]] === 1) singleRows.push(indices[at]);
      }
      this.#work += 60 + this.#left.count;
      const row = this.#work < MOST_WORK ? this.#eliminate(j) : -1;
      if (row < 0) places[j] = Place.lower;
      for (let at = rows.starts[Math.max(0, row)]; row >= 0 && at < rows.starts[row + 1]; at++) {
        const other = rows.indices[at];
        if (columnCounts[other] > 0 && --columnCounts[other] === 1) singleColumns.push(other);
      }
    }
    for (let i = 0; i < rows.count; i++) {
      if (basics[i] >= 0) continue;
      basics[i] = width + i;
      places[width + i] = Place.basic;
    }
    return this.#work + 20 * this.size;
  }

  #waitingColumnOf(row: number): number {
    const { starts, indices } = this.#program.rows;
    if (this.basics[row] >= 0) return -1;
    for (let at = starts[row]; at < starts[row + 1]; at++) if (this.#columnCounts[indices[at]] >= 0) return indices[at];
    return -1;
  }

  #sparsest(waiting: readonly number[]): number {
    const counts = this.#columnCounts;
    let best = -1;
    for (const j of waiting) if (counts[j] >= 0 && (best < 0 || counts[j] < counts[best])) best = j;
    return best;
  }

  /** Adds column j to L and U. Returns its pivot row, or -1 if it depends on earlier columns. */
  #eliminate(j: number): number {
    const { basics } = this;
    const column = this.#column;
    const pattern = this.#pattern;
    const count = this.#loadReduced(j);
    let largest = 0;
    for (let k = 0; k < count; k++)
      if (basics[pattern[k]] < 0) largest = Math.max(largest, Math.abs(column[pattern[k]]));
    let row = -1;
    for (let k = 0; k < count && largest > SINGULAR; k++) {
      const i = pattern[k];
      if (basics[i] >= 0 || !(Math.abs(column[i]) >= PIVOT_THRESHOLD * largest)) continue;
      if (row < 0 || this.#rowCounts[i] < this.#rowCounts[row]) row = i;
    }
    if (row >= 0) {
      const left = this.#left;
      left.push(row, 1);
      this.#right.push(row, column[row]);
      for (let k = 0; k < count; k++) {
        const i = pattern[k];
        if (i === row || column[i] === 0) continue;
        if (basics[i] >= 0) this.#right.push(i, column[i]);
        else left.push(i, column[i] / column[row]);
      }
      this.#right.close();
      if (left.size > left.starts[left.count] + 1) left.close();
      else left.truncate(left.count);
      basics[row] = j;
    }
    for (let k = 0; k < count; k++) {
      column[pattern[k]] = 0;
      this.#isInPattern[pattern[k]] = 0;
    }
    return row;
  }

  /** Writes L⁻¹ times column j and the pattern of its entries, and returns their number. */
  #loadReduced(j: number): number {
    const column = this.#column;
    const pattern = this.#pattern;
    const isInPattern = this.#isInPattern;
    const columns = this.#columns;
    let count = 0;
    for (let at = columns.starts[j]; at < columns.starts[j + 1]; at++) {
      const i = columns.indices[at];
      column[i] += columns.values[at];
      if (!isInPattern[i]) pattern[count++] = i;
      isInPattern[i] = 1;
    }
    const { starts, indices, values } = this.#left;
    for (let k = 0; k < this.#left.count; k++) {
      const share = column[indices[starts[k]]];
      if (share === 0) continue;
      this.#work += 2 * (starts[k + 1] - starts[k]);
      for (let at = starts[k] + 1; at < starts[k + 1]; at++) {
        const i = indices[at];
        column[i] -= share * values[at];
        if (!isInPattern[i]) pattern[count++] = i;
        isInPattern[i] = 1;
      }
    }
    return count;
  }
}
