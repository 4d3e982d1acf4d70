// A Gaussian process with a Matérn 5/2 kernel and a length scale for each variable (Rasmussen and Williams, 2006).
// Its constant mean and its variance have closed forms; the scales and the noise climb their posterior a step at a time.
import { choleskyWork, dot, factorCholesky, solveCholesky } from "../../math/cholesky.ts";
import { exp, log } from "../../math/elementary.ts";

/** Two choices are as far apart as this, where every other variable runs from 0 to 1. */
const CHOICE_DISTANCE = 0.4;
/** Normal priors on the logarithms: of a length scale over √D, and of the noise's share of the variance. */
const LENGTH_PRIOR = { mean: log(0.3), deviation: 1 };
const NOISE_PRIOR = { exact: { mean: log(1e-4), deviation: 3 }, noisy: { mean: log(0.05), deviation: 2 } };
/** Keeps the kernel matrix positive where points nearly coincide. */
const JITTER = 1e-9;
/** Resilient propagation: a step grows while its slope keeps its sign, and shrinks when that turns. */
const STEP = { first: 0.3, least: 0.03, most: 0.6, growth: 1.3, shrinkage: 0.5 };

/** The logarithms of the length scales and, last, of the noise; each with its latest signed step. */
export interface Hyperparameters {
  logs: Float64Array;
  steps: Float64Array;
}

export interface Sites {
  /** Each variable from 0 to 1. */
  points: readonly Float64Array[];
  /** The draws that each point's value is the mean of. */
  draws: readonly number[];
  unordered: Uint8Array;
}

/** One output, given its values at the sites. */
export interface Posterior {
  mean: number;
  deviation: number;
  /** K⁻¹·(y - mean) */
  weights: Float64Array;
}

function priorOf(dimension: number, noisy: boolean, k: number): { mean: number; deviation: number } {
  if (k === dimension) return NOISE_PRIOR[noisy ? "noisy" : "exact"];
  return { ...LENGTH_PRIOR, mean: LENGTH_PRIOR.mean + log(dimension) / 2 };
}

export function createHyperparameters(dimension: number, noisy: boolean): Hyperparameters {
  const logs = Float64Array.from({ length: dimension + 1 }, (_, k) => priorOf(dimension, noisy, k).mean);
  return { logs, steps: new Float64Array(dimension + 1) };
}

/** The work of one prediction, and of one step of learning, from n points. */
export function predictionWork(n: number, dimension: number): number {
  return 300 + n * (25 + 2 * dimension + n / 2);
}

export function learningWork(n: number, dimension: number): number {
  return 6 * choleskyWork(n) + n * n * (30 + 3 * dimension);
}

export class Process {
  /** The correlations of the latest point that was looked at with every site. */
  readonly #correlations: Float64Array;
  readonly #solved: Float64Array;
  readonly #rates: Float64Array;
  readonly #noise: number;
  readonly #sites: Sites;
  readonly #points: Float64Array[];
  /** L, where K = L·Lᵀ, and the rows that `assume` has added below it. */
  readonly #factor: Float64Array;
  readonly #addedRows: Float64Array[] = [];

