// The variances of the archive along its principal axes, in widths of the box and up to a common scale.
import { dot } from "../../math/cholesky.ts";
import { decomposeSymmetric, eigenWork } from "../../math/eigen.ts";
import { addOuterProducts } from "../../math/linear.ts";

export interface Spread {
  /** The standard deviation along each axis. */
  deviations: Float64Array;
  /** Null where the axes are the coordinates. Column k of `axes` is unit axis k. */
  rotation: { covariance: Float64Array; axes: Float64Array; drift: number } | null;
}

/** No axis is shorter than this share of the longest, which is as much as the decomposition can resolve. */
const THINNEST = 1e-7;
/** The axes are found again once this share of the covariance is new. */
const LARGEST_DRIFT = 0.2;

export function createSpread(dimension: number, rotated: boolean): Spread {
  const deviations = new Float64Array(dimension).fill(1);
  if (!rotated) return { deviations, rotation: null };
  const identity = new Float64Array(dimension * dimension);
  for (let i = 0; i < dimension; i++) identity[i * dimension + i] = 1;
  return { deviations, rotation: { covariance: identity, axes: identity.slice(), drift: 0 } };
}

/** Rows that `fromAxes` takes at a time. They share each load of the axes. */
export const BLOCK = 4;

/** Turns BLOCK rows of distances along the axes into steps in the coordinates. */
export function fromAxes({ deviations, rotation }: Spread, along: Float64Array, steps: Float64Array): void {
  if (!rotation) {
    steps.set(along);
    return;
  }
  const n = deviations.length;
  const { axes } = rotation;
  for (let i = 0; i < n; i++) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let k = 0, at = i * n; k < n; k++, at++) {
      const part = axes[at];
      a += part * along[k];
      b += part * along[n + k];
      c += part * along[2 * n + k];
      d += part * along[3 * n + k];
    }
    steps[i] = a;
    steps[n + i] = b;
    steps[2 * n + i] = c;
    steps[3 * n + i] = d;
  }
}

/** The step as it would be if every axis had the deviation 1. */
export function whiten({ deviations, rotation }: Spread, step: Float64Array): Float64Array {
  if (!rotation) return step.map((part, i) => part / deviations[i]);
  const n = step.length;
  const { axes } = rotation;
  const along = new Float64Array(n);
  for (let i = 0; i < n; i++) for (let k = 0; k < n; k++) along[k] += axes[i * n + k] * step[i];
  for (let k = 0; k < n; k++) along[k] /= deviations[k];
  return step.map((_, i) => dot(axes, along, n, i * n));
}

/** Takes the share `rate` of the variances from rows of steps, whose weights add up to 1. Returns the work. */
export function learnSpread(spread: Spread, steps: Float64Array, weights: Float64Array, rate: number): number {
  const { deviations, rotation } = spread;
  const n = deviations.length;
  if (!rotation) {
    for (let i = 0; i < n; i++) {
      let variance = 0;
      for (let k = 0; k < weights.length; k++) variance += weights[k] * steps[k * n + i] * steps[k * n + i];
      deviations[i] = Math.sqrt((1 - rate) * deviations[i] * deviations[i] + rate * variance);
    }
    boundThinness(deviations);
    return n * (10 + 2 * weights.length);
  }
  const { covariance, axes } = rotation;
  addOuterProducts(
    covariance,
    n,
    1 - rate,
    steps,
    weights.map((weight) => rate * weight),
  );
  const work = n * n * (3 + 0.1 * weights.length);
  rotation.drift += rate;
  if (rotation.drift < LARGEST_DRIFT) return work;
  rotation.drift = 0;
  const { values, vectors } = decomposeSymmetric(covariance, n);
  for (let k = 0; k < n; k++) {
    deviations[k] = Math.sqrt(Math.max(0, values[k]));
    for (let i = 0; i < n; i++) axes[i * n + k] = vectors[k * n + i];
  }
  boundThinness(deviations);
  return work + eigenWork(n);
}

export function longestOf(deviations: Float64Array): number {
  let longest = 0;
  for (let k = 0; k < deviations.length; k++) if (deviations[k] > longest) longest = deviations[k];
  return longest;
}

function boundThinness(deviations: Float64Array): void {
  const least = THINNEST * longestOf(deviations);
  for (let k = 0; k < deviations.length; k++) if (deviations[k] < least) deviations[k] = least;
}
