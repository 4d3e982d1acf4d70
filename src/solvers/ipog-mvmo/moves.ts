// The kinds of episode. Each suits a different kind of problem, and none needs to know which it faces.
import { pow } from "../../math/elementary.ts";
import { MAX_BATCH } from "../batch.ts";
import type { Candidate } from "../candidate.ts";
import { defaultPopulation } from "../cma-es/parameters.ts";
import { type Swarm, type SwarmSettings, swarm } from "../mvmo/swarm.ts";
import { canMeasureCurvature } from "../ogm/curvature-axes.ts";
import { type Lines, lines } from "../ogm/lines.ts";
import { startSweeps } from "../ogm/sweeps.ts";
import { logUniform, randomPoint } from "../sampling.ts";
import type { Context, Solver, Space } from "../solver.ts";
import { type AxesSearch, axesSearch, startAxesSearch } from "./axes-search.ts";

export interface Opening {
  /** How many episodes of this kind went before. */
  count: number;
  /** The evaluations that the explorer has left. */
  left: number;
  /** A better basin has been found since the last episode of this kind. */
  isNews: boolean;
  /** The best results of earlier phases and episodes, best first. */
  found: readonly Candidate[];
  settings: SwarmSettings;
}

export interface Move<State = unknown> extends Solver<State> {
  phase: "ogm" | "mvmo";
  /** Its weight in the budget: as a rule, while it holds the best basin, and while it has yet to try that basin. */
  weights: { usual: number; leading: number; news: number };
  /** Absent where it always does. */
  suits?(space: Space, left: number, count: number): boolean;
  start(context: Context, opening: Opening): State;
}

/** A wide search's first population, in multiples of the least. */
const FIRST_POPULATION = 26;
/** The first swarm's evaluations for each variable. Each later one has that many more. */
const SWARM_LENGTH = 250;

/** For coordinates that hardly interact. */
const alongCoordinates: Move<Lines> = {
  ...lines,
  phase: "ogm",
  weights: { usual: 0.3, leading: 6, news: 5 },
  suits: (space, left, count) => count === 0 || left > 100 * space.dimension,
  start: (context, { left, found: [best], isNews }) =>
    startSweeps(context, { left, best, rotated: false, fromBest: isNews }),
};

/** For other directions that hardly interact. */
const alongCurvature: Move<Lines> = {
  ...lines,
  phase: "ogm",
  weights: { usual: 0.2, leading: 4, news: 3 },
  suits: (space, left) => canMeasureCurvature(space) && left > 300 * space.dimension,
  start: (context, { left, found: [best], isNews }) =>
    startSweeps(context, { left, best, rotated: true, fromBest: isNews || context.random.uniform() < 0.5 }),
};

/** For ripples on a trend, which a large population sees through. It doubles, as long as it has time to converge. */
const wide: Move<AxesSearch> = {
  ...axesSearch,
  phase: "mvmo",
  weights: { usual: 3, leading: 6, news: 3 },
  start(context, { count, left, found: [best] }) {
    const least = defaultPopulation(context.space.dimension);
    const generations = 100 + 5 * context.space.dimension;
    // With no time to converge from afar, the best point is worth more than a fresh start.
    if (best && left < least * generations) return startAxesSearch(context, best.x, least, 0.05);
    const wanted = Math.min(MAX_BATCH, left / generations, FIRST_POPULATION * least * pow(2, count));
    return startAxesSearch(context, randomPoint(context), Math.max(least, Math.round(wanted)), 0.3);
  },
};

/** For landscapes without a trend: quick searches, half of them around the best point. */
const narrow: Move<AxesSearch> = {
  ...axesSearch,
  phase: "mvmo",
  weights: { usual: 0.5, leading: 3, news: 0.5 },
  start(context, { found: [best] }) {
    const mean = (context.random.uniform() < 0.5 && best?.x) || randomPoint(context);
    const population = Math.round(defaultPopulation(context.space.dimension) * logUniform(context, 1, 4));
    return startAxesSearch(context, mean, population, logUniform(context, 0.0075, 0.15));
  },
};

/** MVMO-SH, which crosses what has been found and redraws a few coordinates at a time. */
const swarming: Move<Swarm> = {
  phase: "mvmo",
  weights: { usual: 0.3, leading: 3, news: 0.3 },
  start(context, { count, left, found, settings }) {
    const length = SWARM_LENGTH * context.space.dimension * (count + 1);
    return swarm.create(context, settings, found, context.spent + Math.min(left, length));
  },
  ask: (state, context, batch) => context.spent < state.until && swarm.ask(state, context, batch),
  tell: swarm.tell,
};

/** In the order of their first turns. */
export const MOVES: readonly Move[] = [alongCoordinates, alongCurvature, wide, narrow, swarming];
