// Brings a search's model up to date from the derivatives at its current point.
import { dot } from "../../../math/cholesky.ts";
import type { Batch } from "../../batch.ts";
import type { Context } from "../../solver.ts";
import type { Space } from "../../space.ts";
import { learnCurvature, resetCurvature, softenCurvature } from "./curvature.ts";
import { addBarrier, noiseOf, takeViolationGradient } from "./merit.ts";
import { addRow, lagrangianGradient, loadDerivatives, loadRoom, type Model, violation } from "./model.ts";
import { hasGivenUp, steerPenalties } from "./penalties.ts";
import { gradientFromSlopes, resizeCurvature } from "./probes.ts";
import { LINEAR_DAMPING } from "./refit.ts";
import type { LocalSearch } from "./search-state.ts";

/** In scales, where the settings give none. */
const FIRST_STEP = 0.1;
/** A step that must stay inside the bounds goes at most this share of the way to them, as a fit's first few do. */
const INSIDE_REACH = 0.99;
const FIRST_FIT_STEPS = 8;
/** A new penalty is well above its multiplier, so this share of it stands for that in the first guess at H. */
const GUESSED_MULTIPLIER = 0.1;
/** In that guess no variable changes the merit by less than this share of what the strongest does. */
const LEAST_CHANGE = { constrained: 1e-2, unconstrained: 1e-20 };
/** These stand in for a size, a slope and a damping of 0, none of which can be divided by. */
const LEAST_SIZE = 1e-8;
const LEAST_SLOPE = 1e-100;
const LEAST_FLOOR = 1e-290;
/** Work units for an update, for each variable, and for each entry of J and of the Gauss-Newton matrix. */
const WORK = { update: 300, variable: 22, jacobian: 4, gaussNewton: 2 };

export function updateModel(search: LocalSearch, context: Context, batch: Batch): void {
  const { space } = context;
  const { model, current, taken, lastGradient, step, correction } = search;
  const { n, m } = model;
  if (search.settings.leastViolation) takeViolationGradient(space, current, batch);
  if (batch.kind === "slopes" && search.probes) gradientFromSlopes(model, search.probes, batch.slopes);
  else loadDerivatives(model, space, batch.derivatives);
  loadRoom(model, space, current.x, reachOf(search));

  const { gaussNewton } = batch.derivatives;
  if (search.damping > 0 && gaussNewton) loadGaussNewton(model, space, gaussNewton);
  else if (search.central && search.probes && dot(taken, taken, n) === 0) {
    resizeCurvature(model, search.probes, batch.bends, search.noise);
  } else if (!search.fresh && !search.restoring && dot(taken, taken, n) > 0) {
    lagrangianGradient(model, step);
    for (let i = 0; i < n; i++) step[i] -= lastGradient[i];
    // A step that is then too long costs a black box one more value, and one that is too short a whole gradient.
    if (!space.exactDerivatives) softenCurvature(model.curvature, taken, step, correction);
    context.spend(learnCurvature(model.curvature, taken, step, correction));
  }
  taken.fill(0);
  search.blocked = hasGivenUp(model) ? search.blocked + 1 : 0;
  steerPenalties(model, current.constraints, context.constraintScales);
  if (search.restoring) model.gradient.fill(0);
  model.stiffness.fill(0);
  if (search.barrierWeight > 0) addBarrier(search, space, search.barrierWeight);
  if (search.fresh && search.damping === 0) guessCurvature(search);
  search.noise = noiseOf(search, space);
  context.spend(WORK.update + WORK.variable * n + WORK.jacobian * m * n + (gaussNewton ? WORK.gaussNewton * n * n : 0));
}

/** A fit's first steps stop short of the bounds: an amplitude of 0 would hide every other variable of its term. */
function reachOf({ barrierWeight, damping, iterations, settings }: LocalSearch): number {
  if (barrierWeight > 0) return INSIDE_REACH;
  return damping > 0 && iterations < FIRST_FIT_STEPS && settings.precision === "rough" ? INSIDE_REACH : 1;
}

function loadGaussNewton(
  { n, moving, scale, curvature }: Model,
  { dimension }: Space,
  gaussNewton: Float64Array,
): void {
  const { matrix, diagonal } = curvature;
  if (!matrix) return;
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) {
      const entry = gaussNewton[moving[i] * dimension + moving[k]] * scale[moving[i]] * scale[moving[k]];
      matrix[i * n + k] = Number.isFinite(entry) ? entry : 0;
    }
    diagonal[i] = matrix[i * n + i];
  }
  curvature.unsized = false;
}

/** Marquardt's damping, with a floor that holds a variable on which the fit has ceased to depend. */
export function dampModel({ model, damping, refit }: LocalSearch): void {
  const { n, moving, gradient, stiffness, curvature } = model;
  let floor = LEAST_FLOOR;
  for (let i = 0; i < n; i++)
    floor = Math.max(floor, gradient[i] * Math.min(1, gradient[i] / curvature.diagonal[i]) || 0);
  for (let i = 0; i < n; i++) {
    // Linear variables are refitted exactly, so the step must not hold them back.
    const share = refit?.settings.moving?.[moving[i]] ? Math.min(damping, LINEAR_DAMPING) : damping;
    stiffness[i] = share * (curvature.diagonal[i] + floor);
  }
}

/**
 * The first guess at H makes a step of the same share of every scale. That stalls where a variable's real scale is far from its given one, so
 * restarts take turns with a guess that moves every variable by a share of its own size.
 */
function guessCurvature(search: LocalSearch): void {
  const { model, current, step: slopes, restarts, settings } = search;
  const { n, sizes, curvature } = model;
  slopes.set(model.gradient);
  for (let j = 0; j < model.m; j++) {
    const c = current.constraints[j];
    if (violation(model, j, c) > 0) addRow(model, j, Math.sign(c) * model.penalties[j] * GUESSED_MULTIPLIER, slopes);
  }
  let steepest = 0;
  let largestChange = 0;
  for (let i = 0; i < n; i++) {
    const heldByBound = slopes[i] > 0 ? model.least[i] === 0 : model.most[i] === 0;
    if (!heldByBound || model.m > 0) steepest = Math.max(steepest, Math.abs(slopes[i]));
    largestChange = Math.max(largestChange, Math.abs(slopes[i]) * sizes[i]);
  }
  steepest ||= LEAST_SLOPE;
  largestChange ||= LEAST_SIZE * steepest;
  const { firstStep = FIRST_STEP } = settings;
  const ownSize = restarts % 2 === (settings.ownSizeFirst ? 0 : 1) && search.probes === null;
  for (let i = 0; i < n; i++) {
    const size = sizes[i] || LEAST_SIZE;
    // A variable that only the constraints depend on is given the slope that they would balance.
    const least = ((model.m > 0 ? LEAST_CHANGE.constrained : LEAST_CHANGE.unconstrained) * largestChange) / size;
    curvature.diagonal[i] = (ownSize ? Math.max(Math.abs(slopes[i]), least) / size : steepest) / firstStep;
  }
  resetCurvature(curvature, !ownSize);
  search.decrease = (ownSize ? largestChange : steepest) * firstStep;
}