  /** `room` is how many more points may be assumed. */
  constructor(sites: Sites, { logs }: Hyperparameters, room = 0) {
    const { points, draws, unordered } = sites;
    const n = points.length;
    this.#sites = sites;
    this.#points = [...points];
    this.#rates = ratesOf(logs, unordered);
    this.#noise = exp(logs[unordered.length]);
    this.#correlations = new Float64Array(n + room);
    this.#solved = new Float64Array(n + room);
    this.#factor = new Float64Array(n * n);
    for (let a = 0; a < n; a++) {
      for (let b = 0; b < a; b++) this.#factor[a * n + b] = matern(this.#distance(points[a], points[b]));
      this.#factor[a * n + a] = 1 + JITTER + this.#noise / draws[a];
    }
    factorCholesky(this.#factor, n);
  }

  posteriorOf(values: Float64Array): Posterior {
    const n = values.length;
    const ones = new Float64Array(n).fill(1);
    solveCholesky(this.#factor, n, ones);
    const mean = dot(ones, values, n) / ones.reduce((sum, weight) => sum + weight);
    const centred = values.map((value) => value - mean);
    const weights = centred.slice();
    solveCholesky(this.#factor, n, weights);
    return { mean, weights, deviation: Math.sqrt(Math.max(dot(centred, weights, n) / n, Number.EPSILON)) };
  }

  /** Turns to a point, for `meanOf` and `uncertainty`. */
  lookAt(point: Float64Array): void {
    const points = this.#points;
    for (let a = 0; a < points.length; a++) this.#correlations[a] = matern(this.#distance(point, points[a]));
  }

  meanOf({ mean, weights }: Posterior): number {
    return mean + dot(this.#correlations, weights, weights.length);
  }

  /** The posterior's standard deviation, as a share of the prior's. */
  uncertainty(): number {
    const n = this.#sites.points.length;
    const [factor, solved, correlations] = [this.#factor, this.#solved, this.#correlations];
    for (let a = 0; a < n; a++) solved[a] = (correlations[a] - dot(factor, solved, a, a * n)) / factor[a * n + a];
    for (let a = n; a < this.#points.length; a++) {
      const row = this.#addedRows[a - n];
      solved[a] = (correlations[a] - dot(row, solved, a)) / row[a];
    }
    return Math.sqrt(Math.max(JITTER, 1 - dot(solved, solved, this.#points.length)));
  }

  /** What the nearest site alone would leave of the uncertainty: no less than `uncertainty`, and far cheaper. */
  mostUncertainty(): number {
    let nearest = 0;
    for (let a = 0; a < this.#sites.points.length; a++) nearest = Math.max(nearest, this.#correlations[a]);
    return Math.sqrt(1 - (nearest * nearest) / (1 + JITTER + this.#noise));
  }

  /** Takes a point to have given just what is expected of it: the means stay, and the uncertainty around it falls. */
  assume(point: Float64Array): void {
    this.lookAt(point);
    const uncertainty = this.uncertainty();
    const row = this.#solved.slice(0, this.#points.length + 1);
    row[this.#points.length] = Math.sqrt(uncertainty * uncertainty + this.#noise);
    this.#addedRows.push(row);
    this.#points.push(point);
  }

  /** Takes one step up the posterior of the hyperparameters. Its slope is tr((ααᵀ/σ² - K⁻¹)·∂K)/2, plus the prior's. */
  learn({ logs, steps }: Hyperparameters, outputs: readonly Posterior[], noisy: boolean): void {
    const { points, draws, unordered } = this.#sites;
    const [n, dimension, rates] = [points.length, unordered.length, this.#rates];
    const inverseFactor = this.#invertedFactor();
    const scaled = outputs.map(({ weights, deviation }) => weights.map((weight) => weight / deviation));
    const slopes = new Float64Array(dimension + 1);
    for (let a = 0; a < n; a++) {
      for (let b = 0; b <= a; b++) {
        let pull = -dot(inverseFactor, inverseFactor, n - a, a * n + a, b * n + a);
        for (const weights of scaled) pull += (weights[a] * weights[b]) / scaled.length;
        if (a === b) {
          slopes[dimension] += (pull * this.#noise) / draws[a] / 2;
          continue;
        }
        const [p, q] = [points[a], points[b]];
        const r = this.#distance(p, q);
        pull *= (5 / 3) * (1 + r) * exp(-r);
        for (let i = 0; i < dimension; i++) slopes[i] += pull * rates[i] * squaredGap(p[i], q[i], unordered[i]);
      }
    }
    for (const [k, slope] of slopes.entries()) {
      const { mean, deviation } = priorOf(dimension, noisy, k);
      const direction = slope > (logs[k] - mean) / (deviation * deviation) ? 1 : -1;
      const size = Math.abs(steps[k]) * (direction * steps[k] > 0 ? STEP.growth : STEP.shrinkage) || STEP.first;
      steps[k] = direction * Math.max(STEP.least, Math.min(STEP.most, size));
      logs[k] += steps[k];
    }
  }

  /** L⁻ᵀ, whose rows' products are the entries of K⁻¹. */
  #invertedFactor(): Float64Array {
    const n = this.#sites.points.length;
    const factor = this.#factor;
    const inverse = new Float64Array(n * n);
    for (let b = 0; b < n; b++) {
      for (let a = b; a < n; a++) {
        inverse[b * n + a] = (Number(a === b) - dot(factor, inverse, a - b, a * n + b, b * n + b)) / factor[a * n + a];
      }
    }
    return inverse;
  }

  #distance(p: Float64Array, q: Float64Array): number {
    return distanceBetween(p, q, this.#rates, this.#sites.unordered);
  }
}

/** The two points that are most alike. */
export function closestPair(points: Sites["points"], unordered: Uint8Array, { logs }: Hyperparameters): number[] {
  const rates = ratesOf(logs, unordered);
  let pair = [0, 1];
  let least = Number.POSITIVE_INFINITY;
  for (let a = 0; a < points.length; a++) {
    for (let b = 0; b < a; b++) {
      const distance = distanceBetween(points[a], points[b], rates, unordered);
      if (distance < least) [least, pair] = [distance, [b, a]];
    }
  }
  return pair;
}

/** 1/ℓ² for each variable, times the squared distance between choices where it has them. */
function ratesOf(logs: Float64Array, unordered: Uint8Array): Float64Array {
  return Float64Array.from(
    unordered,
    (isChoice, i) => exp(-2 * logs[i]) * (isChoice ? CHOICE_DISTANCE * CHOICE_DISTANCE : 1),
  );
}

/** √5 times the distance in length scales. */
function distanceBetween(p: Float64Array, q: Float64Array, rates: Float64Array, unordered: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < rates.length; i++) sum += rates[i] * squaredGap(p[i], q[i], unordered[i]);
  return Math.sqrt(5 * sum);
}

function squaredGap(a: number, b: number, isChoice: number): number {
  return isChoice ? Number(a !== b) : (a - b) * (a - b);
}

function matern(r: number): number {
  return (1 + r + (r * r) / 3) * exp(-r);
}
