// The coordinates z in which a trust region is a ball: x = centre + radius·Σ z_k·axis_k. The frame follows the models'
// curvature, so that the region grows long where the objective is flat, and a narrow valley looks like a round bowl.
import { dot } from "../../../math/cholesky.ts";
import { decomposeSymmetric } from "../../../math/eigen.ts";
import { exp, log } from "../../../math/elementary.ts";
import type { Quadratic } from "../../surrogate/quadratic.ts";

export interface Frame {
  /** Row k is the move in x for a unit of z_k. */
  axes: Float64Array;
  /** The inverse: row k gives z_k from a move in x. */
  duals: Float64Array;
}

/** The power of a model's curvature by which the frame is stretched for D new points; 1/2 would even it out. */
const LEARNING_RATE = 0.33;
/** One model is rough, so it cannot call a direction flatter than this share of its largest curvature, or of its slope. */
const LEAST_CURVATURE = { ofLargest: 0.08, ofSlope: 0.04 };

export function createFrame(widths: Float64Array): Frame {
  const n = widths.length;
  const frame = { axes: new Float64Array(n * n), duals: new Float64Array(n * n) };
  for (const [i, width] of widths.entries()) {
    frame.axes[i * n + i] = width;
    frame.duals[i * n + i] = 1 / width;
  }
  return frame;
}

/** M·v */
export function times(matrix: Float64Array, v: Float64Array): Float64Array {
  const product = new Float64Array(v.length);
  for (let i = 0; i < v.length; i++) product[i] = dot(matrix, v, v.length, i * v.length);
  return product;
}

/** Mᵀ·v */
export function transposedTimes(matrix: Float64Array, v: Float64Array): Float64Array {
  const n = v.length;
  const product = new Float64Array(n);
  for (let k = 0; k < n; k++) for (let i = 0; i < n; i++) product[i] += v[k] * matrix[k * n + i];
  return product;
}

export function lengthOf(v: Float64Array): number {
  return Math.sqrt(dot(v, v, v.length));
}

/** Turns the frame to the eigenvectors of a model that was fitted in it, and stretches them. Its volume stays. */
export function adaptFrame({ axes, duals }: Frame, { gradient, hessian }: Quadratic, newPoints: number): Frame {
  const n = gradient.length;
  const { values, vectors } = decomposeSymmetric(hessian, n);
  const floor = LEAST_CURVATURE.ofLargest * Math.max(values[0], -values[n - 1]) || 1;
  const slope = LEAST_CURVATURE.ofSlope * lengthOf(gradient);
  const logs = values.map((value) => log(Math.max(Math.abs(value) + slope, floor)));
  const mean = logs.reduce((sum, value) => sum + value) / n;
  const adapted = { axes: new Float64Array(n * n), duals: new Float64Array(n * n) };
  for (let k = 0; k < n; k++) {
    const shrinkage = exp(LEARNING_RATE * Math.min(1, newPoints / n) * (logs[k] - mean));
    for (let j = 0; j < n; j++) {
      const share = vectors[k * n + j];
      for (let i = 0; i < n; i++) {
        adapted.axes[k * n + i] += (share / shrinkage) * axes[j * n + i];
        adapted.duals[k * n + i] += share * shrinkage * duals[j * n + i];
      }
    }
  }
  return adapted;
}
