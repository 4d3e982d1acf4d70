// The default strategy parameters of active CMA-ES, in the symbols of Hansen's tutorial.
import { log } from "../../../math/elementary.ts";

export interface Parameters {
  /** w_i for each rank, best first. The first `parents` are positive and add up to 1. */
  weights: Float64Array;
  /** μ */
  parents: number;
  /** μ_eff */
  effectiveParents: number;
  /** c_σ */
  stepPathRate: number;
  /** d_σ */
  stepDamping: number;
  /** c_c */
  shapePathRate: number;
  /** c_1 */
  rankOneRate: number;
  /** c_μ */
  rankMuRate: number;
  /** E‖N(0, I)‖ */
  expectedLength: number;
  /** The generations between two factorisations: few enough that negative weights leave C positive definite. */
  factorGap: number;
}

export function defaultPopulation(dimension: number): number {
  return 4 + Math.floor(3 * log(dimension)); // λ = 4 + ⌊3 ln n⌋
}

export function chooseParameters(n: number, population: number): Parameters {
  const parents = population >> 1;
  const raw = Float64Array.from({ length: population }, (_, k) => log((population + 1) / 2) - log(k + 1));
  const good = raw.subarray(0, parents);
  const bad = raw.subarray(parents);
  const mu = effectiveCount(good);
  const stepPathRate = (mu + 2) / (n + mu + 5);
  const rankOneRate = 2 / ((n + 1.3) * (n + 1.3) + mu);
  const rankMuRate = Math.min(1 - rankOneRate, (2 * (0.25 + mu + 1 / mu - 2)) / ((n + 2) * (n + 2) + mu));
  const negativeTotal = Math.min(
    1 + rankOneRate / rankMuRate, // α_μ⁻: C does not decay
    1 + (2 * effectiveCount(bad)) / (mu + 2), // α_μeff⁻
    (1 - rankOneRate - rankMuRate) / (n * rankMuRate), // α_posdef⁻
  );
  const goodScale = 1 / sum(good);
  const badScale = -negativeTotal / sum(bad);
  return {
    weights: raw.map((weight, k) => weight * (k < parents ? goodScale : badScale)),
    parents,
    effectiveParents: mu,
    stepPathRate,
    stepDamping: 1 + 2 * Math.max(0, Math.sqrt((mu - 1) / (n + 1)) - 1) + stepPathRate,
    shapePathRate: (4 + mu / n) / (n + 4 + (2 * mu) / n),
    rankOneRate,
    rankMuRate,
    expectedLength: Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n)),
    factorGap: Math.max(1, Math.floor(1 / (n * (rankOneRate + rankMuRate)))),
  };
}

function sum(weights: Float64Array): number {
  return weights.reduce((total, weight) => total + weight, 0);
}

/** (Σw)² / Σw² */
function effectiveCount(weights: Float64Array): number {
  return (sum(weights) * sum(weights)) / sum(weights.map((weight) => weight * weight));
}
