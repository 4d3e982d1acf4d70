// A descent that needs no gradients, in the manner of Powell's UOBYQA and NEWUOA. It fits a quadratic to the points
// nearest its best, and steps to that model's minimum within a trust region. Every evaluation is thus a step, where a
// gradient by differences costs D of them; and while the region is large, the model sees through ripples.
import { eigenWork } from "../../../math/eigen.ts";
import { pow } from "../../../math/elementary.ts";
import { type Candidate, isBetter } from "../../candidate.ts";
import type { Outcome, Standing } from "../../minimum.ts";
import { randomPoint } from "../../regions.ts";
import type { Context } from "../../solver.ts";
import type { Region } from "../../space.ts";
import { coefficientCount, fitWork, predict, type Quadratic } from "../../surrogate/quadratic.ts";
import { trustStepWork } from "../../surrogate/trust-step.ts";
import { adaptFrame, createFrame, lengthOf } from "./frame.ts";
import { rippleProbes, showsRipples } from "./ripples.ts";
import { coverageOf, coveringPoint, fitModel, offsetOf, recommendedPoint, type TrustRegion } from "./steps.ts";

export interface ModelDescent extends TrustRegion {
  /** Where the first points are drawn. */
  region: Region;
  independent: boolean;
  /** It is given up once it is converging on a value above this. */
  toBeat: number;
  /** The points that the model is fitted to; empty before the first are drawn. */
  points: Candidate[];
  /** The steps that are being evaluated: each one's length in radii, and the gain that the model predicts. */
  steps: { length: number; gain: number }[];
  /** The covering points that may still be placed before the next step. A failed step allows D. */
  coveringLeft: number;
  /** It is given up on meeting ripples or a plateau, which are left to a global search. */
  leavesRoughGround: boolean;
  /** The tests for ripples that it has begun, and whether the last of them is being evaluated. */
  rippleTests: number;
  isTesting: boolean;
  rounds: number;
  /** The best value after each of the latest rounds, oldest first. */
  trail: number[];
  /** Null until it has ended. */
  ending: Standing | null;
}

const FIRST_POINTS_PER_VARIABLE = 1.7;
/** In widths of the region, for each variable's share of a step. */
const FIRST_RADIUS = 0.18;
const POINTS_PER_COEFFICIENT = 1.35;
/** In radii: the limits of the steps of one round, as far as its size allows this share of it to be steps. */
const REACHES = [1, 2.5, 0.4];
const STEPS_SHARE = 0.4;
/** The share of its predicted gain below which a step has failed, and above which it is good. */
const RATIO = { failed: 0.1, good: 0.4 };
/**
 * The new radius is `ofStep` times the step's length, held between `least` and `most` times the old one. A failure
 * shrinks it far less than in Powell's methods: one point changes the model little, and the next may well mend it.
 */
const RESIZING = {
  good: { ofStep: 2.4, least: 0.9, most: 2.4 },
  fair: { ofStep: 1, least: 0.9, most: 1 },
  failed: { ofStep: 1.9, least: 0.35, most: 0.94 },
  undefined: { ofStep: 0.5, least: 0.1, most: 0.5 },
};
/** Progress is judged over this many points for each variable, and at least this many rounds. */
const TRAIL_PER_VARIABLE = 3;
const LEAST_TRAIL = 6;
/** It has settled when the gain in that time and the model's promise are these shares of the value, at this radius. */
const SETTLED = { gain: 1e-12, promise: 1e-7, radius: 1e-3 };
/** It is given up when that gain is below this share of what it lacks of `toBeat`, with the radius this small. */
const HOPELESS = { gain: 0.05, radius: 0.02 };
/** Ripples are looked for as the radius falls below each of these, where a model no longer sees through them. */
const RIPPLE_RADII = [0.01, 0.002];
/** Another point with just the same value shows a plateau, if it is this many widths away. */
const PLATEAU = 1e-3;
/** A value that converges on 0 keeps gaining a share of itself, so it has settled at this radius. */
const LEAST_RADIUS = 1e-11;

function capacityOf(dimension: number): number {
  return Math.ceil(POINTS_PER_COEFFICIENT * coefficientCount(dimension)) + 2;
}

/** The work of one round. */
export function roundWork(dimension: number, points = capacityOf(dimension)): number {
  const fit = fitWork(dimension, points);
  return fit + trustStepWork(dimension) + 2 * eigenWork(dimension) + points * (400 + 3 * dimension * dimension);
}

/** `from` is an evaluated point of the region, or an unevaluated one to begin at the best of some random points. */
export function startModelDescent(
  region: Region,
  from: Candidate,
  toBeat: number,
  leavesRoughGround: boolean,
): ModelDescent {
  return {
    region,
    independent: !Number.isFinite(from.value),
    toBeat,
    best: from,
    frame: createFrame(region.width),
    radius: FIRST_RADIUS * Math.sqrt(region.width.length),
    points: [],
    steps: [],
    coveringLeft: 0,
    leavesRoughGround,
    rippleTests: 0,
    isTesting: false,
    rounds: 0,
    trail: [],
    ending: null,
  };
}

/** The points to evaluate next: `count` of them, or a whole number of times that at first. None once it has ended. */
export function propose(state: ModelDescent, context: Context, count: number): Float64Array[] {
  const { dimension } = context.space;
  if (state.ending) return [];
  if (state.rounds === 0) {
    const length = count * Math.ceil((1 + FIRST_POINTS_PER_VARIABLE * dimension) / count);
    return Array.from({ length }, () => randomPoint(context.random, state.region));
  }
  if (state.leavesRoughGround && state.radius < (RIPPLE_RADII[state.rippleTests] ?? 0)) {
    const probes = rippleProbes(state, state.region);
    state.rippleTests++;
    state.isTesting = probes.length > 0;
    if (state.isTesting) return probes;
  }
  const offsets = nearestOffsets(state);
  const changes = state.points.map(({ value }) => value - state.best.value);
  const model = fitModel(offsets, changes);
  context.spend(roundWork(dimension, offsets.length));
  const points = choosePoints(state, context, model, offsets, count);
  state.frame = adaptFrame(state.frame, model, count);
  // Huge values can overflow the model.
  return points.every((x) => x.every(Number.isFinite)) ? points : [];
}

