import type { Derivatives, EvaluationCost } from "../evaluate/evaluator.ts";
import { constraintRows, type Problem } from "../evaluate/problem.ts";
import { SparseDerivatives } from "../evaluate/sparse/derivatives.ts";
import { exp, log } from "../math/elementary.ts";
import { addedConstant } from "../model/graph/added-constant.ts";
import { isKinked, reachable } from "../model/graph/node.ts";
import { type DefinedVariable, findDefinedVariables } from "../model/scalar/defined.ts";
import type { Batch } from "../solvers/batch.ts";
import type { Translation } from "../solvers/solver.ts";
import type { Space } from "../solvers/space.ts";
import { describeScales, impliedRanges, type Range } from "./scales.ts";

const NO_COST: EvaluationCost = { value: 0, gradient: 0, gaussNewton: 0 };

function hasKinks({ model }: Problem): boolean {
  return !!model && reachable([model.objective, ...model.rows.map(({ node }) => node)]).some(isKinked);
}

/**
 * Translates between a problem and the space that solvers see. That is minimised, has no fixed variables, and holds
 * u = ln(x / reference) for a log-scaled one. Other variables keep the caller's own units, since mapping them through a
 * unit box would round a start, and lose the digits of an optimum that is tiny beside its range.
 */
export class Coordinates implements Translation {
  readonly space: Space;
  readonly problem: Problem;
  /** The problem's index of each free variable. */
  readonly #indices: number[];
  /** For each free variable, the x at which u is 0; or 0 where it is not replaced by its logarithm. */
  readonly #references: Float64Array;
  readonly #logarithms: number[];
  readonly #integers: number[];
  readonly #lowest: Float64Array;
  readonly #highest: Float64Array;
  /** In groups that are filled in one after another: all of them, and the outputs alone. */
  readonly #defined: DefinedVariable[][];
  readonly #outputs: DefinedVariable[][];
  #expanded = new Float64Array(0);
  #derivatives: Derivatives | null = null;

