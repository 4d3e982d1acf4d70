// One run of CMA-ES in a region, from its first mean until it converges or is given up.
import { dot } from "../../../math/cholesky.ts";
import { drawNormalRows, LARGEST_OPERAND } from "../../../math/linear.ts";
import { type Batch, MAX_BATCH } from "../../batch.ts";
import { type Candidate, copyCandidate, isBetter, NO_SCORE, type Score, unevaluated } from "../../candidate.ts";
import type { Standing } from "../../minimum.ts";
import { rankScores } from "../../ranking.ts";
import type { Site } from "../../regions.ts";
import type { Context, Solver } from "../../solver.ts";
import { areNear, type Space } from "../../space.ts";
import { adapt, createDistribution, type Distribution, deviation, resize, stretch } from "./distribution.ts";
import { fold, unfold } from "./fold.ts";
import { defaultPopulation } from "./parameters.ts";
import { createProgress, judgeGeneration, type Progress } from "./progress.ts";

export interface CmaSettings extends Site {
  phase: string;
  /** The first mean. */
  from: Candidate;
  /** σ, as a share of the region. */
  step: number;
  population: number;
  /** The population falls towards this once a basin has been chosen. By default it stays as it is. */
  leastPopulation?: number;
}

export interface CmaSearch {
  settings: CmaSettings;
  distribution: Distribution;
  progress: Progress;
  population: number;
  /** How far each point of the generation was drawn beyond the mirrors, in widths of the region. */
  overshoots: Float64Array;
  /** The population shrinks when the largest deviation, in widths of the region, falls below this. */
  shrinksAt: number;
  best: Candidate;
  /** Null until it has ended. */
  ending: Standing | null;
}

/** The largest dimension whose matrices fit in the kernel's memory. */
export const CMA_DIMENSION = Math.sqrt(LARGEST_OPERAND);
/** A wider distribution would only wrap round the folded region. */
const WIDEST = 1 / 3;
/** As a share of the region, for a coordinate that converges on 0 and so never runs out of digits. */
const NARROWEST = 1e-30;
/** The share of the ranking that a point loses for each width of overshoot. */
const DEMOTION = 6;
/** Below this deviation the search is in one basin, where many small generations converge sooner than a few large ones. */
const CHOSEN_DEVIATION = 0.02;
/** What is kept of the population each time the deviation halves from there. */
const SHRINKAGE = 0.7;
/** What is kept of σ after a generation in which every point failed. */
const RETREAT = 0.25;
/** It has arrived at a minimum that this many searches have settled in, once it is this near and this narrow. */
const AGREEING_SEARCHES = 2;
const ARRIVAL_DEVIATION = 1e-4;
/** An integer's least deviation, and a further part that shrinks with the root of the number of integers. */
const INTEGER_DEVIATION = { least: 0.12, shared: 0.2 };
/** The work for each point, for each of its coordinates, and for each entry of the covariance. */
const WORK = { point: 200, coordinate: 12, entry: 0.55 };

export function largestPopulation(dimension: number): number {
  return Math.min(MAX_BATCH, Math.floor(LARGEST_OPERAND / dimension));
}

/** The work for each point of a generation. A small population shares the update among fewer points. */
export function cmaWork(dimension: number, population = Number.POSITIVE_INFINITY): number {
  const usual = WORK.point + WORK.coordinate * dimension + WORK.entry * dimension * dimension;
  return usual * Math.max(1, (2 + defaultPopulation(dimension)) / (4 + population));
}

export function startCma(space: Space, settings: CmaSettings): CmaSearch {
  const { region, from, step } = settings;
  const population = Math.min(Math.round(settings.population), largestPopulation(space.dimension));
  const mean = from.x.map((x, i) => unfold(region, space.integer, i, x));
  const state = {
    settings,
    distribution: createDistribution(mean, step, region.width, population),
    progress: createProgress(space.dimension, population),
    population,
    overshoots: new Float64Array(population),
    shrinksAt: CHOSEN_DEVIATION,
    best: unevaluated(from.x),
    ending: null,
  };
  limitDeviations(state, space);
  return state;
}

export const cma: Solver<CmaSearch> = {
  ask(state: CmaSearch, context: Context, batch: Batch): boolean {
    const { settings, population, ending } = state;
    if (ending) context.keep({ ...state.best, standing: ending, independent: settings.independent });
    else drawGeneration(state, context, batch.askValues(settings.phase, population));
    return !ending;
  },

  tell(state: CmaSearch, context: Context, batch: Batch): void {
    state.best = batch.bestOf(state.best);
    learnFromGeneration(state, context, batch);
  },
};

