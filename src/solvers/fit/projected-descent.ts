// Levenberg-Marquardt over a fit's curved parameters, on the rows themselves. The interior-point descents see only
// JᵀJ of the whole table, which has no digits left for Unix times or a polynomial in years, and cannot use a sample.
import { type Linearisation, Projection } from "../../evaluate/fit/projection.ts";
import type { Sample } from "../../evaluate/fit/sample.ts";
import { dot } from "../../math/cholesky.ts";
import { exp } from "../../math/elementary.ts";
import { lengthOf } from "../../math/qr.ts";
import { prefactorsOf } from "../../model/fit/anatomy.ts";
import type { Fit } from "../../model/fit/fit.ts";
import type { Box } from "../../model/variables.ts";
import { DampedStep } from "./damped-step.ts";

/** It has settled when a full step promises less than this share of the loss; two arrivals must agree to 1e-9. */
const SETTLED_SHARE = 1e-12;
const DAMPING = { first: 0.05, least: 1e-30, fall: 0.15, fallAfterFailure: 0.5, rise: 4 };
/** A step that promises less than this share of a full one is held back by damping alone, as in a narrow valley. */
const TIMID = { share: 0.01, fall: 1e-4 };
const MOST_TRIES = 10;
/** In radians. A longer step is a guess, and may leave a phase so large that the loss is decided by its rounding. */
const LARGEST_TURN = 2 * Math.PI;
/** Reweighting converges only linearly. */
const MOST_ITERATIONS = { squares: 100, robust: 300 };
/** It is given up when this many steps like its last would not bring it down to its rival. */
const PATIENCE = 30;
const FIRST_JUDGED_ITERATION = 3;
/** What a parameter's damping remembers of a column that has since shrunk, as when a peak leaves the data. */
const SCALE_MEMORY = 0.5;
const EXTREME = 1e5;
const SLIDE_HALVINGS = 14;
/** A descent is bound for a known minimum if the linearisation foretells its place and its loss to these shares of the gain. */
const FORETOLD = { place: 0.1, loss: 0.3 };
/** That is believed only from within this factor of the minimum's loss. */
const NEARBY_FACTOR = 10;

export interface Bottom {
  x: Float64Array;
  value: number;
  noise: number;
  standing: "settled" | "passing" | null;
}

/** Its standing is null while it goes on. */
export interface ProjectedDescent extends Bottom {
  rival: number;
  damping: number;
  /** For each curved parameter. */
  scales: Float64Array;
  /** The places at which the formula jumps or kinks, and how far from each to look for a better value. */
  slides: { place: number; distance: number }[];
  iterations: number;
}

/** Where a descent takes place. */
export interface Terrain {
  readonly projection: Projection;
  readonly steps: DampedStep;
  readonly prefactors: readonly number[];
}

export function terrainOf(fit: Fit, box: Box, sample: Sample): Terrain {
  const projection = new Projection(fit, box, sample);
  return { projection, steps: new DampedStep(projection.curved.length), prefactors: prefactorsOf(fit.formula) };
}

export function startProjectedDescent(
  { projection }: Terrain,
  x: Float64Array,
  slides: ProjectedDescent["slides"],
  rival = Infinity,
): ProjectedDescent {
  const scales = new Float64Array(projection.curved.length);
  return { x, value: Infinity, noise: 0, standing: null, rival, damping: DAMPING.first, scales, slides, iterations: 0 };
}

function negligibleGain({ value, noise }: Bottom): number {
  return SETTLED_SHARE * value + noise;
}

/** A prefactor of extreme size makes up for its exponential, so their valley is straight only in its logarithm. */
function moved(value: number, step: number, isPrefactor: boolean): number {
  const size = Math.abs(value);
  return isPrefactor && size > 0 && (size > EXTREME || size < 1 / EXTREME) ? value * exp(step / value) : value + step;
}

/** Moves to `trial` if that is lower. */
function offer(state: ProjectedDescent, projection: Projection, trial: Float64Array): boolean {
  const { lower, upper } = projection.box;
  for (const i of projection.curved) trial[i] = Math.max(lower[i], Math.min(upper[i], trial[i]));
  const value = projection.project(trial);
  if (!(value < state.value)) return false;
  state.x = trial;
  state.value = value;
  return true;
}

