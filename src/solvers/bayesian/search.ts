// Bayesian optimization, for the first trials of a tuning problem: one with integers, choices or log scales, or with
// noise and few trials. It thinks for a millisecond or two before each, which only pays where trials are dear.
import { compareScores, isBetter, NO_SCORE } from "../candidate.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { CLIMBS_FROM_TRIALS, choosePoint, isSamePoint, type Outlook, PREDICTIONS } from "./acquisition.ts";
import { Cube } from "./cube.ts";
import { type Observation, pool, warpConstraint, warpValues } from "./observations.ts";
import {
  closestPair,
  createHyperparameters,
  type Hyperparameters,
  learningWork,
  Process,
  predictionWork,
} from "./process.ts";

const PHASE = "bayesian";
/** Beyond these, a process with this many observations learns too little. */
const LARGEST_DIMENSION = 24;
const MOST_OBSERVATIONS = 80;
/** The trials after which other parts take over. Under noise they know nothing of choices, and so wait longer. */
const LONGEST = { exact: 200, noisy: 1000 };
/** With continuous variables alone, averaging does better once it has this many trials for each. */
const NOISY_TRIALS_PER_VARIABLE = 50;
/** Only a descent ends exactly on a measured constraint, so it is left this share of the budget. */
const DESCENT_SHARE = 0.5;
/** Otherwise enough for this many gradients is left for the last digits, unless that is more than this share. */
const POLISH = { gradients: 5, share: 0.25 };
/** The first design has this many points more than there are variables. */
const DESIGN_SURPLUS = 4;
/** The most points that are chosen at once, which bounds the work of one step. */
const MOST_CHOSEN = 32;
/** The most measured constraints that are modelled: those that have been broken most often. */
const MOST_CONSTRAINTS = 16;
/** Steps of learning before each choice: as many as this work buys, within these limits. */
const LEARNING = { work: 5e5, least: 1, most: 4 };
/** The most of the run's work that it may take. */
const WORK_SHARE = 0.5;
/** It gives up after this many requests in a row that needed no trial. */
const MOST_IDLE_REQUESTS = 20;

interface BayesianSearch {
  observations: Observation[];
  hyperparameters: Hyperparameters;
  /** The run's evaluations at which it ends. */
  until: number;
  /** The points of the open request, and the run's evaluations before it. */
  asked: Float64Array[];
  askedAt: number;
  idleRequests: number;
  isDesigned: boolean;
  /** The value of an earlier recommendation, which stands until it is beaten. */
  toBeat: number;
}

/** How many trials it should have, of those that are left; 0 where other parts do better. */
function lengthFor({ space, translation, noisy, budget, evaluations }: Context, left: number): number {
  const { integer, logScale, lower, upper, measuredConstraints } = translation.problem;
  if (space.exactDerivatives || space.dimension > LARGEST_DIMENSION) return 0;
  const isAnyFree = (flags: Uint8Array): boolean => flags.some((flag, i) => flag && lower[i] < upper[i]);
  if (noisy && isAnyFree(integer)) return Math.min(left, LONGEST.noisy);
  if (noisy) return budget <= NOISY_TRIALS_PER_VARIABLE * space.dimension ? left : 0;
  if (!isAnyFree(integer) && !isAnyFree(logScale)) return 0;
  const trials = budget - evaluations;
  const isAnyContinuous = isAnyFree(integer.map((flag) => 1 - flag));
  const polish = POLISH.gradients * (space.dimension + 2);
  const kept = measuredConstraints > 0 ? DESCENT_SHARE * trials : polish <= POLISH.share * trials ? polish : 0;
  return Math.min(LONGEST.exact, isAnyContinuous ? trials - kept : trials);
}

/** The most work of choosing one trial. */
function trialWork(dimension: number): number {
  const learning = Math.max(LEARNING.work, learningWork(MOST_OBSERVATIONS, dimension));
  return learning + PREDICTIONS * predictionWork(MOST_OBSERVATIONS, dimension);
}

