// One run of CMA-ES, from its first mean until it converges or is given up.

import { drawNormalRows, LARGEST_OPERAND } from "../../math/linear.ts";
import { type Batch, MAX_BATCH } from "../batch.ts";
import { type Candidate, NO_SCORE, type Score } from "../candidate.ts";
import { rankScores } from "../ranking.ts";
import { randomPoint } from "../sampling.ts";
import type { Context, Solver, Space } from "../solver.ts";
import { adapt, createDistribution, type Distribution, deviation, stretch } from "./distribution.ts";
import { fold, unfold } from "./fold.ts";
import { defaultPopulation } from "./parameters.ts";
import { createProgress, hasEnded, type Progress } from "./progress.ts";

export interface Descent {
  distribution: Distribution;
  progress: Progress;
  population: number;
  /** How far each point of the generation was drawn beyond the mirrors, in widths of the box. */
  overshoots: Float64Array;
  /** The least standard deviation of an integer. */
  integerFloor: number;
  /** A finite value is known at or near the mean. */
  anchored: boolean;
  ended: boolean;
}

/** A wider distribution would only wrap round the folded box. */
const WIDEST = 1 / 3;
/** As a share of the box, for a coordinate that converges on 0 and so never runs out of digits. */
const NARROWEST = 1e-30;
/** The share of the ranking that a point loses for each width of overshoot. */
const DEMOTION = 6;

export function largestPopulation(dimension: number): number {
  return Math.min(MAX_BATCH, Math.floor(LARGEST_OPERAND / dimension));
}

/** The work for each point of a generation. A small population shares the update among fewer points. */
export function descentWork(dimension: number, population = Number.POSITIVE_INFINITY): number {
  const usual = 200 + 12 * dimension + 0.55 * dimension * dimension;
  return usual * Math.max(1, (2 + defaultPopulation(dimension)) / (4 + population));
}

/** A uniform point of the box, not evaluated. */
export function anywhere(context: Context): Candidate {
  return { x: randomPoint(context), ...NO_SCORE };
}

/** `step` is σ as a share of the box. */
export function startDescent(space: Space, from: Candidate, step: number, population: number): Descent {
  const mean = from.x.map((x, i) => unfold(space, i, x));
  const integers = space.integer.reduce((count, flag) => count + flag, 0);
  const state = {
    distribution: createDistribution(mean, step, space.width, population),
    progress: createProgress(space.dimension, population),
    population,
    overshoots: new Float64Array(population),
    // Some points of each generation should try another integer, and most should not.
    integerFloor: 0.12 + 0.2 / Math.sqrt(Math.max(1, integers)),
    anchored: Number.isFinite(from.value),
    ended: false,
  };
  limitDeviations(state, space);
  return state;
}

export const descent: Solver<Descent> = {
  ask({ distribution, population, overshoots, ended }: Descent, context: Context, batch: Batch): boolean {
    if (ended) return false;
    const { space, random } = context;
    const { dimension } = space;
    const { mean, step, factor, normals } = distribution;
    const y = drawNormalRows(random, factor, dimension, population, normals); // y = A z ~ N(0, C)
    const points = batch.askValues("cma-es", population);
    for (let k = 0; k < population; k++) {
      const row = k * dimension;
      for (let i = 0; i < dimension; i++) points[row + i] = mean[i] + step * y[row + i]; // x = m + σy
      overshoots[k] = fold(space, points, row);
    }
    context.spend(population * descentWork(dimension, population));
    return true;
  },

  // The update reads the steps as they were drawn: folding, rounding and repair count as part of the objective.
  tell(state: Descent, { space, archive }: Context, { values, infeasibilities }: Batch): void {
    const order = rankScores(values, infeasibilities, state.population);
    const failed = !Number.isFinite(values[order[0]]);
    // Where every point has failed there is nothing to learn: draw in towards a finite value, or start elsewhere.
    if (failed) state.distribution.step /= 4;
    else adapt(state.distribution, demoteOvershoots(order, state.overshoots));
    state.anchored ||= !failed;
    const scoreAt = (rank: number): Score => ({
      value: values[order[rank]],
      infeasibility: infeasibilities[order[rank]],
    });
    const moves = state.anchored && limitDeviations(state, space);
    state.ended = hasEnded(state.progress, scoreAt(0), scoreAt(order.length >> 1), archive[0] ?? NO_SCORE) || !moves;
  },
};

/**
 * Seen from afar a mirror is a stationary point, on which a wide distribution would settle. So a point drawn beyond one
 * loses rank. That has no effect on points inside, nor on any once the distribution is narrow.
 */
function demoteOvershoots(order: number[], overshoots: Float64Array): number[] {
  if (!overshoots.some((distance) => distance > 0)) return order;
  const places = new Float64Array(order.length);
  for (let rank = 0; rank < order.length; rank++) {
    places[order[rank]] = rank + DEMOTION * order.length * overshoots[order[rank]];
  }
  return rankScores(places, new Float64Array(order.length), order.length);
}

/** Keeps each coordinate's deviation in its useful range, and says whether a step still changes the point. */
function limitDeviations({ distribution, integerFloor }: Descent, { dimension, width, integer }: Space): boolean {
  let moves = false;
  for (let i = 0; i < dimension; i++) {
    const size = deviation(distribution, i);
    if (!(size > 0 && size < Number.POSITIVE_INFINITY)) return false;
    if (size > WIDEST * width[i]) stretch(distribution, i, (WIDEST * width[i]) / size);
    else if (integer[i] && size < integerFloor) stretch(distribution, i, integerFloor / size);
    moves ||= size > Math.max(Number.EPSILON * Math.abs(distribution.mean[i]), NARROWEST * width[i]);
  }
  return moves;
}