/** Returns whether a step was found that gains. */
function takeStep(
  state: ProjectedDescent,
  { projection, steps, prefactors }: Terrain,
  model: Linearisation,
  fullGain: number,
): boolean {
  const { curved } = projection;
  const { scales, value, x } = state;
  for (let j = 0; j < curved.length; j++) scales[j] = Math.max(SCALE_MEMORY * scales[j], lengthOf(model.triangle[j]));
  let hasFailed = false;
  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const promised = steps.solve(model, state.damping, scales);
    projection.work += steps.work;
    if (promised <= negligibleGain(state)) {
      if (hasFailed) return false;
      state.damping = Math.max(DAMPING.least, state.damping * TIMID.fall);
      continue;
    }
    const trial = x.slice();
    for (let j = 0; j < curved.length; j++)
      trial[curved[j]] = moved(x[curved[j]], steps.step[j], prefactors.includes(curved[j]));
    if (projection.turnBetween(x, trial) <= LARGEST_TURN && offer(state, projection, trial)) {
      // Marquardt's rule: less damping after a step that kept its promise, and more after one that fell far short.
      const share = (value - state.value) / promised;
      const isTimid = promised < TIMID.share * fullGain && share > 0.9;
      const fall = hasFailed ? DAMPING.fallAfterFailure : isTimid ? TIMID.fall : DAMPING.fall;
      state.damping = Math.max(DAMPING.least, state.damping * (share > 0.5 ? fall : share > 0.25 ? 1 : 2));
      return true;
    }
    hasFailed = true;
    state.damping *= DAMPING.rise * tries * tries;
  }
  return false;
}

/** Derivatives do not see past the next row where a threshold jumps or kinks, so it is moved by ever shorter trials. */
function slide(state: ProjectedDescent, projection: Projection): void {
  for (const { place, distance } of state.slides) {
    const moves = (change: number): boolean => offer(state, projection, state.x.with(place, state.x[place] + change));
    for (let k = 0; k < SLIDE_HALVINGS; k++) if (!moves(distance / (1 << k))) moves(-distance / (1 << k));
  }
}

/** Whether the full step from here leads to that minimum, so that the rest of the way need not be gone again. */
function leadsTo(
  { x, value }: Bottom,
  curved: readonly number[],
  model: Linearisation,
  fullGain: number,
  bottom: Bottom,
): boolean {
  if (!(Math.abs(value - fullGain - bottom.value) < FORETOLD.loss * fullGain)) return false;
  let miss = 0;
  for (let k = 0; k < curved.length; k++) {
    let part = -model.target[k];
    for (let j = 0; j < curved.length; j++) part += model.triangle[j][k] * (bottom.x[curved[j]] - x[curved[j]]);
    miss += part * part;
  }
  return miss < FORETOLD.place * fullGain && value < NEARBY_FACTOR * bottom.value;
}

/** An end that owes its loss to rounding errors is no fit at all. */
function allowForRounding(state: ProjectedDescent, projection: Projection): void {
  state.noise = projection.noiseAt(state.x, state.value);
  if (state.noise === Infinity) Object.assign(state, { value: Infinity, noise: 0, standing: "passing" });
}

/** Goes on until it ends, or has done about this much work. `known` are minima that earlier descents settled in. */
export function descend(state: ProjectedDescent, terrain: Terrain, known: readonly Bottom[], work: number): void {
  const { projection } = terrain;
  const { isRobust, curved } = projection;
  const lastWork = projection.work + work;
  let isProjected = false;
  while (state.standing === null && projection.work < lastWork) {
    const before = state.value;
    if (!isProjected) {
      projection.weighAt(state.x);
      state.value = projection.project(state.x);
    }
    if (state.value === Infinity) {
      state.standing = "passing";
      return;
    }
    const model = projection.linearise(state.x, state.value);
    const fullGain = dot(model.target, model.target, curved.length);
    state.noise = model.noise;
    const bottom =
      state.slides.length === 0 && known.find((minimum) => leadsTo(state, curved, model, fullGain, minimum));
    if (bottom) {
      Object.assign(state, { x: bottom.x.slice(), value: bottom.value, noise: bottom.noise, standing: "settled" });
      return;
    }
    const hasStepped = fullGain > negligibleGain(state) && takeStep(state, terrain, model, fullGain);
    isProjected = hasStepped && !isRobust;
    if (before - state.value <= negligibleGain(state) || !(hasStepped || isRobust)) {
      const rested = state.value;
      slide(state, projection);
      isProjected = false;
      state.damping = DAMPING.first;
      if (rested - state.value <= negligibleGain(state)) state.standing = "settled";
    }
    const isHopeless =
      ++state.iterations > FIRST_JUDGED_ITERATION && state.value - PATIENCE * (before - state.value) > state.rival;
    if (isHopeless || state.iterations >= MOST_ITERATIONS[isRobust ? "robust" : "squares"])
      state.standing ??= "passing";
  }
  if (state.standing) allowForRounding(state, projection);
}