function processOf({ observations, hyperparameters }: BayesianSearch, { unordered }: Cube, room = 0): Process {
  const [points, draws] = [observations.map(({ point }) => point), observations.map(({ draws }) => draws)];
  return new Process({ points, draws, unordered }, hyperparameters, room);
}

/** The warped values of the measured constraints that are modelled. */
function constraintOutputs(
  { observations }: BayesianSearch,
  { space, translation, constraintScales }: Context,
): Float64Array[] {
  const measured = [...space.constraints.keys()].slice(
    space.constraints.length - translation.problem.measuredConstraints,
  );
  return measured
    .map((row) => ({ row, broken: observations.filter(({ constraints }) => constraints[row] > 0).length }))
    .filter(({ broken }) => broken > 0)
    .sort((a, b) => b.broken - a.broken)
    .slice(0, MOST_CONSTRAINTS)
    .map(({ row }) => warpConstraint(observations, row, constraintScales[row]));
}

/** Learns from the observations. Returns what is expected, and the observations with the most promising first. */
function survey(
  state: BayesianSearch,
  context: Context,
  cube: Cube,
  room: number,
): Outlook & { ranked: Observation[] } {
  const { observations, hyperparameters } = state;
  const { noisy, space } = context;
  const warp = warpValues(observations);
  const outputs = [warp.values, ...constraintOutputs(state, context)];
  const stepWork = learningWork(observations.length, space.dimension);
  const steps = Math.max(LEARNING.least, Math.min(LEARNING.most, Math.floor(LEARNING.work / stepWork)));
  let process = processOf(state, cube, room);
  for (let step = 0; step < steps; step++) {
    if (step > 0) process = processOf(state, cube, room);
    process.learn(
      hyperparameters,
      outputs.map((values) => process.posteriorOf(values)),
      noisy,
    );
  }
  context.spend(steps * stepWork);
  const [objective, ...constraints] = outputs.map((values) => process.posteriorOf(values));
  const expectations = observations.map((observation, k) => {
    if (!noisy) return { observation, value: warp.values[k], infeasibility: observation.infeasibility };
    process.lookAt(observation.point);
    return { observation, value: process.meanOf(objective), infeasibility: observation.infeasibility };
  });
  const [leader] = expectations.sort(compareScores);
  const ranked = expectations.map(({ observation }) => observation);
  if (noisy && leader.infeasibility === 0) {
    // The least of many estimates is too low, by about its own uncertainty.
    process.lookAt(ranked[0].point);
    const value = warp.toValue(leader.value + process.uncertainty() * objective.deviation);
    if (value < state.toBeat) {
      state.toBeat = Number.POSITIVE_INFINITY;
      context.recommend({ x: ranked[0].x, value }, ranked[0].constraints, PHASE);
    }
  }
  const toBeat = leader.infeasibility === 0 || constraints.length === 0 ? leader.value : Number.POSITIVE_INFINITY;
  return { process, objective, constraints, toBeat, ranked, taken: noisy ? [] : ranked.map(({ point }) => point) };
}

/** Each point is chosen as if those before it had given what is expected of them. */
function choosePoints(state: BayesianSearch, context: Context, cube: Cube, count: number): Float64Array[] {
  const { ranked, ...outlook } = survey(state, context, cube, count);
  const { process, objective, constraints } = outlook;
  const bestTrials = ranked.slice(0, CLIMBS_FROM_TRIALS).map(({ point }) => point);
  const chosen: Float64Array[] = [];
  while (chosen.length < count) {
    const point = choosePoint(cube, outlook, bestTrials);
    context.spend(PREDICTIONS * predictionWork(ranked.length + chosen.length, context.space.dimension));
    if (!point) break;
    chosen.push(point);
    process.assume(point);
    if (constraints.every((row) => process.meanOf(row) <= 0))
      outlook.toBeat = Math.min(outlook.toBeat, process.meanOf(objective));
    if (!context.noisy) outlook.taken = [...outlook.taken, point];
  }
  return chosen;
}

