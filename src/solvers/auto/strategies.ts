// The ways in which the portfolio can spend an episode.
import { pow } from "../../math/elementary.ts";
import { type Candidate, copyCandidate } from "../candidate.ts";
import { anywhere, largestPopulation, startDescent } from "../cma-es/descent.ts";
import { defaultPopulation } from "../cma-es/parameters.ts";
import { EVOLUTION_DEFAULTS, evolution } from "../l-shade/evolution.ts";
import { SWARM_DEFAULTS, swarm } from "../mvmo/index.ts";
import { canMeasureCurvature } from "../ogm/curvature-axes.ts";
import { startSweeps } from "../ogm/sweeps.ts";
import { logUniform } from "../sampling.ts";
import type { Context } from "../solver.ts";
import type { Episode } from "./episode.ts";

/** What a strategy knows when it is to begin an episode. */
export interface Turn {
  /** The episodes that it has had. */
  count: number;
  /** Another strategy has found a better basin since its last episode. */
  news: boolean;
  /** No descent of CMA-ES has converged on the best point. */
  rough: boolean;
  /** What is left of the budget. */
  left: number;
}

export interface Strategy {
  /** Its weight in the sharing of the budget, before it has earned any. */
  weight: number;
  /** The evaluations that the episode is likely to take; Infinity where the strategy does not apply. */
  cost(context: Context, turn: Turn): number;
  begin(context: Context, turn: Turn): Episode;
}

const NEVER = Number.POSITIVE_INFINITY;

function bestKnown(context: Context): Candidate {
  return context.archive.length > 0 ? copyCandidate(context.archive[0]) : anywhere(context);
}

/** `multiple` is of CMA-ES's default population. */
function descend({ space }: Context, from: Candidate, step: number, multiple: number): Episode {
  const wanted = Math.round(multiple * defaultPopulation(space.dimension));
  const population = Math.min(wanted, largestPopulation(space.dimension));
  return { method: "descent", state: startDescent(space, from, step, population) };
}

function descentCost({ space: { dimension } }: Context, multiple: number): number {
  return multiple * defaultPopulation(dimension) * (100 + 3 * dimension);
}

/** The largest multiple of the default population, up to `wanted`, that has time to converge. */
function affordable(context: Context, { left }: Turn, wanted: number): number {
  const { dimension } = context.space;
  const largest = largestPopulation(dimension) / defaultPopulation(dimension);
  return Math.max(1, Math.min(wanted, largest, left / descentCost(context, 1.3)));
}

/** A large population averages over ripples, and follows the trend beneath them. */
const wideDescents: Strategy = {
  weight: 6,
  cost: (context, turn) => descentCost(context, affordable(context, turn, 8 * pow(2, turn.count))),
  begin(context, turn) {
    // With no time for a descent from afar, the best point is worth more than a fresh start.
    const from = turn.left < descentCost(context, 1.3) ? bestKnown(context) : anywhere(context);
    return descend(context, from, 0.2, affordable(context, turn, 8 * pow(2, turn.count)));
  },
};

/** Where there is no trend, many cheap descents meet more basins. */
const narrowDescents: Strategy = {
  weight: 1,
  cost: (context) => descentCost(context, 1),
  begin: (context) => descend(context, anywhere(context), logUniform(context, 0.003, 0.3), 1),
};

const nearbyDescents: Strategy = {
  weight: 2,
  cost: (context, turn) => descentCost(context, affordable(context, turn, 4)),
  begin: (context, turn) =>
    descend(context, bestKnown(context), logUniform(context, 0.001, 0.1), affordable(context, turn, 4)),
};

/** Converges at kinks and in noise, where the interior-point method cannot. */
export const refinement: Strategy = {
  weight: 2,
  cost: (context, { rough }) => (rough ? descentCost(context, 2) : NEVER),
  begin: (context) => descend(context, bestKnown(context), 0.001, 1),
};

/** OGM along lines both tests whether the problem is separable along them, and solves it if it is. */
function sweeps(rotated: boolean): Strategy {
  return {
    weight: 0.5,
    cost({ space }, { count, left }) {
      const perLine = left / space.dimension;
      const suits = rotated ? canMeasureCurvature(space) && perLine > 300 : count === 0 || perLine > 100;
      // Less than one sweep, so that the first come before the first long descent.
      return suits ? Math.min(25, perLine / 8) * space.dimension : NEVER;
    },
    begin(context, { news, left }) {
      const fromBest = news || (rotated && context.random.uniform() < 0.5);
      return { method: "lines", state: startSweeps(context, { left, best: context.archive[0], rotated, fromBest }) };
    },
  };
}

/** A method that paces itself to a known end. Its first episode has `length`·D evaluations, and each next one twice that. */
function paced(weight: number, length: number, create: (context: Context, until: number) => Episode): Strategy {
  const cost = ({ space }: Context, { count }: Turn): number => length * space.dimension * pow(2, count);
  return {
    weight,
    cost,
    begin: (context, turn) => create(context, context.spent + Math.min(turn.left, cost(context, turn))),
  };
}

export const STRATEGIES: readonly Strategy[] = [
  sweeps(false),
  sweeps(true),
  wideDescents,
  narrowDescents,
  nearbyDescents,
  refinement,
  // Seeded with the best point, its population would only gather there.
  paced(1, 600, (context, until) => {
    return { method: "evolution", state: evolution.create(context, EVOLUTION_DEFAULTS, [], until), until };
  }),
  paced(0.5, 300, (context, until) => {
    return { method: "swarm", state: swarm.create(context, SWARM_DEFAULTS, context.archive, until), until };
  }),
];
