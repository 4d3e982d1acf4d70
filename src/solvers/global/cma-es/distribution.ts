// The normal distribution N(m, σ²C) that CMA-ES adapts, and one generation's update of it.
// C is held as A·M·Aᵀ. A is triangular and draws the steps y = A·z; M gathers the updates in terms of z, and is then
// multiplied into A. So C itself, whose condition is the square of A's, is never formed.
import { dot, factorCholesky } from "../../../math/cholesky.ts";
import { exp } from "../../../math/elementary.ts";
import { addOuterProducts, multiplyLower } from "../../../math/linear.ts";
import { chooseParameters, type Parameters } from "./parameters.ts";

export interface Distribution {
  parameters: Parameters;
  /** m, in the variables' own units. */
  mean: Float64Array;
  /** σ */
  step: number;
  /** A */
  factor: Float64Array;
  /** M */
  pending: Float64Array;
  /** p_σ */
  stepPath: Float64Array;
  /** p_c */
  shapePath: Float64Array;
  /** (1 - c_σ)^2g: what p_σ still lacks of its full variance. */
  pathDeficit: number;
  generation: number;
  /** The generation's z, a row for each point, and a last row for A⁻¹p_c. */
  normals: Float64Array;
  /** Working space: ⟨z⟩, and the weight of each row of `normals` in the update. */
  meanNormal: Float64Array;
  rates: Float64Array;
}

/** `scales` are the first standard deviations when σ is 1. */
export function createDistribution(
  mean: Float64Array,
  step: number,
  scales: Float64Array,
  population: number,
): Distribution {
  const n = mean.length;
  const factor = new Float64Array(n * n);
  for (let i = 0; i < n; i++) factor[i * n + i] = scales[i];
  return {
    parameters: chooseParameters(n, population),
    mean,
    step,
    factor,
    pending: setIdentity(new Float64Array(n * n), n),
    stepPath: new Float64Array(n),
    shapePath: new Float64Array(n),
    pathDeficit: 1,
    generation: 0,
    normals: new Float64Array((population + 1) * n),
    meanNormal: new Float64Array(n),
    rates: new Float64Array(population + 1),
  };
}

/** Changes the population, and keeps all that has been learnt. */
export function resize(distribution: Distribution, population: number): void {
  const n = distribution.mean.length;
  distribution.parameters = chooseParameters(n, population);
  distribution.normals = new Float64Array((population + 1) * n);
  distribution.rates = new Float64Array(population + 1);
  multiplyPending(distribution);
}

/** `order` lists the generation's points, best first. */
export function adapt(distribution: Distribution, order: readonly number[]): void {
  const { parameters, mean, factor, stepPath, shapePath, normals } = distribution;
  const { weights, parents, effectiveParents, stepPathRate, shapePathRate, expectedLength } = parameters;
  const n = mean.length;
  const meanNormal = distribution.meanNormal.fill(0);
  for (let rank = 0; rank < parents; rank++) {
    const row = order[rank] * n;
    for (let i = 0; i < n; i++) meanNormal[i] += weights[rank] * normals[row + i]; // ⟨z⟩ = Σ w_i z_i:λ
  }

  // p_σ ← (1 - c_σ) p_σ + √(c_σ(2 - c_σ) μ_eff) ⟨z⟩
  const stepGain = Math.sqrt(stepPathRate * (2 - stepPathRate) * effectiveParents);
  for (let i = 0; i < n; i++) stepPath[i] = (1 - stepPathRate) * stepPath[i] + stepGain * meanNormal[i];
  const length = Math.sqrt(dot(stepPath, stepPath, n));
  distribution.pathDeficit *= (1 - stepPathRate) * (1 - stepPathRate);
  const steady = length / Math.sqrt(1 - distribution.pathDeficit) < (1.4 + 2 / (n + 1)) * expectedLength; // h_σ

  const shapeGain = steady ? Math.sqrt(shapePathRate * (2 - shapePathRate) * effectiveParents) : 0;
  for (let i = 0; i < n; i++) {
    const meanStep = dot(factor, meanNormal, i + 1, i * n); // ⟨y⟩ = A⟨z⟩
    mean[i] += distribution.step * meanStep; // m ← m + σ⟨y⟩
    shapePath[i] = (1 - shapePathRate) * shapePath[i] + shapeGain * meanStep; // p_c, as p_σ but in y and times h_σ
  }
  // σ ← σ exp((c_σ/d_σ)(‖p_σ‖/E‖N(0, I)‖ - 1))
  distribution.step *= exp(Math.min(1, (stepPathRate / parameters.stepDamping) * (length / expectedLength - 1)));
  adaptShape(distribution, order, steady);
}

/** C ← (1 + c_1 δ(h_σ) - c_1 - c_μ Σw) C + c_1 p_c p_cᵀ + c_μ Σ w°_i y_i:λ y_i:λᵀ, with A⁻¹ applied to both sides. */
function adaptShape(distribution: Distribution, order: readonly number[], steady: boolean): void {
  const { parameters, mean, factor, pending, shapePath, normals, rates } = distribution;
  const { weights, shapePathRate, rankOneRate, rankMuRate, factorGap } = parameters;
  const n = mean.length;
  let kept = 1 - rankOneRate * (steady ? 1 : 1 - shapePathRate * (2 - shapePathRate));
  for (let rank = 0; rank < order.length; rank++) {
    const row = order[rank] * n;
    const rate = rankMuRate * weights[rank];
    kept -= rate;
    rates[order[rank]] = rate < 0 ? (rate * n) / dot(normals, normals, n, row, row) : rate; // w° = w n/‖z‖² if w < 0
  }
  const last = order.length * n;
  for (let i = 0; i < n; i++) {
    normals[last + i] = (shapePath[i] - dot(factor, normals, i, i * n, last)) / factor[i * n + i]; // A⁻¹p_c
  }
  rates[order.length] = rankOneRate;
  addOuterProducts(pending, n, kept, normals, rates);
  if (++distribution.generation % factorGap === 0) multiplyPending(distribution);
}

function multiplyPending({ factor, pending, mean: { length: n } }: Distribution): void {
  factorCholesky(pending, n);
  multiplyLower(factor, pending, n);
  setIdentity(pending, n);
}

function setIdentity(matrix: Float64Array, n: number): Float64Array {
  matrix.fill(0);
  for (let i = 0; i < n; i++) matrix[i * n + i] = 1;
  return matrix;
}

/** The standard deviation of coordinate i. */
export function deviation({ step, factor, mean }: Distribution, i: number): number {
  return step * Math.sqrt(dot(factor, factor, i + 1, i * mean.length, i * mean.length));
}

/** Stretches coordinate i alone, which keeps its correlations. */
export function stretch({ factor, mean, shapePath }: Distribution, i: number, ratio: number): void {
  for (let j = 0; j <= i; j++) factor[i * mean.length + j] *= ratio;
  shapePath[i] *= ratio;
}