  constructor(problem: Problem) {
    const { lower, upper, integer, initial, logScale, evaluator, exactOnly, sparseOnly } = problem;
    const indices = [...lower.keys()].filter((i) => lower[i] < upper[i]);
    const exactDerivatives = !exactOnly && evaluator?.differentiate !== undefined;
    this.problem = problem;
    this.#indices = indices;
    // A descent on a formula must know its integers, so there a log scale only guides where they are drawn.
    const isLogarithm = (i: number): boolean => logScale[i] === 1 && !(integer[i] && exactDerivatives);
    this.#references = Float64Array.from(indices, (i) => (isLogarithm(i) ? initial[i] || lower[i] : 0));
    this.#logarithms = [...indices.keys()].filter((k) => isLogarithm(indices[k]));
    const [from, to, guess] = [lower, upper, initial].map((x) => this.toSpace(x));
    const implied = impliedRanges(problem);
    const scales = describeScales(
      indices.map(
        (i, k): Range => ({
          lower: from[k],
          upper: to[k],
          implied: isLogarithm(i) ? { lower: from[k], upper: to[k] } : implied(i),
          guess: guess[k],
          integer: integer[i] === 1 && !isLogarithm(i),
          byRatios: logScale[i] === 1 && !isLogarithm(i),
        }),
      ),
      problem.fit !== undefined,
    );
    this.#integers = [...indices.keys()].filter((k) => scales.integer[k]);
    this.#lowest = scales.lower.map((end, k) => end + scales.integer[k] / 2);
    this.#highest = scales.upper.map((end, k) => end - scales.integer[k] / 2);
    const rows = constraintRows(problem);
    const linear = exactOnly || sparseOnly ? null : evaluator?.leastSquares?.linearVariables;
    const isEquality = rows.map(({ equality }) => equality);
    this.#defined = (problem.model && !exactOnly ? findDefinedVariables(problem.model, isEquality) : []).map((group) =>
      group.map((defined) => ({ ...defined, variable: indices.indexOf(defined.variable) })),
    );
    const outputs = this.#defined.flat().filter(({ multiplier }) => multiplier !== null);
    this.#outputs = outputs.length > 0 ? [outputs] : [];
    // Asking for the cost of dense derivatives would build them.
    const isDense = !exactOnly && !(sparseOnly && rows.length > 0);
    const cost = evaluator && isDense ? evaluator.cost : { ...NO_COST, value: evaluator?.cost.value ?? 0 };
    this.space = {
      ...scales,
      dimension: indices.length,
      constraints: this.#logarithms.length > 0 ? rows.map((row) => ({ ...row, linear: false })) : rows,
      outputs: outputs.map(({ variable, rows, multiplier }) => ({
        variable,
        row: rows[0].row,
        multiplier: multiplier ?? 0,
      })),
      exactDerivatives,
      kinked: exactDerivatives && hasKinks(problem),
      offset: problem.model ? problem.sign * addedConstant(problem.model.objective) : 0,
      leastSquares: linear
        ? { linearVariables: Uint8Array.from(indices, (i) => (isLogarithm(i) ? 0 : linear[i])) }
        : null,
      external: evaluator === null,
      exactOnly,
      sparseOnly,
      scaledByData: problem.fit !== undefined,
      cost: { ...cost, value: cost.value * (1 + this.#defined.length) },
    };
  }

  toSpace(x: ArrayLike<number>): Float64Array {
    const point = Float64Array.from(this.#indices, (i) => x[i]);
    for (const k of this.#logarithms) point[k] = log(point[k] / this.#references[k]);
    return point;
  }

  toProblem(points: Float64Array, k = 0): number[] {
    return Array.from(this.#expandRows(points, k, 1).subarray(0, this.problem.dimension));
  }

  sparseDerivatives(): SparseDerivatives | null {
    const view = this.problem.model?.scalar();
    return view ? SparseDerivatives.of(view, { variables: this.#indices, logarithms: this.#logarithms }) : null;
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

  /**
   * Evaluates `count` rows from row `from`; values stay in the caller's sense. Defined variables are filled in first,
   * though of a point that was placed with care only the outputs are.
   */
  evaluate(batch: Batch, from: number, count: number): void {
    for (const group of batch.origin === "placed" ? this.#outputs : this.#defined)
      this.#fill(group, batch, from, count);
    this.#evaluateAsGiven(batch, from, count);
  }

  /** A row is factor·x + rest, so its value at one x tells where it is met. The x nearest to 0 loses fewest digits. */
  #fill(group: readonly DefinedVariable[], batch: Batch, from: number, count: number): void {
    const { points, constraints } = batch;
    const { dimension, constraints: shapes } = this.space;
    const inside = (variable: number, x: number): number =>
      Math.max(this.problem.lower[this.#indices[variable]], Math.min(this.problem.upper[this.#indices[variable]], x));
    for (let k = from; k < from + count; k++) {
      for (const { variable } of group) points[k * dimension + variable] = inside(variable, 0);
    }
    this.#evaluateAsGiven(batch, from, count);
    for (let k = from; k < from + count; k++) {
      for (const { variable, rows } of group) {
        let x = Number.NaN;
        for (const { row, factor } of rows) {
          const met = points[k * dimension + variable] - constraints[k * shapes.length + row] / factor;
          if (!(factor * (met - x) >= 0)) x = met;
        }
        if (Number.isFinite(x)) points[k * dimension + variable] = inside(variable, x);
      }
    }
  }

  #evaluateAsGiven({ points, values, constraints }: Batch, from: number, count: number): void {
    const rest = (array: Float64Array, width: number): Float64Array => (from ? array.subarray(from * width) : array);
    const rows = this.#expandRows(points, from, count);
    this.problem.evaluator?.evaluate(rows, count, rest(values, 1), rest(constraints, this.space.constraints.length));
  }

  /** Fills `batch.derivatives` for the batch's one point, and returns the work that took. */
  differentiate(batch: Batch): number {
    const { dimension: full, evaluator, sign } = this.problem;
    const { dimension, constraints, cost, leastSquares } = this.space;
    this.#derivatives ??= {
      gradient: new Float64Array(full),
      jacobian: new Float64Array(constraints.length * full),
      gaussNewton: leastSquares && new Float64Array(full * full),
    };
    const { gradient, jacobian } = this.#derivatives;
    const gaussNewton = batch.wantsGaussNewton ? this.#derivatives.gaussNewton : null;
    const x = this.#expandRows(batch.points, 0, 1);
    evaluator?.differentiate?.(x, { gradient, jacobian, gaussNewton });
    if (sign < 0) for (let i = 0; i < full; i++) gradient[i] = -gradient[i];
    if (dimension < full) {
      this.#compact(gradient, [0]);
      this.#compact(jacobian, [...constraints.keys()]);
      if (gaussNewton) this.#compact(gaussNewton, this.#indices);
    }
    for (const k of this.#logarithms) {
      // d/du = x · d/dx
      const factor = x[this.#indices[k]];
      gradient[k] *= factor;
      for (let j = 0; j < constraints.length; j++) jacobian[j * dimension + k] *= factor;
      for (let i = 0; gaussNewton && i < dimension; i++) {
        gaussNewton[i * dimension + k] *= factor;
        gaussNewton[k * dimension + i] *= factor;
      }
    }
    batch.derivatives.gradient.set(dimension < full ? gradient.subarray(0, dimension) : gradient);
    batch.derivatives = { gradient: batch.derivatives.gradient, jacobian, gaussNewton };
    return cost.gradient + (gaussNewton ? cost.gaussNewton : 0) + (dimension < full ? jacobian.length : 0);
  }

  /** Moves the free columns of the given rows to the front of the matrix. */
  #compact(matrix: Float64Array, rows: readonly number[]): void {
    let at = 0;
    for (const row of rows) for (const i of this.#indices) matrix[at++] = matrix[row * this.problem.dimension + i];
  }

  #expandRows(points: Float64Array, from: number, count: number): Float64Array {
    const { dimension: full, lower } = this.problem;
    const { dimension } = this.space;
    if (dimension === full && this.#logarithms.length === 0) return from ? points.subarray(from * full) : points;
    if (this.#expanded.length < count * full) {
      this.#expanded = new Float64Array(count * full).map((_, at) => lower[at % full]);
    }
    for (let k = 0; k < count; k++) {
      for (let i = 0; i < dimension; i++) {
        this.#expanded[k * full + this.#indices[i]] = points[(from + k) * dimension + i];
      }
      for (const i of this.#logarithms) {
        this.#expanded[k * full + this.#indices[i]] = this.#fromLogarithm(i, points[(from + k) * dimension + i]);
      }
    }
    return this.#expanded;
  }

  /** The ends of the range give the bounds exactly. */
  #fromLogarithm(k: number, u: number): number {
    const { lower, upper, integer } = this.problem;
    const i = this.#indices[k];
    const x = u <= this.#lowest[k] ? lower[i] : u >= this.#highest[k] ? upper[i] : this.#references[k] * exp(u);
    return Math.max(lower[i], Math.min(upper[i], Number.MAX_VALUE, integer[i] ? Math.round(x) : x));
  }
}