/** Takes the answers to `propose`. */
export function hear(state: ModelDescent, answers: readonly Candidate[]): void {
  if (state.isTesting) {
    hearProbes(state, answers);
    return;
  }
  if (state.rounds === 0 && !state.independent) state.points.push(state.best);
  if (state.steps.length > 0) resize(state, answers);
  const isStuck = state.leavesRoughGround && answers.some((answer) => isOnPlateau(state, answer));
  for (const answer of answers) {
    if (Number.isFinite(answer.value)) state.points.push(answer);
    if (isBetter(answer, state.best)) state.best = answer;
  }
  state.rounds++;
  state.ending = isStuck ? "passing" : judgeProgress(state, answers.length);
}

function isOnPlateau({ best, region, rounds }: ModelDescent, { x, value }: Candidate): boolean {
  return rounds > 0 && value === best.value && x.some((at, i) => Math.abs(at - best.x[i]) > PLATEAU * region.width[i]);
}

function hearProbes(state: ModelDescent, answers: readonly Candidate[]): void {
  state.isTesting = false;
  if (showsRipples(state, state.region, answers)) state.ending = "passing";
  for (const answer of answers) if (isBetter(answer, state.best)) state.best = answer;
}

export function outcomeOf({ best, ending, independent, radius, steps }: ModelDescent): Outcome {
  // Where the region has shrunk to nothing, what the model still promises is the error of the value.
  const noise = radius < LEAST_RADIUS ? Math.abs(steps[0]?.gain ?? 0) : 0;
  return { ...best, standing: ending ?? "passing", independent, noise };
}

/** The points' offsets, after the farthest have been dropped to keep within the capacity. */
function nearestOffsets(state: ModelDescent): Float64Array[] {
  const offsets = state.points.map(({ x }) => offsetOf(state, x));
  while (offsets.length > capacityOf(state.best.x.length)) {
    const distances = offsets.map(lengthOf);
    const farthest = distances.indexOf(Math.max(...distances));
    offsets.splice(farthest, 1);
    state.points.splice(farthest, 1);
  }
  return offsets;
}

/** Steps first, and then points that cover the least explored directions. */
function choosePoints(
  state: ModelDescent,
  { space, random }: Context,
  model: Quadratic,
  offsets: readonly Float64Array[],
  count: number,
): Float64Array[] {
  const { directions, isCovered } = coverageOf(offsets);
  // A step may have failed only because the points left some direction unexplored.
  const onlyCovers = count === 1 && state.coveringLeft > 0 && !isCovered;
  if (onlyCovers) state.coveringLeft--;
  const points: Float64Array[] = [];
  state.steps = [];
  for (const reach of REACHES.slice(0, onlyCovers ? 0 : Math.ceil(STEPS_SHARE * count))) {
    const x = recommendedPoint(state, space, model, reach);
    if (points.some((other) => other.every((value, i) => value === x[i]))) continue;
    const z = offsetOf(state, x);
    state.steps.push({ length: lengthOf(z), gain: -predict(model, z) });
    points.push(x);
  }
  while (points.length < count) {
    const direction = directions.shift() ?? model.gradient.map(() => random.normal());
    points.push(coveringPoint(state, space, model, direction));
  }
  return points;
}

/** By the step that did best. */
function resize(state: ModelDescent, answers: readonly Candidate[]): void {
  const n = state.best.x.length;
  const values = state.steps.map((_, k) => answers[k].value);
  const lowest = Math.min(...values);
  const { length, gain } = state.steps[values.indexOf(lowest)];
  const gained = state.best.value - lowest;
  const hasFailed = !(gained > RATIO.failed * Math.abs(gain));
  const failure = Number.isFinite(gained) ? RESIZING.failed : RESIZING.undefined;
  const success = gained > RATIO.good * gain ? RESIZING.good : RESIZING.fair;
  const { ofStep, least, most } = hasFailed ? failure : success;
  // A round of many points tells as much as that many rounds of one.
  const factor = Math.max(least, Math.min(pow(most, answers.length), ofStep * length));
  // A region may be only a small neighbourhood, which steps may outgrow for as long as they succeed.
  const stride = hasFailed ? 0 : ofStep * length * state.radius;
  state.radius = Math.min(Math.max(Math.sqrt(n), stride), state.radius * factor);
  state.coveringLeft = hasFailed ? n : 0;
}

function judgeProgress({ best, trail, radius, toBeat, steps }: ModelDescent, count: number): Standing | null {
  if (!Number.isFinite(best.value)) return "passing";
  if (radius < LEAST_RADIUS) return "settled";
  trail.push(best.value);
  if (trail.length <= Math.max(LEAST_TRAIL, (TRAIL_PER_VARIABLE * (best.x.length + 1)) / count)) return null;
  const gain = trail[0] - best.value;
  trail.shift();
  if (radius < HOPELESS.radius && gain < HOPELESS.gain * (best.value - toBeat)) return "passing";
  const size = Math.abs(best.value);
  // In a narrow, bent valley many steps in a row may fail although the model rightly sees a way down.
  const promisesLittle = steps.length > 0 && steps[0].gain <= SETTLED.promise * size;
  return radius < SETTLED.radius && gain <= SETTLED.gain * size && promisesLittle ? "settled" : null;
}
