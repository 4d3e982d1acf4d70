// CMA-ES under noise. A small population is fastest while differences stand out from the noise; after that only a larger
// one averages enough. So the search goes in epochs, and when one is no better than the last, the population doubles (as in
// Hellwig and Beyer's pcCMSA-ES). From then on the distribution is kept wide enough to feel the walls of its basin, since
// left alone it would shrink to where all that it sees is noise. After each epoch it recommends a point.
import { dot } from "../../math/cholesky.ts";
import { exp, log } from "../../math/elementary.ts";
import type { Batch } from "../batch.ts";
import type { Distribution } from "../global/cma-es/distribution.ts";
import { fold } from "../global/cma-es/fold.ts";
import { defaultPopulation } from "../global/cma-es/parameters.ts";
import { fromAnywhere, fromPoint } from "../global/cma-es/parts.ts";
import {
  type CmaSearch,
  cma,
  largestPopulation,
  limitDeviations,
  setPopulation,
  startCma,
} from "../global/cma-es/search.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { createHistory, type History, recordPoint } from "../surrogate/history.ts";
import { canFitQuadratic } from "../surrogate/quadratic.ts";
import { contrastOf, type Draw, gainOf } from "./epoch.ts";
import { regressedMinimum } from "./regression.ts";

const PHASE = "averaging";
/** σ as a share of the region: from anywhere, and from a point that is known to be good. */
const FIRST_STEP = { fresh: 0.3, informed: 0.15 };
/** A large budget begins with a population that leaves it this many generations for each variable, which sees more of a rugged landscape. */
const GENERATIONS_PER_VARIABLE = 200;
/** An epoch has at least this many generations, and this many trials for each variable and two more. */
const EPOCH = { generations: 4, trials: 8 };
/** In standard errors: an epoch that gains less than this on the last has stalled, and one that gains more is hardly hindered. */
const GAIN = { stalled: 1, clear: 4 };
/** The most that the distribution is widened by at once. */
const WIDENING = 2;
/** The least size is steered towards this contrast: its logarithm moves by `pace` times the shortfall in each epoch. */
const CONTRAST = { wanted: 0.3, pace: 2 };
/** The population grows no further than leaves it this many generations in all. */
const FEWEST_GENERATIONS = 40;
/** The work of ranking one draw. */
const RANKING_WORK = 400;
/** The latest trials, which the regression may use, and the most of an epoch's that are compared. */
const REMEMBERED_TRIALS = 1024;
const COMPARED_TRIALS = 512;

interface Averaging {
  search: CmaSearch;
  populations: { least: number; most: number };
  /** The distribution is kept at least this large; 0 until the search has stalled. */
  leastSize: number;
  /** The run's evaluations at which it must have made its last recommendation. */
  until: number;
  /** Null where a quadratic would not do: with many variables, integers or constraints. */
  history: History | null;
  /** This epoch's draws, the last one's if they are comparable, and the generations in this one. */
  draws: Draw[];
  lastDraws: Draw[];
  generations: number;
  /** The point to recommend, which is tried once first, and the estimate of its value. */
  proposal: { x: Float64Array; value: number } | null;
  /** The recommendation is this search's own, so it may be replaced by one that looks worse. */
  isLeading: boolean;
}

/** Rounded up to whole batches. */
function populationNear({ space, batchSize }: Context, wanted: number): number {
  return Math.min(batchSize * Math.ceil(wanted / batchSize), largestPopulation(space.dimension));
}

/** The geometric mean of the distribution's axes. */
function sizeOf({ step, factor, mean }: Distribution): number {
  return step * exp(mean.reduce((sum, _, i) => sum + log(factor[i * mean.length + i]), 0) / mean.length);
}

function endEpoch(state: Averaging, context: Context): void {
  const { search, draws, lastDraws, populations } = state;
  Object.assign(state, { lastDraws: draws, draws: [], generations: 0 });
  const gain = lastDraws.length > 0 ? gainOf(lastDraws, draws) : GAIN.stalled;
  const size = sizeOf(search.distribution);
  context.spend(RANKING_WORK * (2 * draws.length + lastDraws.length));
  state.leastSize *= exp(CONTRAST.pace * (CONTRAST.wanted - contrastOf(draws)));
  state.leastSize = Math.min(state.leastSize, WIDENING * size);
  if (gain < GAIN.stalled) {
    setPopulation(search, populationNear(context, Math.min(populations.most, 2 * search.population)));
    state.leastSize ||= WIDENING * size;
    state.lastDraws = [];
  } else if (gain > GAIN.clear) {
    setPopulation(search, populationNear(context, Math.max(populations.least, search.population / 2)));
    state.leastSize /= WIDENING;
  }
}

