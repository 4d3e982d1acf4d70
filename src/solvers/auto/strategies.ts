// The ways in which the portfolio can spend an episode.
import { pow } from "../../math/elementary.ts";
import { type Candidate, copyCandidate } from "../candidate.ts";
import { anywhere, largestPopulation, startDescent } from "../cma-es/descent.ts";
import { defaultPopulation } from "../cma-es/parameters.ts";
import { EVOLUTION_DEFAULTS, evolution } from "../l-shade/evolution.ts";
import { SWARM_DEFAULTS, swarm } from "../mvmo/index.ts";
import { canMeasureCurvature } from "../ogm/curvature-axes.ts";
import type { Context } from "../solver.ts";
import type { Episode } from "./episode.ts";
import { startSweep } from "./sweep.ts";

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
/** A grid's points to a width of the box: the fewest worth a scan, and enough for some 30 basins. */
const DENSITY = { least: 12, usual: 100 };

function bestKnown(context: Context): Candidate {
  return context.archive.length > 0 ? copyCandidate(context.archive[0]) : anywhere(context);
}

function logUniform({ random }: Context, least: number, most: number): number {
  return least * pow(most / least, random.uniform());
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

function sweeps(principal: boolean): Strategy {
  const density = ({ budget, space }: Context): number => budget / (50 * space.dimension);
  return {
    weight: 0.5,
    cost(context) {
      if (density(context) < DENSITY.least || (principal && !canMeasureCurvature(context.space))) return NEVER;
      // A quarter of one pass, so that the first sweeps come before the first long descent.
      return (Math.min(density(context), DENSITY.usual) * context.space.dimension) / 4;
    },
    begin(context, { news, count }) {
      const wanted = count < 8 ? DENSITY.usual : logUniform(context, DENSITY.usual / 4, DENSITY.usual * 4);
      const from = news ? bestKnown(context) : anywhere(context);
      return { method: "sweep", state: startSweep(context, from, principal, Math.min(density(context), wanted)) };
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
