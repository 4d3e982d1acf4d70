import type { Derivatives, EvaluationCost } from "../evaluate/evaluator.ts";
import type { Problem } from "../evaluate/problem.ts";
import type { Batch } from "../solvers/batch.ts";
import type { Space } from "../solvers/solver.ts";

const NO_COST: EvaluationCost = { value: 0, gradient: 0, gaussNewton: 0 };

/** Translates between a problem and the space that solvers see, which has no fixed variables and is minimised. */
export class FreeVariables {
  readonly space: Space;
  readonly #problem: Problem;
  /** The problem's index of each free variable. */
  readonly #indices: number[];
  readonly #lowest: Float64Array;
  readonly #highest: Float64Array;
  readonly #integers: number[];
  #expanded = new Float64Array(0);
  #derivatives: Derivatives | null = null;

  constructor(problem: Problem) {
    const { lower, upper, integer, evaluator } = problem;
    const indices = [...lower.keys()].filter((i) => lower[i] < upper[i]);
    this.#problem = problem;
    this.#indices = indices;
    this.#lowest = this.reduce(lower);
    this.#highest = this.reduce(upper);
    this.#integers = [...indices.keys()].filter((k) => integer[indices[k]]);
    const from = Float64Array.from(indices, (i) => lower[i] - integer[i] / 2);
    const to = Float64Array.from(indices, (i) => upper[i] + integer[i] / 2);
    const linear = evaluator?.leastSquares?.linearVariables;
    this.space = {
      dimension: indices.length,
      lower: from,
      upper: to,
      width: to.map((end, k) => end - from[k]),
      integer: Uint8Array.from(indices, (i) => integer[i]),
      constraints: evaluator?.constraints ?? [],
      exactDerivatives: evaluator?.differentiate !== undefined,
      leastSquares: linear ? { linearVariables: Uint8Array.from(indices, (i) => linear[i]) } : null,
      external: evaluator === null,
      cost: evaluator?.cost ?? NO_COST,
    };
  }

  reduce(x: ArrayLike<number>): Float64Array {
    return Float64Array.from(this.#indices, (i) => x[i]);
  }

  /** Row k of `points`, with the fixed variables put back. */
  expand(points: Float64Array, k = 0): number[] {
    return Array.from(this.#expandRows(points, k, 1).subarray(0, this.#problem.dimension));
  }

  /** The gate that every point passes: it ends inside the bounds, NaN included, with whole integers. */
  confine({ points, count, relaxed }: Batch): void {
    const { dimension } = this.space;
    const lowest = this.#lowest;
    const highest = this.#highest;
    for (let row = 0; row < count * dimension; row += dimension) {
      for (let i = 0; i < dimension; i++) {
        const x = points[row + i];
        if (!(x >= lowest[i])) points[row + i] = lowest[i];
        else if (x > highest[i]) points[row + i] = highest[i];
      }
      if (!relaxed) for (const i of this.#integers) points[row + i] = Math.round(points[row + i]) + 0;
    }
  }

  /** Evaluates `count` rows from row `from`; values stay in the caller's sense. */
  evaluate({ points, values, constraints }: Batch, from: number, count: number): void {
    const rest = (array: Float64Array, width: number): Float64Array => (from ? array.subarray(from * width) : array);
    const rows = this.#expandRows(points, from, count);
    this.#problem.evaluator?.evaluate(rows, count, rest(values, 1), rest(constraints, this.space.constraints.length));
  }

  /** Fills `batch.derivatives` for the batch's one point, and returns the work that took. */
  differentiate(batch: Batch): number {
    const { dimension: full, evaluator, sign } = this.#problem;
    const { dimension, constraints, cost, leastSquares } = this.space;
    this.#derivatives ??= {
      gradient: new Float64Array(full),
      jacobian: new Float64Array(constraints.length * full),
      gaussNewton: leastSquares && new Float64Array(full * full),
    };
    const { gradient, jacobian } = this.#derivatives;
    const gaussNewton = batch.wantsGaussNewton ? this.#derivatives.gaussNewton : null;
    evaluator?.differentiate?.(this.#expandRows(batch.points, 0, 1), { gradient, jacobian, gaussNewton });
    if (sign < 0) for (let i = 0; i < full; i++) gradient[i] = -gradient[i];
    if (dimension < full) {
      this.#compact(gradient, [0]);
      this.#compact(jacobian, [...constraints.keys()]);
      if (gaussNewton) this.#compact(gaussNewton, this.#indices);
    }
    batch.derivatives.gradient.set(dimension < full ? gradient.subarray(0, dimension) : gradient);
    batch.derivatives = { gradient: batch.derivatives.gradient, jacobian, gaussNewton };
    return cost.gradient + (gaussNewton ? cost.gaussNewton : 0) + (dimension < full ? jacobian.length : 0);
  }

  /** Moves the free columns of the given rows to the front of the matrix. */
  #compact(matrix: Float64Array, rows: readonly number[]): void {
    let at = 0;
    for (const row of rows) for (const i of this.#indices) matrix[at++] = matrix[row * this.#problem.dimension + i];
  }

  #expandRows(points: Float64Array, from: number, count: number): Float64Array {
    const { dimension: full, lower } = this.#problem;
    const { dimension } = this.space;
    if (dimension === full) return from ? points.subarray(from * full) : points;
    if (this.#expanded.length < count * full) {
      this.#expanded = new Float64Array(count * full).map((_, at) => lower[at % full]);
    }
    for (let k = 0; k < count; k++) {
      for (let i = 0; i < dimension; i++) {
        this.#expanded[k * full + this.#indices[i]] = points[(from + k) * dimension + i];
      }
    }
    return this.#expanded;
  }
}
