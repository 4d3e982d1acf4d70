// MVMO in the archive's principal axes. The archive is the better part of the last generation, and a new point is its
// mean plus a mapped draw along each axis, so a rotated valley is followed as readily as one along a coordinate.
// An archive's own variance shrinks before its mean has arrived. So, as in CMA-ES, variances are taken about the last
// mean and blended over generations, and the scaling factor follows how straight the mean has been travelling.
import { dot } from "../../math/cholesky.ts";
import { exp, log } from "../../math/elementary.ts";
import type { Random } from "../../math/random.ts";
import type { Batch } from "../batch.ts";
import type { Score } from "../candidate.ts";
import { mapUniform } from "../mvmo/mapping.ts";
import { rankScores } from "../ranking.ts";
import type { Context, Solver, Space } from "../solver.ts";
import { type Convergence, createConvergence, hasEnded } from "./convergence.ts";
import { BLOCK, createSpread, fromAxes, learnSpread, longestOf, type Spread, whiten } from "./spread.ts";

export interface AxesSearch {
  population: number;
  leastPopulation: number;
  /** The weight of each rank in the archive. */
  weights: Float64Array;
  mean: Float64Array;
  spread: Spread;
  /** What the deviations are multiplied by, to be in widths of the box. */
  scale: number;
  /** A fading sum of the mean's whitened steps, whose expected square is D while they are unrelated. */
  path: Float64Array;
  convergence: Convergence;
  done: boolean;
}

/** With a sharper mapping, selection favours the short draws and the variance collapses. */
const SHAPE = 5;
/** Of the population. */
const ARCHIVE_SHARE = 0.4;
/** The largest share of the variances that one generation replaces. */
const FASTEST = 0.3;
/** Below this reach the basin is chosen, so the population shrinks each time the reach halves, to a quarter. */
const SHRINK_AT = 0.03;

/** The mapping of 256 even uniforms about the mean 1/2, scaled to variance 1. */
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
  return 800 + 20 * dimension + (isRotated(space) ? dimension * (20 + 0.8 * dimension) : 0);
}

/** `scale` is the first deviation, in widths of the box. */
export function startAxesSearch({ space }: Context, mean: Float64Array, population: number, scale: number): AxesSearch {
  return {
    population,
    leastPopulation: Math.min(population, Math.max(20, Math.round(population / 4))),
    weights: rankWeights(population),
    mean: mean.slice(),
    spread: createSpread(space.dimension, isRotated(space)),
    scale,
    path: new Float64Array(space.dimension),
    convergence: createConvergence(scale),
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
  ask({ population, mean, spread, scale, done }: AxesSearch, context: Context, batch: Batch): boolean {
    if (done) return false;
    const { random, space } = context;
    const { dimension, width } = space;
    const points = batch.askValues("mvmo", population);
    const along = new Float64Array(BLOCK * dimension);
    const steps = new Float64Array(BLOCK * dimension);
    for (let k = 0; k < population; k++) {
      const row = (k % BLOCK) * dimension;
      if (row === 0) {
        drawAlongAxes(random, spread.deviations, along);
        fromAxes(spread, along, steps);
      }
      for (let i = 0; i < dimension; i++) points[k * dimension + i] = mean[i] + scale * width[i] * steps[row + i];
    }
    context.spend(population * dimension * (8 + (spread.rotation ? 0.4 * dimension : 0)));
    return true;
  },

  tell(search: AxesSearch, context: Context, batch: Batch): void {
    const { values, infeasibilities, count } = batch;
    const { convergence, population } = search;
    const order = rankScores(values, infeasibilities, count);
    context.spend(1500 + 80 * count);
    learn(search, context, batch.points, order);

    const scoreAt = (rank: number): Score => ({
      value: values[order[rank]],
      infeasibility: infeasibilities[order[rank]],
    });
    const reach = search.scale * longestOf(search.spread.deviations);
    if (reach > 1) search.scale /= reach;
    const lastReach = convergence.reach;
    const generation = { first: scoreAt(0), median: scoreAt(count >> 1), population, reach };
    search.done = hasEnded(convergence, generation, context.space.dimension, context.archive[0]);
    if (convergence.reach < Math.min(lastReach, SHRINK_AT)) {
      search.population = Math.max(search.leastPopulation, Math.round(0.7 * population));
      search.weights = rankWeights(search.population);
    }
  },
};

/** Fills rows of `along`. One random number serves three draws. */
function drawAlongAxes(random: Random, deviations: Float64Array, along: Float64Array): void {
  let bits = 1;
  for (let row = 0; row < along.length; row += deviations.length) {
    for (let k = 0; k < deviations.length; k++, bits >>= 8) {
      if (bits === 1) bits = (1 << 24) | random.below(1 << 24);
      along[row + k] = deviations[k] * DRAWS[bits & 255];
    }
  }
}

/** Moves the mean, the scaling factor and the variances towards the archive. */
function learn(search: AxesSearch, context: Context, points: Float64Array, order: readonly number[]): void {
  const { dimension, width } = context.space;
  const { mean, spread, scale, path, weights } = search;
  const size = weights.length;
  const steps = new Float64Array(dimension * size);
  const shift = new Float64Array(dimension);
  for (let rank = 0; rank < size; rank++) {
    for (let i = 0, row = order[rank] * dimension; i < dimension; i++) {
      const step = (points[row + i] - mean[i]) / (width[i] * scale);
      steps[rank * dimension + i] = step;
      shift[i] += weights[rank] * step;
    }
  }
  const effective = 1 / dot(weights, weights, size);
  const fading = (effective + 2) / (dimension + effective + 5);
  const gain = Math.sqrt(fading * (2 - fading) * effective);
  const whitened = whiten(spread, shift);
  for (let i = 0; i < dimension; i++) {
    mean[i] += shift[i] * width[i] * scale;
    path[i] = (1 - fading) * path[i] + gain * whitened[i];
  }
  const damping = 1.2 * (1 + fading + 2 * Math.max(0, Math.sqrt((effective - 1) / (dimension + 1)) - 1));
  const straightness = Math.sqrt(dot(path, path, dimension) / (dimension - 0.5));
  search.scale *= exp(Math.min(0.5, (fading / damping) * (straightness - 1)));
  const unknowns = spread.rotation ? (dimension + 2) * (dimension + 2) : 3 * (dimension + 2);
  const rate = Math.min(FASTEST, (2.5 * effective) / (unknowns + effective));
  context.spend(4 * dimension * size + learnSpread(spread, steps, weights, rate));
}
