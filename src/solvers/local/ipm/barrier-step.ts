// One step of the interior-point method. The paper fixes the barrier's weight in the objective's units, and a heavy
// barrier pulls every start to the centre of the box. Here the weight falls, on the model and at no evaluations, until
// the barrier withholds a set share of what the step gains. Units, offsets and the centre then play no part.
import { dot } from "../../../math/cholesky.ts";
import type { Context } from "../../solver.ts";
import { CentralPath } from "./central-path.ts";
import { type Model, rowTimes, violation } from "./model.ts";

/** The path is followed until the barrier withholds this share of the gain, or for this many steps. */
const WITHHELD_SHARE = 1e-3;
const MAX_ITERATIONS = 40;
/** Keeps μ above 0 where nothing is expected. */
const LEAST_EXPECTED = 1e-290;
/** A step lands on an active bound within this many scales, if that changes its gain by at most this share. */
const LANDING = { distance: 0.01, share: 0.05 };

/** Work units for a step, and for each variable and constraint. */
const WORK = { step: 100, unknown: 20 };

/** Scratch space only: it is rebuilt after a restore. */
const paths = new WeakMap<Model, CentralPath>();

/**
 * Writes the step to `d` and its multipliers to the model. Returns the decrease of the model without its curvature,
 * which bounds the merit's slope along the step. `expected` is a guess at that; less than `noise` is not pursued.
 */
export function barrierStep(
  context: Context,
  model: Model,
  constraints: Float64Array,
  expected: number,
  noise: number,
  d: Float64Array,
): number {
  const path = paths.get(model) ?? new CentralPath(model);
  paths.set(model, path);
  path.system.work = WORK.step + WORK.unknown * (model.n + model.m);
  const decrease = freeStep(model, path, d) ?? followPath(model, path, constraints, expected, noise, d);
  context.spend(path.system.work);
  return decrease;
}

/** The end of the path in one solve, where no bound or constraint is in the way. */
function freeStep(model: Model, { system }: CentralPath, d: Float64Array): number | null {
  const { n, m, gradient, least, most, boundMultipliers } = model;
  if (m > 0) return null;
  for (let i = 0; i < n; i++) {
    if (boundMultipliers[i] > 0 || boundMultipliers[n + i] > 0) return null;
    d[i] = -gradient[i];
  }
  system.extra.set(model.stiffness);
  system.factor();
  system.solve(d);
  for (let i = 0; i < n; i++) if (!(d[i] >= least[i] && d[i] <= most[i])) return null;
  return -dot(gradient, d, n);
}

function followPath(
  model: Model,
  path: CentralPath,
  constraints: Float64Array,
  expected: number,
  noise: number,
  d: Float64Array,
): number {
  const { n, m, least, most } = model;
  let decrease = 0;
  path.start(constraints, Math.max(expected, noise, LEAST_EXPECTED));
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    path.advance();
    if (path.residualShare > WITHHELD_SHARE && iteration < MAX_ITERATIONS - 1) continue;
    for (let i = 0; i < n; i++) d[i] = Math.max(least[i], Math.min(most[i], path.d[i]));
    decrease = linearDecrease(model, constraints, d);
    if (!(path.gap > WITHHELD_SHARE * Math.max(decrease, noise))) break;
  }
  if (!Number.isFinite(decrease + path.gap)) {
    model.multipliers.fill(0);
    model.boundMultipliers.fill(0);
    return 0;
  }
  for (let j = 0; j < m; j++) model.multipliers[j] = path.multiplier(j);
  for (let k = 0; k < 2 * n; k++) {
    const active = path.duals[k] > path.slacks[k] * path.metric[k % n];
    model.boundMultipliers[k] = active ? path.duals[k] : 0;
  }
  return landOnBounds(model, path, constraints, decrease, d);
}

/** Closes the last sliver to each active bound, so that an optimum on a bound is met exactly, unless that costs. */
function landOnBounds(
  model: Model,
  path: CentralPath,
  constraints: Float64Array,
  decrease: number,
  d: Float64Array,
): number {
  const { n, least, most, boundMultipliers } = model;
  const landed = path.d;
  for (let i = 0; i < n; i++) {
    const bound = boundMultipliers[i] > boundMultipliers[n + i] ? least[i] : most[i];
    const active = boundMultipliers[i] + boundMultipliers[n + i] > 0;
    landed[i] = active && Math.abs(bound - d[i]) <= LANDING.distance ? bound : d[i];
  }
  const landedDecrease = linearDecrease(model, constraints, landed);
  if (!(Math.abs(landedDecrease - decrease) <= LANDING.share * decrease)) return decrease;
  d.set(landed);
  return landedDecrease;
}

function linearDecrease(model: Model, constraints: Float64Array, d: Float64Array): number {
  let decrease = -dot(model.gradient, d, model.n);
  for (let j = 0; j < model.m; j++) {
    const c = constraints[j];
    decrease += model.penalties[j] * (violation(model, j, c) - violation(model, j, c + rowTimes(model, j, d)));
  }
  return decrease;
}
