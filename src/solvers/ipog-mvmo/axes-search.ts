// MVMO in the archive's principal axes. The archive is the better half of the last generation, and a new point is its
// mean plus a mapped draw along each axis, so a rotated valley is followed as readily as one along a coordinate.
// An archive's own variance shrinks before its mean has arrived. So, as in CMA-ES, variances are taken about the last
// mean and blended over generations, and the scaling factor follows how straight the mean has been travelling.
import { dot } from "../../math/cholesky.ts";
import { exp, log } from "../../math/elementary.ts";
import type { Batch } from "../batch.ts";
import { beats, type Candidate, isBetter, type Score } from "../candidate.ts";
import { mapUniform } from "../mvmo/mapping.ts";
import type { Context, Solver, Space } from "../solver.ts";
import { createSpread, fromAxes, learnSpread, longestOf, type Spread, whiten } from "./spread.ts";

const SHAPE = 5;
const ARCHIVE_SHARE = 0.4;
const DAMPING = 1;
const FASTEST = 0.3;
const RATE = 2;
const HOPE = 30;
const PATIENCE = 30;
const PATIENCE_D = 50;
const LIFE = 60;
const LIFE_D = 30;
const SHRINK_AT = 0.03;
const SHRINK_TO = 4;

export interface AxesSearch {
  population: number;
  until: number;
  mean: Float64Array;
  spread: Spread;
  /** What the deviations are multiplied by, to be in widths of the box. */
  scale: number;
  /** A fading sum of the mean's whitened steps, whose expected square is D while they are unrelated. */
  path: Float64Array;
  /** Each archive rank's weight, and the number of equal weights that they are worth. */
  weights: Float64Array;
  narrowest: number;
  shortest: number;
  crawl: number;
  first: number;
  best: Candidate;
  /** The best median of any generation, and the generations since. */
  median: Score;
  idle: number;
  generation: number;
  done: boolean;
}

/** The mapping of 256 even uniforms, about the mean 1/2, scaled to variance 1. */
const DRAWS = (() => {
  const mapped = new Float64Array(256).map((_, k) => mapUniform(0.5, SHAPE, SHAPE, (k + 0.5) / 256) - 0.5);
  const deviation = Math.sqrt(dot(mapped, mapped, 256) / 256);
  return mapped.map((value) => value / deviation);
})();

/** Axes cost D² for each point. Past these sizes that outweighs what they gain, and the coordinates are used instead. */
function isRotated({ dimension, exactDerivatives }: Space): boolean {
  return dimension <= (exactDerivatives ? 32 : 100);
}

/** The most work that the search averages for one evaluation. */
export function axesOverhead(space: Space): number {
  const { dimension } = space;
  return 800 + 20 * dimension + (isRotated(space) ? dimension * (60 + 1.5 * dimension) : 0);
}

/** `scale` is the first deviation, in widths of the box. The search has `length` evaluations at most. */
export function startAxesSearch(
  { space, spent }: Context,
  mean: Float64Array,
  population: number,
  scale: number,
  length: number,
): AxesSearch {
  const nothing = { value: Number.POSITIVE_INFINITY, infeasibility: Number.POSITIVE_INFINITY };
  return {
    population,
    until: spent + length,
    mean: mean.slice(),
    spread: createSpread(mean.length, isRotated(space)),
    scale,
    path: new Float64Array(mean.length),
    weights: rankWeights(population),
    narrowest: Number.POSITIVE_INFINITY,
    shortest: scale,
    crawl: 0,
    first: population,
    best: { x: mean.slice(), ...nothing },
    median: nothing,
    idle: 0,
    generation: 0,
    done: false,
  };
}

function rankWeights(population: number): Float64Array {
  const size = Math.max(2, Math.round(population * ARCHIVE_SHARE));
  const raw = new Float64Array(size).map((_, rank) => log((size + 0.5) / (rank + 1)));
  const total = raw.reduce((sum, weight) => sum + weight);
  return raw.map((weight) => weight / total);
}

