// Levenberg-Marquardt over a fit's curved parameters, on the rows themselves. The interior-point descents see only
// JᵀJ of the whole table, which has no digits left for Unix times or a polynomial in years, and cannot use a sample.
import type { Linearisation, Projection } from "../../evaluate/fit/projection.ts";
import { PivotedQr, qrWork } from "../../math/qr.ts";

/** It has settled when a full step promises less than this share of the loss; two arrivals must agree to 1e-9. */
const SETTLED_SHARE = 1e-12;
const DAMPING = { first: 1e-2, least: 1e-30, fall: 0.1, rise: 4 };
/** A step that promises less than this share of a full one is held back by damping alone, as in a narrow valley. */
const TIMID = { share: 0.01, fall: 1e-4 };
const MOST_TRIES = 10;
/** Reweighting converges only linearly. */
const MOST_ITERATIONS = { squares: 100, robust: 300 };
/** It is given up when this many steps like its last would not bring it down to its rival. */
const PATIENCE = 30;
const FIRST_JUDGED_ITERATION = 4;
/** What a parameter's damping remembers of a column that has since shrunk, as when a peak leaves the data. */
const SCALE_MEMORY = 0.5;
const SLIDE_HALVINGS = 14;

export interface ProjectedDescent {
  x: Float64Array;
  value: number;
  noise: number;
  rival: number;
  damping: number;
  scales: Float64Array;
  /** For a parameter at which the formula jumps or kinks, how far to look for a better value; otherwise 0. */
  slides: Float64Array;
  iterations: number;
  /** Null while it goes on. */
  standing: "settled" | "passing" | null;
}

export function startProjectedDescent(x: Float64Array, slides: Float64Array, rival = Infinity): ProjectedDescent {
  const scales = new Float64Array(x.length);
  return { x, value: Infinity, noise: 0, rival, damping: DAMPING.first, scales, slides, iterations: 0, standing: null };
}

function sumOfSquares(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number * number, 0);
}

/** Minimises |triangle·step - target|² + damping·|scales·step|² for one linearisation after another. */
class DampedSteps {
  readonly step: Float64Array;
  readonly #qr: PivotedQr;
  readonly #columns: Float64Array[];
  readonly #target: Float64Array;
  readonly #components: Float64Array;

  constructor(size: number) {
    this.step = new Float64Array(size);
    this.#qr = new PivotedQr(size, Number.EPSILON);
    this.#columns = Array.from({ length: size }, () => new Float64Array(2 * size));
    this.#target = new Float64Array(2 * size);
    this.#components = new Float64Array(size);
  }

  /** Writes `step`, and returns the gain that it promises. */
  solve({ places, triangle, target }: Linearisation, { damping, scales }: ProjectedDescent): number {
    const columns = this.#columns.slice(0, places.length);
    for (const [j, column] of columns.entries()) {
      column.fill(0).set(triangle[j]);
      column[target.length + j] = Math.sqrt(damping) * scales[places[j]];
    }
    this.#target.fill(0).set(target);
    this.#qr.clear();
    this.#qr.append(columns);
    this.#qr.reduce(this.#target, this.#components);
    this.#qr.solve(this.#components, this.step);
    return target.reduce((gain, part, k) => gain + (part - this.#target[k]) * (part + this.#target[k]), 0);
  }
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
function takeStep(state: ProjectedDescent, projection: Projection, model: Linearisation, steps: DampedSteps): boolean {
  const { places, triangle, target } = model;
  const { scales, value } = state;
  for (const [j, i] of places.entries())
    scales[i] = Math.max(SCALE_MEMORY * scales[i], Math.sqrt(sumOfSquares(triangle[j])));
  const fullGain = sumOfSquares(target);
  let hasFailed = false;
  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const promised = steps.solve(model, state);
    projection.work += qrWork(2 * places.length, places.length + 1);
    if (promised <= SETTLED_SHARE * value + state.noise) {
      if (hasFailed) return false;
      state.damping = Math.max(DAMPING.least, state.damping * TIMID.fall);
      continue;
    }
    const trial = state.x.slice();
    for (const [j, i] of places.entries()) trial[i] += steps.step[j];
    if (offer(state, projection, trial)) {
      const share = (value - state.value) / promised;
      const fall = promised < TIMID.share * fullGain && !hasFailed && share > 0.9 ? TIMID.fall : DAMPING.fall;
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
  for (const i of projection.curved) {
    for (let k = 0, distance = state.slides[i]; k < SLIDE_HALVINGS && distance > 0; k++, distance /= 2) {
      const moves = (change: number): boolean => offer(state, projection, state.x.with(i, state.x[i] + change));
      if (!moves(distance)) moves(-distance);
    }
  }
}

/** Goes on until it ends, or has done about this much work. */
export function descend(state: ProjectedDescent, projection: Projection, work: number): void {
  const lastWork = projection.work + work;
  const steps = new DampedSteps(projection.curved.length);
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
    state.noise = model.noise;
    const negligible = SETTLED_SHARE * state.value + state.noise;
    const hasStepped: boolean = sumOfSquares(model.target) > negligible && takeStep(state, projection, model, steps);
    isProjected = hasStepped && !projection.isRobust;
    if (before - state.value <= negligible || !(hasStepped || projection.isRobust)) {
      const rested = state.value;
      slide(state, projection);
      isProjected = false;
      state.damping = DAMPING.first;
      if (rested - state.value <= negligible) state.standing = "settled";
    }
    const isHopeless =
      state.iterations >= FIRST_JUDGED_ITERATION && state.value - PATIENCE * (before - state.value) > state.rival;
    if (++state.iterations >= MOST_ITERATIONS[projection.isRobust ? "robust" : "squares"] || isHopeless)
      state.standing ??= "passing";
  }
}
