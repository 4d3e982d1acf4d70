// Gathers 2·JᵀWJ without holding J. Each loop adds its rows' products to a matrix M over its inputs: the variables,
// and shared scalars h such as 1/b. With T = [I; ∇h], the loops' part is Tᵀ(M + Mᵀ)T. A residual outside any loop
// adds 2w·∇r·∇rᵀ, over the nonzero entries of ∇r.
import { heap } from "../kernel.ts";
import type { Tape } from "./tape.ts";

export interface GaussNewtonParts {
  readonly dimension: number;
  /** The address of M. */
  readonly matrix: number;
  /** The tape's rows from here on are the shared scalars, then the residuals outside loops. */
  readonly firstRow: number;
  readonly sharedCount: number;
  readonly weights: Float64Array;
}

export class GaussNewton {
  readonly #parts: GaussNewtonParts;
  readonly #order: number;
  /** The nonzero entries of one gradient. */
  readonly #places: Int32Array;
  readonly #entries: Float64Array;

  constructor(parts: GaussNewtonParts) {
    this.#parts = parts;
    this.#order = parts.dimension + parts.sharedCount;
    this.#places = new Int32Array(parts.dimension);
    this.#entries = new Float64Array(parts.dimension);
  }

  /** Comes before the kernel runs. */
  clear(): void {
    const start = this.#parts.matrix >> 3;
    heap.numbers.fill(0, start, start + this.#order * this.#order);
  }

  finish(tape: Tape, scale: number, into: Float64Array): void {
    const { dimension, firstRow, sharedCount, weights } = this.#parts;
    for (let h = sharedCount - 1; h >= 0; h--) this.#substitute(dimension + h, this.#readRow(tape, firstRow + h));
    for (let k = 0; k < weights.length; k++)
      this.#addSquare(weights[k], this.#readRow(tape, firstRow + sharedCount + k));
    const { numbers } = heap;
    const start = this.#parts.matrix >> 3;
    const order = this.#order;
    for (let i = 0; i < dimension; i++) {
      for (let j = 0; j <= i; j++) {
        const entry = scale * (numbers[start + i * order + j] + numbers[start + j * order + i]);
        into[i * dimension + j] = into[j * dimension + i] = entry;
      }
    }
  }

  #readRow(tape: Tape, row: number): number {
    tape.pass(row);
    const { adjoints } = tape;
    let count = 0;
    for (let place = 0; place < this.#parts.dimension; place++) {
      if (adjoints[place] === 0) continue;
      this.#places[count] = place;
      this.#entries[count++] = adjoints[place];
      adjoints[place] = 0;
    }
    return count;
  }

  /** Moves the last row and column that remain in M, those of a shared scalar, onto the variables behind it. */
  #substitute(last: number, count: number): void {
    const { numbers } = heap;
    const start = this.#parts.matrix >> 3;
    const order = this.#order;
    for (let other = 0; other < last; other++) {
      const cross = numbers[start + last * order + other] + numbers[start + other * order + last];
      if (cross === 0) continue;
      for (let k = 0; k < count; k++) numbers[start + other * order + this.#places[k]] += cross * this.#entries[k];
    }
    this.#addSquare(numbers[start + last * order + last], count);
  }

  /** Adds 2·weight·g·gᵀ to M + Mᵀ, for the gradient g last read. */
  #addSquare(weight: number, count: number): void {
    if (weight === 0) return;
    const { numbers } = heap;
    const places = this.#places;
    const entries = this.#entries;
    for (let p = 0; p < count; p++) {
      const row = (this.#parts.matrix >> 3) + places[p] * this.#order;
      const factor = weight * entries[p];
      for (let q = 0; q < p; q++) numbers[row + places[q]] += 2 * factor * entries[q];
      numbers[row + places[p]] += factor * entries[p];
    }
  }
}