export const axesSearch: Solver<AxesSearch> = {
  ask({ population, until, mean, spread, scale, done }: AxesSearch, context: Context, batch: Batch): boolean {
    if (done || context.spent >= until) return false;
    const { random, space } = context;
    const { dimension, width } = space;
    const points = batch.askValues("mvmo", population);
    const along = new Float64Array(dimension);
    const step = new Float64Array(dimension);
    for (let row = 0; row < population * dimension; row += dimension) {
      for (let k = 0, bits = 0; k < dimension; k++, bits >>>= 8) {
        if (k % 3 === 0) bits = random.below(1 << 24);
        along[k] = scale * spread.deviations[k] * DRAWS[bits & 255];
      }
      fromAxes(spread, along, step);
      for (let i = 0; i < dimension; i++) points[row + i] = mean[i] + width[i] * step[i];
    }
    context.spend(population * dimension * (8 + (spread.rotation ? 0.7 * dimension : 0)));
    return true;
  },

  tell(search: AxesSearch, context: Context, batch: Batch): void {
    const { values, infeasibilities, count } = batch;
    const order = Array.from({ length: count }, (_, k) => k);
    order.sort((a, b) =>
      beats(values[a], infeasibilities[a], values[b], infeasibilities[b])
        ? -1
        : Number(beats(values[b], infeasibilities[b], values[a], infeasibilities[a])),
    );
    context.spend(1500 + 150 * count);
    learn(search, context, batch, order);
    judge(search, context, batch.candidate(order[0]), batch.candidate(order[count >> 1]));
  },
};

function learn(search: AxesSearch, context: Context, { points }: Batch, order: readonly number[]): void {
  const { dimension, width } = context.space;
  const { mean, spread, scale, path, weights } = search;
  const size = weights.length;
  const effective = 1 / dot(weights, weights, size);
  const steps = new Float64Array(dimension * size);
  const shift = new Float64Array(dimension);
  const units = width.map((w) => 1 / (w * scale));
  for (let rank = 0; rank < size; rank++) {
    const root = Math.sqrt(weights[rank]);
    for (let i = 0, row = order[rank] * dimension; i < dimension; i++) {
      const step = (points[row + i] - mean[i]) * units[i];
      steps[i * size + rank] = root * step;
      shift[i] += weights[rank] * step;
    }
  }
  const fading = (effective + 2) / (dimension + effective + 5);
  const gain = Math.sqrt(fading * (2 - fading) * effective);
  const whitened = whiten(spread, shift);
  for (let i = 0; i < dimension; i++) {
    mean[i] += shift[i] / units[i];
    path[i] = (1 - fading) * path[i] + gain * whitened[i];
  }
  const damping = (1 + fading + 2 * Math.max(0, Math.sqrt((effective - 1) / (dimension + 1)) - 1)) * DAMPING;
  const straightness = Math.sqrt(dot(path, path, dimension) / (dimension - 0.5));
  search.scale *= exp(Math.min(0.5, (fading / damping) * (straightness - 1)));
  const unknowns = spread.rotation ? (dimension + 2) * (dimension + 2) : 3 * (dimension + 2);
  const rate = Math.min(FASTEST, (RATE * effective) / (unknowns + effective));
  context.spend(
    4 * dimension * size + (spread.rotation ? 2 * dimension * dimension : 0) + learnSpread(spread, steps, size, rate),
  );
}

/** Ends the search once it has converged, has stopped gaining, or is converging on a value far above the best known. */
function judge(search: AxesSearch, { archive: [record], space }: Context, first: Candidate, median: Score): void {
  search.generation++;
  if (isBetter(first, search.best)) search.best = first;
  const reach = search.scale * longestOf(search.spread.deviations);
  if (reach > 1) search.scale /= reach;
  if (isBetter(median, search.median)) {
    search.median = { value: median.value, infeasibility: median.infeasibility };
    search.idle = 0;
  } else search.idle++;
  const range = median.value - first.value;
  const feasible = median.infeasibility === 0;
  const flat = feasible && range <= 4 * Number.EPSILON * Math.abs(first.value) && search.idle > 2;
  const hopeless = feasible && search.best.value - HOPE * range > record.value && reach < 0.01;
  const patience = PATIENCE + (PATIENCE_D * space.dimension) / search.population + 0.2 * search.generation;
  search.crawl++;
  if (range < search.narrowest / 2) {
    search.narrowest = range;
    search.crawl = 0;
  }
  if (reach < search.shortest / 2) {
    search.shortest = reach;
    search.crawl = 0;
    if (reach < SHRINK_AT) {
      search.population = Math.min(
        search.population,
        Math.max(20, Math.round(Math.max(search.first / SHRINK_TO, search.population * 0.7))),
      );
      search.weights = rankWeights(search.population);
    }
  }
  search.done =
    flat ||
    hopeless ||
    search.crawl > LIFE + (LIFE_D * space.dimension) / Math.sqrt(search.population) ||
    search.idle > patience ||
    !(reach > 1e-16);
}
