// Quadratic models, fitted by weighted least squares. Where the points are too few to fix a model, the fit takes the one
// whose Hessian is nearest to a multiple of the identity, much as Powell's methods take the least Frobenius norm.
// So give the points as offsets from a centre, in coordinates where they are about 1 apart and curvature is about even.
import { choleskyWork, dot, factorCholesky, solveCholesky } from "../../math/cholesky.ts";
import { addOuterProducts, LARGEST_OPERAND } from "../../math/linear.ts";

/** q(z) = constant + gradient·z + zᵀ·hessian·z / 2 */
export interface Quadratic {
  constant: number;
  gradient: Float64Array;
  hessian: Float64Array;
}

export interface Samples {
  /** At least one point, as an offset z from the model's centre. */
  offsets: readonly Float64Array[];
  /** What each point's squared residual counts for. */
  weights: ArrayLike<number>;
  /** A finite value at each point. */
  values: ArrayLike<number>;
}

/** The most coefficients whose normal equations fit in the kernel's memory: a model in 21 variables. */
const MOST_COEFFICIENTS = Math.sqrt(LARGEST_OPERAND);
/** The default price of uneven curvature, beside a point of mean weight: too low to bend a fit that the points fix. */
const SMOOTHING = 1e-9;
/** The share of that price which every slope and curvature pays, so that any set of points has one best fit. */
const RIDGE_SHARE = 1e-3;

export function coefficientCount(dimension: number): number {
  return ((dimension + 1) * (dimension + 2)) / 2;
}

export function canFitQuadratic(dimension: number): boolean {
  return coefficientCount(dimension) <= MOST_COEFFICIENTS;
}

/** A quadratic errs by ‖z‖³, so a point weighs 1/(‖z‖² + near)³. `near` keeps the nearest from outweighing all others. */
export function weightsByDistance(offsets: readonly Float64Array[], near: number): number[] {
  return offsets.map((z) => {
    const spread = dot(z, z, z.length) + near;
    return 1 / (spread * spread * spread);
  });
}

/** The work of `fitQuadratic`. */
export function fitWork(dimension: number, points: number): number {
  const size = coefficientCount(dimension);
  return 5000 + points * size * (6 + size / 8) + 2 * choleskyWork(size) + size * (2 * points + 3 * size);
}

/** Raise `smoothing` where the values are noisy. */
export function fitQuadratic({ offsets, weights, values }: Samples, smoothing = SMOOTHING): Quadratic {
  const n = offsets[0].length;
  const size = coefficientCount(n);
  const design = new Float64Array(offsets.length * size);
  for (const [k, z] of offsets.entries()) writeTerms(z, design, k * size);
  const normal = weightedGram(design, size, Float64Array.from(weights));
  const meanWeight = normal[0] / offsets.length;
  addPenalty(normal, n, size, smoothing * meanWeight);
  factorCholesky(normal, size);

  // Measured from one of the values, so that a large offset costs no digits.
  const level = values[0];
  const coefficients = new Float64Array(size);
  for (let k = 0; k < offsets.length; k++) {
    const weighted = weights[k] * (values[k] - level);
    for (let j = 0; j < size; j++) coefficients[j] += weighted * design[k * size + j];
  }
  solveCholesky(normal, size, coefficients);
  coefficients[0] += level;
  return toQuadratic(coefficients, n);
}

export function predict({ constant, gradient, hessian }: Quadratic, z: Float64Array): number {
  const n = gradient.length;
  let value = constant;
  for (let i = 0; i < n; i++) value += z[i] * (gradient[i] + dot(hessian, z, n, i * n) / 2);
  return value;
}

/** 1, each z_i, each z_i²/2, then each z_i·z_j with j < i. */
function writeTerms(z: Float64Array, design: Float64Array, from: number): void {
  let at = from;
  design[at++] = 1;
  for (let i = 0; i < z.length; i++) design[at++] = z[i];
  for (let i = 0; i < z.length; i++) design[at++] = (z[i] * z[i]) / 2;
  for (let i = 0; i < z.length; i++) for (let j = 0; j < i; j++) design[at++] = z[i] * z[j];
}

function toQuadratic(coefficients: Float64Array, n: number): Quadratic {
  const hessian = new Float64Array(n * n);
  let at = 1 + n;
  for (let i = 0; i < n; i++) hessian[i * n + i] = coefficients[at++];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) hessian[i * n + j] = hessian[j * n + i] = coefficients[at++];
  }
  return { constant: coefficients[0], gradient: coefficients.slice(1, 1 + n), hessian };
}

/** The lower triangle of Xᵀ·W·X, from as many rows of X at a time as the kernel holds. */
function weightedGram(design: Float64Array, size: number, weights: Float64Array): Float64Array {
  const gram = new Float64Array(size * size);
  const rows = Math.floor(LARGEST_OPERAND / size);
  for (let k = 0; k < weights.length; k += rows) {
    addOuterProducts(gram, size, 1, design.subarray(k * size, (k + rows) * size), weights.subarray(k, k + rows));
  }
  return gram;
}

/** Adds price·‖H - (tr H / n)·I‖², and the ridge. */
function addPenalty(normal: Float64Array, n: number, size: number, price: number): void {
  const firstSquare = 1 + n;
  const firstProduct = 1 + 2 * n;
  for (let i = 1; i < size; i++) {
    normal[i * size + i] += RIDGE_SHARE * price;
    if (i >= firstProduct) normal[i * size + i] += 2 * price;
    else if (i >= firstSquare) {
      normal[i * size + i] += price;
      for (let j = firstSquare; j <= i; j++) normal[i * size + j] -= price / n;
    }
  }
}
