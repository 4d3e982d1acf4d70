// What a local search minimises: the objective (or the largest violation), the penalties, and the paper's barrier.

import { largestViolation, violationOf } from "../../../evaluate/violation.ts";
import { log } from "../../../math/elementary.ts";
import type { Batch } from "../../batch.ts";
import type { Space } from "../../space.ts";
import type { Iterate } from "../iterate.ts";
import { type Model, penalty, violation } from "./model.ts";
import type { LocalSearch } from "./search-state.ts";

/** How much lower the merit is at an answer than at the current point; -Infinity for a failed point. */
export function gainOf(
  search: LocalSearch,
  space: Space,
  x: Float64Array,
  value: number,
  constraints: Float64Array,
): number {
  const { current, model, settings, barrierWeight } = search;
  if (value === Number.POSITIVE_INFINITY) return Number.NEGATIVE_INFINITY;
  if (settings.leastViolation) {
    return largestViolation(space.constraints, current.constraints) - largestViolation(space.constraints, constraints);
  }
  const gain =
    (search.restoring ? 0 : current.value - value) +
    (penalty(model, current.constraints) - penalty(model, constraints));
  if (barrierWeight === 0) return gain;
  return gain + barrierWeight * (logBarrier(search, space, current.x) - logBarrier(search, space, x));
}

/** Keeps a rounding error above 0, so that it can be divided by. */
const LEAST_NOISE = 1e-300;
/** Keeps the barrier finite at a start that lies on a bound. */
const LEAST_GAP = 1e-14;

function gaps({ lower, upper }: Space, { scale }: Model, x: Float64Array, v: number): [below: number, above: number] {
  return [(x[v] - lower[v]) / scale[v] + LEAST_GAP, (upper[v] - x[v]) / scale[v] + LEAST_GAP];
}

/** φ(x) = -Σ log(b_i - a_i·x) over the faces of the box, less a constant. */
function logBarrier({ model }: LocalSearch, space: Space, x: Float64Array): number {
  let sum = 0;
  for (const v of model.moving) {
    const [below, above] = gaps(space, model, x, v);
    sum -= log(below * above);
  }
  return sum;
}

/** Adds weight·φ' to the model's gradient, and sets its stiffness to that of the whole barrier. */
export function addBarrier(search: LocalSearch, space: Space, weight: number): void {
  const { model, current } = search;
  for (const [i, v] of model.moving.entries()) {
    const [below, above] = gaps(space, model, current.x, v);
    model.gradient[i] += weight * (1 / above - 1 / below);
    model.stiffness[i] = search.barrierWeight * (1 / (above * above) + 1 / (below * below));
  }
}

/** Replaces the objective's gradient with that of the largest violation. */
export function takeViolationGradient(
  { dimension, constraints: shapes }: Space,
  { constraints }: Iterate,
  batch: Batch,
): void {
  const { gradient, jacobian } = batch.derivatives;
  const largest = largestViolation(shapes, constraints);
  const j = shapes.findIndex((shape, k) => violationOf(shape, constraints[k]) === largest);
  for (let i = 0; i < dimension; i++) gradient[i] = largest && Math.sign(constraints[j]) * jacobian[j * dimension + i];
}

/** The merit's rounding error: that of its own last bit, and of the last bits of x. */
export function noiseOf({ model, current, settings, restoring }: LocalSearch, space: Space): number {
  const { n, m, moving, gradient, rowStart, columns, entries } = model;
  const size = (i: number): number => Math.abs(current.x[moving[i]]) / model.scale[moving[i]];
  let sum = settings.leastViolation
    ? largestViolation(space.constraints, current.constraints)
    : Math.abs(current.value);
  if (restoring) return LEAST_NOISE;
  for (let i = 0; i < n; i++) if (model.least[i] < 0 && model.most[i] > 0) sum += Math.abs(gradient[i]) * size(i);
  for (let j = 0; j < m; j++) {
    const broken = violation(model, j, current.constraints[j]);
    const weight = broken > 0 ? model.penalties[j] : Math.abs(model.multipliers[j]);
    sum += weight * broken;
    for (let at = rowStart[j]; at < rowStart[j + 1]; at++) sum += weight * Math.abs(entries[at]) * size(columns[at]);
  }
  return Number.EPSILON * sum + LEAST_NOISE;
}
