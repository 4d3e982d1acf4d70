// Whether the minimum of a sum of squares means what its author hopes: is it held by a bound, and is it the only one?
import type { Derivatives } from "../evaluate/evaluator.ts";
import { linearise } from "../evaluate/fit/derivatives.ts";
import type { Problem } from "../evaluate/problem.ts";
import { dot } from "../math/cholesky.ts";
import { decomposeSymmetric } from "../math/eigen.ts";
import { lengthOf } from "../math/qr.ts";
import { linearParameters } from "../model/fit/anatomy.ts";
import type { Fit } from "../model/fit/fit.ts";
import { inSigmas } from "../model/fit/rows.ts";
import { measureUncertainty, type Uncertainty, undeterminedVariables } from "./uncertainty.ts";

/** The factorisation costs the cube of this, outside any budget. */
const LARGEST_DIMENSION = 256;
/** A bound holds a variable back if a Gauss-Newton step would pass it by this share of the variable's size. */
const HELD_BACK_SHARE = 1e-6;
/** Rounding may leave the variable this share of that step, or of its size, short of the bound. */
const TOUCHING_SHARE = 1e-10;
/** The share of a column of J that is rounding error. Where only JᵀJ is known, half of the digits are gone. */
const ROUNDING = { jacobian: 1e-13, gaussNewton: 3e-7 };
/** The step with which a flat direction's true curvature is measured, as a share of the variables' sizes. */
const CURVATURE_STEP = 1e-5;
const FLAT_CURVATURE = 1e-6;

export interface Diagnosis {
  /** Places in the point. */
  heldBack: number[];
  flat: number[];
  movable: number[];
  /** Of the movable variables. */
  uncertainty: Uncertainty;
}

type SquaresDerivatives = Derivatives & { gaussNewton: Float64Array };

/** The gradient is that of the minimised value. */
export function derivativesAt({ dimension, evaluator, sign }: Problem, x: readonly number[]): SquaresDerivatives {
  const gradient = new Float64Array(dimension);
  const jacobian = new Float64Array((evaluator?.constraints.length ?? 0) * dimension);
  const gaussNewton = new Float64Array(dimension * dimension);
  const wanted = evaluator?.leastSquares ? gaussNewton : null;
  evaluator?.differentiate?.(Float64Array.from(x), { gradient, jacobian, gaussNewton: wanted });
  return { gradient: gradient.map((slope) => sign * slope), jacobian, gaussNewton };
}

/** Null for a problem that is not a sum of squares. */
export function diagnoseSquares(
  problem: Problem,
  x: readonly number[],
  activeRows: readonly number[],
): Diagnosis | null {
  const { dimension, lower, upper, integer, evaluator, model, fit } = problem;
  if (!fit && (problem.exactOnly || problem.sparseOnly || dimension > LARGEST_DIMENSION || !evaluator?.leastSquares))
    return null;
  const { gradient, jacobian, gaussNewton } = derivativesAt(problem, x);
  const unused = new Set(model?.unusedVariables);
  const places = [...x.keys()].filter((i) => lower[i] < upper[i] && !integer[i] && !unused.has(i));
  const isOnBound = (i: number): boolean => x[i] === lower[i] || x[i] === upper[i];
  const isPushedOut = (i: number): boolean => {
    const bound = gradient[i] > 0 ? lower[i] : upper[i];
    const step = Math.abs(gradient[i]) / gaussNewton[i * dimension + i];
    const size = Math.abs(bound) || Math.min(1, upper[i] - lower[i]);
    const distance = Math.abs(x[i] - bound);
    return step > HELD_BACK_SHARE * size && distance <= TOUCHING_SHARE * Math.min(step, size);
  };
  // Where a constraint pulls on a variable too, as on weights that add up to 1, its bound is part of the model.
  const isConstrained = (i: number): boolean => activeRows.some((j) => jacobian[j * dimension + i] !== 0);
  const movable = places.filter((i) => !isPushedOut(i) && !(isOnBound(i) && isConstrained(i)));
  const normals = activeRows.map((j) => Float64Array.from(movable, (i) => jacobian[j * dimension + i]));
  const columns = fit ? weightedJacobian(fit, x, movable) : squareRoot(gaussNewton, dimension, movable);
  if (!columns) return null;
  const uncertainty = measureUncertainty(columns, normals, fit ? ROUNDING.jacobian : ROUNDING.gaussNewton);
  // Without a Jacobian of full rank a fit has no standard errors, whatever else may curve it.
  if (!fit)
    uncertainty.flat = uncertainty.flat.filter(
      (parts) => !isCurved(problem, x, gradient, movable, parts, uncertainty.scales),
    );
  return {
    heldBack: places.filter((i) => !movable.includes(i) && (fit || !isConstrained(i))),
    flat: undeterminedVariables(uncertainty).map((k) => movable[k]),
    movable,
    uncertainty,
  };
}

/** An amplitude that is only rounding error counts as 0, so that the rest of its term is seen to be undetermined. */
function weightedJacobian({ formula, rows }: Fit, x: readonly number[], places: readonly number[]): Float64Array[] {
  const [curve, ...slopes] = linearise(formula, rows, x, places);
  const least = ROUNDING.jacobian * lengthOf(curve);
  const idle = places.filter(
    (i, k) => x[i] !== 0 && Math.abs(x[i]) * lengthOf(slopes[k]) < least && linearParameters(formula, [i]).length > 0,
  );
  const cleared = x.map((value, i) => (idle.includes(i) ? 0 : value));
  const columns = idle.length > 0 ? linearise(formula, rows, cleared, places).slice(1) : slopes;
  return rows.sigma ? columns.map((column) => inSigmas(rows, column)) : columns;
}

/** The columns of a matrix that has the same JᵀJ as the Jacobian; null if that is not finite. */
function squareRoot(gaussNewton: Float64Array, dimension: number, places: readonly number[]): Float64Array[] | null {
  const n = places.length;
  const lengths = places.map((i) => Math.sqrt(gaussNewton[i * dimension + i]));
  const matrix = new Float64Array(n * n).map((_, at) => {
    const [a, b] = [Math.floor(at / n), at % n];
    return gaussNewton[places[a] * dimension + places[b]] / (lengths[a] || 1) / (lengths[b] || 1);
  });
  if (n === 0) return [];
  if (!matrix.every(Number.isFinite)) return null;
  const { values, vectors } = decomposeSymmetric(matrix, n);
  const least = ROUNDING.gaussNewton * Math.sqrt(Math.max(1, values[0]));
  const roots = values.map((value) => (Math.sqrt(value) > least ? Math.sqrt(value) : 0));
  return lengths.map((length, a) => roots.map((root, k) => root * vectors[k * n + a] * length));
}

/** Residuals that stay large can curve a direction that JᵀJ takes for flat, as in (x^2 + 1)^2 at 0. */
function isCurved(
  problem: Problem,
  x: readonly number[],
  gradient: Float64Array,
  places: readonly number[],
  parts: Float64Array,
  scales: Float64Array,
): boolean {
  const size = lengthOf(parts.map((part, k) => part * scales[k]));
  const direction = new Float64Array(x.length);
  for (const [k, i] of places.entries()) direction[i] = parts[k] / size;
  const pace = Math.max(...x.map((value, i) => Math.abs(direction[i]) / Math.max(Math.abs(value), CURVATURE_STEP)));
  const length = CURVATURE_STEP / pace;
  const moved = x.map((value, i) => value + length * direction[i]);
  const change = derivativesAt(problem, moved).gradient.map((slope, i) => slope - gradient[i]);
  return dot(change, direction, x.length) / length > FLAT_CURVATURE;
}
