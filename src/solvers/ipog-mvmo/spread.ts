// The variances of the archive along its principal axes, in widths of the box and up to a common scale.
import { dot } from "../../math/cholesky.ts";
import { decomposeSymmetric, eigenWork } from "../../math/eigen.ts";

export interface Spread {
  /** The standard deviation along each axis. */
  deviations: Float64Array;
  /** Null where the axes are the coordinates. Column k of `axes` is unit axis k. */
  rotation: { covariance: Float64Array; axes: Float64Array; drift: number } | null;
}

/** No axis is shorter than this share of the longest, which is as much as the decomposition can resolve. */
const THINNEST = 1e-7;
/** The axes are found again once this share of the covariance is new. */
const LARGEST_DRIFT = 0.05;

export function createSpread(dimension: number, rotated: boolean): Spread {
  const identity = (): Float64Array =>
    new Float64Array(dimension * dimension).map((_, at) => Number(at % (dimension + 1) === 0));
  const rotation = rotated ? { covariance: identity(), axes: identity(), drift: 0 } : null;
  return { deviations: new Float64Array(dimension).fill(1), rotation };
}

/** Turns distances along the axes into a step in the coordinates. */
export function fromAxes({ rotation }: Spread, along: Float64Array, step: Float64Array): void {
  const n = step.length;
  if (!rotation) step.set(along);
  else for (let i = 0; i < n; i++) step[i] = dot(rotation.axes, along, n, i * n);
}

/** The step as it would be if every axis had the deviation 1. */
export function whiten(spread: Spread, step: Float64Array): Float64Array {
  const { deviations, rotation } = spread;
  const n = step.length;
  const along = rotation ? new Float64Array(n) : step.slice();
  if (rotation) for (let i = 0; i < n; i++) for (let k = 0; k < n; k++) along[k] += rotation.axes[i * n + k] * step[i];
  for (let k = 0; k < n; k++) along[k] /= deviations[k];
  const whitened = new Float64Array(n);
  fromAxes(spread, along, whitened);
  return whitened;
}

/** Keeps the share 1 - `rate` of the variances, and takes the rest from n rows of `count` weighted steps. Returns the work. */
export function learnSpread(spread: Spread, steps: Float64Array, count: number, rate: number): number {
  const { deviations, rotation } = spread;
  const n = deviations.length;
  const blend = (old: number, i: number, j: number): number =>
    (1 - rate) * old + rate * dot(steps, steps, count, i * count, j * count);
  if (!rotation) {
    for (let i = 0; i < n; i++) deviations[i] = Math.sqrt(blend(deviations[i] * deviations[i], i, i));
    boundThinness(deviations);
    return n * (10 + count);
  }
  const { covariance, axes } = rotation;
  for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) covariance[i * n + j] = blend(covariance[i * n + j], i, j);
  const work = n * n * (5 + 0.4 * count);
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