/** The model's minimum, or else the mean of the distribution with the mean of the epoch's values. */
function propose({ search, history }: Averaging, context: Context, draws: readonly Draw[]): Averaging["proposal"] {
  const x = search.distribution.mean.slice();
  fold(search.settings.region, context.space.integer, x, 0);
  const regressed = history && regressedMinimum(context, history, x);
  if (regressed) return regressed;
  const values = draws.map(({ value }) => value).filter(Number.isFinite);
  return values.length > 0 ? { x, value: values.reduce((sum, value) => sum + value) / values.length } : null;
}

function hearGeneration(state: Averaging, context: Context, batch: Batch): void {
  const { search, history } = state;
  const { distribution } = search;
  const { dimension } = context.space;
  for (let k = 0; k < batch.count; k++) {
    const { x, ...score } = batch.candidate(k);
    const radius = dot(distribution.normals, distribution.normals, dimension, k * dimension, k * dimension);
    state.draws.push({ ...score, radius });
    if (history && Number.isFinite(score.value)) recordPoint(history, x, score.value);
  }
  state.draws = state.draws.slice(-COMPARED_TRIALS);
  cma.tell(search, context, batch);
  distribution.step *= Math.max(1, state.leastSize / sizeOf(distribution));
  // Its tests of progress trust single values, so only a distribution that has shrunk to nothing ends it.
  if (search.ending && Number.isFinite(search.best.value) && limitDeviations(search, context.space) > 0)
    search.ending = null;
  const trials = ++state.generations * search.population;
  const isEpochOver = state.generations >= EPOCH.generations && trials >= EPOCH.trials * (context.space.dimension + 2);
  const { draws } = state;
  if (isEpochOver) endEpoch(state, context);
  if (!fitsGeneration(context, search.population, state.until)) setPopulation(search, state.populations.least);
  const isLast = search.ending || !fitsGeneration(context, search.population, state.until);
  if (isEpochOver || isLast) state.proposal = propose(state, context, draws);
}

/** With a round to spare, for the proposal that follows it. */
function fitsGeneration({ evaluations, batchSize }: Context, population: number, until: number): boolean {
  return evaluations + population + batchSize <= until;
}

function hearProposal(state: Averaging, context: Context, batch: Batch, value: number): void {
  const { x, infeasibility } = batch.candidate(0);
  state.proposal = null;
  if (infeasibility > 0 || !(state.isLeading || context.best?.infeasibility !== 0 || value < context.best.value))
    return;
  state.isLeading = true;
  context.recommend({ x, value }, batch.constraints.subarray(0, context.space.constraints.length), PHASE);
}

export const averagingSearch: Part<Averaging> = {
  role: "duty",

  start(context, { count, left, closing }) {
    const { space, best, evaluations } = context;
    const { dimension, integer, constraints } = space;
    const wanted = Math.max(defaultPopulation(dimension), left / (GENERATIONS_PER_VARIABLE * dimension));
    const population = populationNear(context, wanted);
    if (best && (closing || !fitsGeneration(context, population, evaluations + left))) return null;
    const isInformed = count === 0 && best !== null;
    const origin = isInformed ? fromPoint(context, best) : fromAnywhere(context);
    const step = FIRST_STEP[isInformed ? "informed" : "fresh"];
    const regresses = canFitQuadratic(dimension) && !integer.includes(1) && constraints.length === 0;
    return {
      search: startCma(space, { ...origin, phase: PHASE, step, population }),
      populations: { least: population, most: Math.max(population, left / FEWEST_GENERATIONS) },
      leastSize: 0,
      until: evaluations + left,
      history: regresses ? createHistory(dimension, REMEMBERED_TRIALS) : null,
      draws: [],
      lastDraws: [],
      generations: 0,
      proposal: null,
      isLeading: !context.hasRecommendation,
    };
  },

  ask(state, context, batch) {
    const { proposal, search } = state;
    if (proposal) batch.askPoint(PHASE, proposal.x);
    else if (search.ending) return false;
    else if (!context.best || fitsGeneration(context, search.population, state.until)) cma.ask(search, context, batch);
    else return false;
    return true;
  },

  tell(state, context, batch) {
    if (state.proposal) hearProposal(state, context, batch, state.proposal.value);
    else hearGeneration(state, context, batch);
  },
};