/** Fills a row of `points` for each of the population. */
export function drawGeneration(state: CmaSearch, context: Context, points: Float64Array): void {
  const { settings, distribution, population, overshoots } = state;
  const { dimension, integer } = context.space;
  const { mean, step, factor, normals } = distribution;
  const y = drawNormalRows(context.random, factor, dimension, population, normals); // y = A z ~ N(0, C)
  for (let k = 0; k < population; k++) {
    const row = k * dimension;
    for (let i = 0; i < dimension; i++) points[row + i] = mean[i] + step * y[row + i]; // x = m + σy
    overshoots[k] = fold(settings.region, integer, points, row);
  }
  context.spend(population * cmaWork(dimension, population));
}

/** Puts the point that has the standard normal coordinates z in place of the generation's first. */
export function replaceDraw(state: CmaSearch, { integer }: Space, points: Float64Array, z: Float64Array): void {
  const { mean, step, factor, normals } = state.distribution;
  normals.set(z);
  for (let i = 0; i < z.length; i++) points[i] = mean[i] + step * dot(factor, z, i + 1, i * z.length);
  state.overshoots[0] = fold(state.settings.region, integer, points, 0);
}

/** The update reads the steps as they were drawn: folding, rounding and repair count as part of the objective. */
export function learnFromGeneration(
  state: CmaSearch,
  context: Context,
  { values, infeasibilities }: Pick<Batch, "values" | "infeasibilities">,
): void {
  const { space, best: record } = context;
  const order = rankScores(values, infeasibilities, state.population);
  // Where every point has failed there is nothing to learn: draw in towards a finite value, or start elsewhere.
  if (Number.isFinite(values[order[0]])) adapt(state.distribution, demoteOvershoots(order, state.overshoots));
  else state.distribution.step *= RETREAT;
  const scoreAt = (rank: number): Score => ({
    value: values[order[rank]],
    infeasibility: infeasibilities[order[rank]],
  });
  const knowsFiniteValue = Number.isFinite(Math.min(state.best.value, state.settings.from.value));
  const largest = knowsFiniteValue ? limitDeviations(state, space) : Number.NaN;
  state.ending = judgeGeneration(state.progress, scoreAt(0), scoreAt(order.length >> 1), record ?? NO_SCORE, largest);
  if (largest < state.shrinksAt) shrink(state, largest);
  if (largest < ARRIVAL_DEVIATION) endAtKnownMinimum(state, context);
}

/** A search that closes in on a minimum where others have already agreed to the last digit need not find those again. */
function endAtKnownMinimum(state: CmaSearch, { space, minima: [known] }: Context): void {
  if (!known || known.hits < AGREEING_SEARCHES || isBetter(state.best, known)) return;
  if (!areNear(space, ARRIVAL_DEVIATION, known.x, state.best.x)) return;
  state.best = copyCandidate(known);
  state.ending = "settled";
}

function shrink(state: CmaSearch, largestDeviation: number): void {
  const { leastPopulation = state.population } = state.settings;
  state.shrinksAt = largestDeviation / 2;
  if (state.population <= leastPopulation) return;
  setPopulation(state, Math.round(Math.max(leastPopulation, SHRINKAGE * state.population)));
}

export function setPopulation(state: CmaSearch, population: number): void {
  state.population = population;
  state.overshoots = new Float64Array(population);
  resize(state.distribution, population);
}

/**
 * Folding makes the objective symmetric about each mirror, so a wide distribution sees no slope there and would stay.
 * A point drawn beyond a mirror therefore loses rank, which leads the mean back inside.
 */
function demoteOvershoots(order: number[], overshoots: Float64Array): number[] {
  if (!overshoots.some((distance) => distance > 0)) return order;
  const places = new Float64Array(order.length);
  for (let rank = 0; rank < order.length; rank++) {
    places[order[rank]] = rank + DEMOTION * order.length * overshoots[order[rank]];
  }
  return rankScores(places, new Float64Array(order.length), order.length);
}

/** Some points of each generation should try another integer, and most should not. */
function leastIntegerDeviation(integer: Uint8Array): number {
  return INTEGER_DEVIATION.least + INTEGER_DEVIATION.shared / Math.sqrt(integer.reduce((count, flag) => count + flag));
}

/**
 * Keeps each coordinate's deviation in its useful range. Returns the largest, in widths of the region: 0 if no step
 * changes the point any more, and NaN if the distribution has broken down.
 */
export function limitDeviations({ distribution, settings }: CmaSearch, { dimension, integer }: Space): number {
  const { width } = settings.region;
  const integerFloor = leastIntegerDeviation(integer);
  let largest = 0;
  for (let i = 0; i < dimension; i++) {
    const size = deviation(distribution, i);
    if (!(size > 0 && size < Number.POSITIVE_INFINITY)) return Number.NaN;
    if (size > WIDEST * width[i]) stretch(distribution, i, (WIDEST * width[i]) / size);
    else if (integer[i] && size < integerFloor) stretch(distribution, i, integerFloor / size);
    const moves = size > Math.max(Number.EPSILON * Math.abs(distribution.mean[i]), NARROWEST * width[i]);
    if (moves) largest = Math.max(largest, size / width[i]);
  }
  return largest;
}
