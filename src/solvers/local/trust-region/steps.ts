// What a trust region's points say: a model of the objective, the step that it recommends, and where points are missing.
import { dot } from "../../../math/cholesky.ts";
import { decomposeSymmetric } from "../../../math/eigen.ts";
import type { Candidate } from "../../candidate.ts";
import type { Space } from "../../space.ts";
import { fitQuadratic, type Quadratic, weightsByDistance } from "../../surrogate/quadratic.ts";
import { trustStep } from "../../surrogate/trust-step.ts";
import { type Frame, lengthOf, times, transposedTimes } from "./frame.ts";

export interface TrustRegion {
  /** The centre. */
  best: Candidate;
  frame: Frame;
  radius: number;
}

/** Points with ‖z‖² below this weigh about alike. */
const NEAR = 0.2;
/** The price of uneven curvature, beside a point at the edge of the region. */
const SMOOTHING = 5e-6;
/** A point's share in covering a direction is halved where ‖z‖² is this. */
const FAR = 2.5;
/** A direction is covered once the points' squared offsets along it add up to this. */
const COVERED = 0.5;
/** In radii: how far a point is placed to cover a direction. */
const COVERING_STEP = 0.65;

export function offsetOf({ best, frame, radius }: TrustRegion, x: Float64Array): Float64Array {
  const n = x.length;
  const z = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    const move = (x[i] - best.x[i]) / radius;
    for (let k = 0; k < n; k++) z[k] += frame.duals[k * n + i] * move;
  }
  return z;
}

function pointAt({ best, frame, radius }: TrustRegion, z: Float64Array): Float64Array {
  return transposedTimes(frame.axes, z).map((move, i) => best.x[i] + radius * move);
}

/** How far x lies outside the bounds, in widths of the box. */
function overshoot({ lower, upper, box }: Space, x: Float64Array): number {
  return x.reduce((sum, value, i) => sum + Math.max(0, value - upper[i], lower[i] - value) / box.width[i], 0);
}

/** A model of the change from the centre's value. */
export function fitModel(offsets: readonly Float64Array[], changes: readonly number[]): Quadratic {
  const weights = weightsByDistance(offsets, NEAR);
  const meanWeight = weights.reduce((sum, weight) => sum + weight) / weights.length;
  const model = fitQuadratic({ offsets, weights, values: changes }, SMOOTHING / meanWeight);
  return { ...model, constant: 0 };
}

/** The model's lowest point within `reach` radii and the bounds. */
export function recommendedPoint(region: TrustRegion, space: Space, model: Quadratic, reach: number): Float64Array {
  const z = trustStep(model, reach);
  const free = pointAt(region, z);
  if (overshoot(space, free) === 0) return free;

  // The bounds are a box only in x. There the region is no ball, so it enters as the shift λ in (H + λI)·z = -g.
  const { best, frame, radius } = region;
  const { dimension: n, lower, upper } = space;
  const { width } = space.box;
  const shift = Math.max(0, -(dot(model.gradient, z, n) + dot(times(model.hessian, z), z, n)) / dot(z, z, n));
  const pullBack = (slopes: Float64Array): Float64Array =>
    transposedTimes(frame.duals, slopes).map((slope, i) => slope * width[i]);
  const hessian = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    const along = width.map((_, k) => frame.duals[k * n + i] * width[i]);
    hessian.set(pullBack(times(model.hessian, along).map((bend, k) => bend + shift * along[k])), i * n);
  }
  const moveTo = (x: Float64Array): Float64Array => x.map((value, i) => (value - best.x[i]) / (radius * width[i]));
  const room = { least: moveTo(lower), most: moveTo(upper) };
  const step = trustStep({ constant: 0, gradient: pullBack(model.gradient), hessian }, lengthOf(moveTo(free)), room);
  return step.map((move, i) => {
    if (move === room.least[i]) return lower[i];
    return move === room.most[i] ? upper[i] : best.x[i] + radius * width[i] * move;
  });
}

/** The directions that the points cover, least first, and whether even that one is covered well enough to trust a model. */
export function coverageOf(offsets: readonly Float64Array[]): { directions: Float64Array[]; isCovered: boolean } {
  const n = offsets[0].length;
  const scatter = new Float64Array(n * n);
  for (const z of offsets) {
    const distance = dot(z, z, n) / FAR;
    const weight = 1 / (1 + distance * distance);
    for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) scatter[i * n + j] += weight * z[i] * z[j];
  }
  const { values, vectors } = decomposeSymmetric(scatter, n);
  const directions = Array.from(values, (_, k) => vectors.subarray(k * n, (k + 1) * n)).reverse();
  return { directions, isCovered: values[n - 1] >= COVERED };
}

/** A point along a direction: downhill, unless the other side has more room. */
export function coveringPoint(
  region: TrustRegion,
  space: Space,
  { gradient }: Quadratic,
  direction: Float64Array,
): Float64Array {
  const downhill = dot(direction, gradient, space.dimension) > 0 ? -COVERING_STEP : COVERING_STEP;
  const multiple = downhill / lengthOf(direction);
  const [ahead, behind] = [multiple, -multiple].map((length) =>
    pointAt(
      region,
      direction.map((entry) => length * entry),
    ),
  );
  return overshoot(space, ahead) > overshoot(space, behind) ? behind : ahead;
}
