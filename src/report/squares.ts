// Whether the minimum of a sum of squares means what its author hopes: is it held by a bound, and is it the only one?
import type { Derivatives } from "../evaluate/evaluator.ts";
import type { Problem } from "../evaluate/problem.ts";
import { dot } from "../math/cholesky.ts";
import { decomposeSymmetric } from "../math/eigen.ts";

/** The decomposition costs the cube of this, outside any budget. */
const LARGEST_DIMENSION = 256;
/** A bound holds a variable back if a Gauss-Newton step would pass it by this share of the variable's size. */
const HELD_BACK_SHARE = 1e-6;
/** An eigenvalue of JᵀJ, scaled to a unit diagonal, is rounding error below this. NIST's worst fits have 1e-10. */
const FLAT_EIGENVALUE = 1e-13;
/** The step with which a flat direction's true curvature is measured, as a share of the variables' sizes. */
const CURVATURE_STEP = 1e-5;
const FLAT_CURVATURE = 1e-6;
/** A variable takes part in a flat direction if its share of the unit vector is at least this. */
const LEAST_PART = 1e-3;

export interface Diagnosis {
  /** Places in the point. */
  heldBack: number[];
  flat: number[];
}

type SquaresDerivatives = Derivatives & { gaussNewton: Float64Array };

function derivativesAt({ dimension, evaluator, sign }: Problem, x: readonly number[]): SquaresDerivatives {
  const gradient = new Float64Array(dimension);
  const jacobian = new Float64Array((evaluator?.constraints.length ?? 0) * dimension);
  const gaussNewton = new Float64Array(dimension * dimension);
  evaluator?.differentiate?.(Float64Array.from(x), { gradient, jacobian, gaussNewton });
  return { gradient: gradient.map((slope) => sign * slope), jacobian, gaussNewton };
}

export function diagnoseSquares(problem: Problem, x: readonly number[], activeRows: readonly number[]): Diagnosis {
  const { dimension, lower, upper, integer, evaluator, model } = problem;
  if (!evaluator?.leastSquares || dimension > LARGEST_DIMENSION) return { heldBack: [], flat: [] };
  const derivatives = derivativesAt(problem, x);
  const { gradient, jacobian, gaussNewton } = derivatives;
  const unused = new Set(model?.unusedVariables);
  const places = [...x.keys()].filter((i) => lower[i] < upper[i] && !integer[i] && !unused.has(i));
  const isOnBound = (i: number): boolean => x[i] === lower[i] || x[i] === upper[i];
  const isPushedOut = (i: number): boolean => {
    const beyond = ((x[i] === lower[i] ? 1 : -1) * gradient[i]) / gaussNewton[i * dimension + i];
    return isOnBound(i) && beyond > HELD_BACK_SHARE * (Math.abs(x[i]) || Math.min(1, upper[i] - lower[i]));
  };
  // Where a constraint pulls on a variable too, as on weights that add up to 1, its bound is part of the model.
  const isConstrained = (i: number): boolean => activeRows.some((j) => jacobian[j * dimension + i] !== 0);
  const movable = places.filter((i) => !isPushedOut(i) && !(isOnBound(i) && isConstrained(i)));
  return {
    heldBack: places.filter((i) => isPushedOut(i) && !isConstrained(i)),
    flat: flatPlaces(problem, x, derivatives, activeRows, movable),
  };
}

/** The variables of every direction that changes neither a residual nor an active constraint. */
function flatPlaces(
  problem: Problem,
  x: readonly number[],
  { gradient, jacobian, gaussNewton }: SquaresDerivatives,
  activeRows: readonly number[],
  places: readonly number[],
): number[] {
  const { dimension } = problem;
  const n = places.length;
  const scales = places.map((i) => 1 / Math.sqrt(gaussNewton[i * dimension + i] || 1));
  const matrix = new Float64Array(n * n).map((_, at) => {
    const [a, b] = [Math.floor(at / n), at % n];
    return gaussNewton[places[a] * dimension + places[b]] * scales[a] * scales[b];
  });
  for (const j of activeRows) {
    const row = Float64Array.from(places, (i, a) => jacobian[j * dimension + i] * scales[a]);
    const squaredLength = dot(row, row, n) || 1;
    for (let at = 0; at < n * n; at++) matrix[at] += (row[Math.floor(at / n)] * row[at % n]) / squaredLength;
  }
  if (n === 0 || !matrix.every(Number.isFinite)) return [];
  const { values, vectors } = decomposeSymmetric(matrix, n);
  const flat = new Set<number>();
  for (let k = n - 1; k >= 0 && values[k] < FLAT_EIGENVALUE * Math.max(1, values[0]); k--) {
    const parts = vectors.subarray(k * n, (k + 1) * n);
    const direction = new Float64Array(dimension);
    for (const [a, i] of places.entries()) direction[i] = parts[a] * scales[a];
    if (curvatureAlong(problem, x, gradient, direction) > FLAT_CURVATURE) continue;
    for (const [a, i] of places.entries()) if (Math.abs(parts[a]) >= LEAST_PART) flat.add(i);
  }
  return places.filter((i) => flat.has(i));
}

/** Residuals that stay large can curve a direction that JᵀJ takes for flat, as in (x^2 + 1)^2 at 0. */
function curvatureAlong(
  problem: Problem,
  x: readonly number[],
  gradient: Float64Array,
  direction: Float64Array,
): number {
  const pace = Math.max(...x.map((value, i) => Math.abs(direction[i]) / Math.max(Math.abs(value), CURVATURE_STEP)));
  const length = CURVATURE_STEP / pace;
  const moved = x.map((value, i) => value + length * direction[i]);
  const change = derivativesAt(problem, moved).gradient.map((slope, i) => slope - gradient[i]);
  return dot(change, direction, x.length) / length;
}