/** Past its capacity, the two observations that are most alike become one. */
function observe(state: BayesianSearch, context: Context, cube: Cube, observation: Observation): void {
  const { observations, hyperparameters } = state;
  const twin = observations.find(({ point }) => isSamePoint(point, observation.point));
  if (twin) {
    if (context.noisy) pool(twin, observation);
    return;
  }
  if (observations.push(observation) <= MOST_OBSERVATIONS) return;
  const pair = closestPair(
    observations.map(({ point }) => point),
    cube.unordered,
    hyperparameters,
  );
  context.spend(observations.length * observations.length * context.space.dimension);
  const [a, b] = pair.map((k) => observations[k]);
  // Under noise, to keep the better of the two would be to keep the luckier.
  const [kept, dropped] = (context.noisy ? b.draws > a.draws : isBetter(b, a)) ? [b, a] : [a, b];
  if (context.noisy) pool(kept, dropped);
  observations.splice(observations.indexOf(dropped), 1);
}

export const bayesianSearch: Part<BayesianSearch> = {
  role: "duty",

  start(context, { count, left, starts }) {
    const length = count === 0 && context.need === "search" ? lengthFor(context, left) : 0;
    const { space, noisy, evaluations, allowance } = context;
    if (length === 0 || length * trialWork(space.dimension) > WORK_SHARE * allowance) return null;
    const cube = new Cube(context);
    const known = starts.slice(0, MOST_OBSERVATIONS).map((start) => ({ ...start, point: cube.fromSpace(start.x) }));
    // Starts carry no constraints, so where there are any they are asked for again. The run remembers the answers.
    const asksAgain = space.constraints.length > 0;
    return {
      observations: asksAgain ? [] : known.map((start) => ({ ...start, constraints: new Float64Array(0), draws: 1 })),
      hyperparameters: createHyperparameters(space.dimension, noisy),
      until: evaluations + length,
      asked: asksAgain ? known.map(({ point }) => point) : [],
      askedAt: evaluations,
      idleRequests: 0,
      isDesigned: false,
      toBeat: context.hasRecommendation ? (context.best?.value ?? Number.POSITIVE_INFINITY) : Number.POSITIVE_INFINITY,
    };
  },

  ask(state, context, batch) {
    const { space, evaluations, batchSize } = context;
    const left = Math.ceil(state.until - evaluations);
    const cube = new Cube(context);
    if (left <= 0 || state.idleRequests >= MOST_IDLE_REQUESTS) {
      if (context.noisy && state.observations.length > 0) survey(state, context, cube, 0);
      return false;
    }
    if (state.isDesigned) state.asked = choosePoints(state, context, cube, Math.min(left, batchSize, MOST_CHOSEN));
    else
      state.asked.push(
        ...cube.design(Math.min(left, batchSize * Math.ceil((space.dimension + DESIGN_SURPLUS) / batchSize))),
      );
    if (state.asked.length === 0) return false;
    state.askedAt = evaluations;
    const points = batch.askValues(PHASE, state.asked.length);
    batch.origin = "placed";
    for (const [k, point] of state.asked.entries()) points.set(cube.toSpace(point), k * space.dimension);
    return true;
  },

  tell(state, context, batch) {
    const cube = new Cube(context);
    const rows = context.space.constraints.length;
    const firstMeasured = rows - context.translation.problem.measuredConstraints;
    for (const [k, point] of state.asked.entries()) {
      const constraints = batch.constraints.slice(k * rows, (k + 1) * rows);
      const trial = batch.candidate(k);
      // A point that could not be made to meet the formulas was never tried, and is to be shunned like one that failed.
      const isRefused = trial.infeasibility > 0 && constraints.subarray(firstMeasured).every((c) => c <= 0);
      observe(state, context, cube, { ...trial, ...(isRefused ? NO_SCORE : {}), point, constraints, draws: 1 });
    }
    state.isDesigned = true;
    state.idleRequests = context.evaluations > state.askedAt ? 0 : state.idleRequests + 1;
  },
};
