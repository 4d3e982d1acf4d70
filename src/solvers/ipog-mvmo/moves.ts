// The kinds of episode. Each suits a different kind of problem, and none needs to know which it faces.
import { log, pow } from "../../math/elementary.ts";
import { MAX_BATCH } from "../batch.ts";
import type { Candidate } from "../candidate.ts";
import { type Swarm, type SwarmSettings, swarm } from "../mvmo/swarm.ts";
import { canMeasureCurvature } from "../ogm/curvature-axes.ts";
import { type Lines, lines, startLines } from "../ogm/lines.ts";
import { sampleUniformly } from "../sampling.ts";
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
  suits?(space: Space, left: number): boolean;
  start(context: Context, opening: Opening): State;
}

const LINES_WEIGHTS = { usual: 0.3, leading: 6, news: 5 };
const TURNED_WEIGHTS = { usual: 0.2, leading: 4, news: 3 };
const WIDE_WEIGHTS = { usual: 3, leading: 6, news: 3 };
const NARROW_WEIGHTS = { usual: 0.5, leading: 3, news: 0.5 };
const SWARM_WEIGHTS = { usual: 0.3, leading: 3, news: 0.3 };
const SCAN = 32;
const JUMPS = 4;
const SWEEPS = 12;
const FIRST_POPULATION = 26;
const GENERATIONS = 100;
const GENERATIONS_D = 5;
const WIDE_SCALE = 0.3;
const SWARM_LENGTH = 500;

function randomPoint(context: Context): Float64Array {
  const x = new Float64Array(context.space.dimension);
  sampleUniformly(context, x);
  return x;
}

function logUniform({ random }: Context, least: number, most: number): number {
  return least * pow(most / least, random.uniform());
}

function leastPopulation({ space }: Context): number {
  return 4 + Math.floor(3 * log(space.dimension));
}

/** Sweeps from the best point, or from a random one for as long as they may yet beat it. */
function startSweeps(context: Context, { left, found: [best] }: Opening, rotated: boolean, fromBest: boolean): Lines {
  const perLine = left / context.space.dimension;
  const scan = Math.max(4, Math.min(SCAN, Math.floor(perLine / 4)));
  const patience = Math.min(3, Math.ceil(perLine / 300));
  const toBeat = !fromBest && best?.infeasibility === 0 ? best.value : Number.POSITIVE_INFINITY;
  const settings = { scan, jumps: JUMPS, sweeps: SWEEPS, patience, rotated, toBeat };
  return startLines((fromBest && best) || randomPoint(context), settings);
}

/** For coordinates that hardly interact. */
const alongCoordinates: Move<Lines> = {
  ...lines,
  phase: "ogm",
  weights: LINES_WEIGHTS,
  start: (context, opening) => startSweeps(context, opening, false, opening.isNews),
};

/** For other directions that hardly interact. */
const alongCurvature: Move<Lines> = {
  ...lines,
  phase: "ogm",
  weights: TURNED_WEIGHTS,
  suits: (space, left) => canMeasureCurvature(space) && left > 300 * space.dimension,
  start: (context, opening) => startSweeps(context, opening, true, opening.isNews || context.random.uniform() < 0.5),
};

/** For ripples on a trend, which a large population sees through. It doubles, as long as it has time to converge. */
const wide: Move<AxesSearch> = {
  ...axesSearch,
  phase: "mvmo",
  weights: WIDE_WEIGHTS,
  start(context, { count, left }) {
    const least = leastPopulation(context);
    const affordable = left / (GENERATIONS + GENERATIONS_D * context.space.dimension);
    const population = Math.max(least, Math.min(MAX_BATCH, affordable, FIRST_POPULATION * least * pow(2, count)));
    return startAxesSearch(context, randomPoint(context), Math.round(population), WIDE_SCALE);
  },
};

/** For landscapes without a trend: quick searches, half of them around the best point. */
const narrow: Move<AxesSearch> = {
  ...axesSearch,
  phase: "mvmo",
  weights: NARROW_WEIGHTS,
  start(context, { found: [best] }) {
    const mean = (context.random.uniform() < 0.5 && best?.x) || randomPoint(context);
    const population = Math.round(leastPopulation(context) * logUniform(context, 1, 4));
    return startAxesSearch(context, mean, population, logUniform(context, 0.0075, 0.15));
  },
};

/** MVMO-SH, which crosses what has been found and redraws a few coordinates at a time. */
const swarming: Move<Swarm> = {
  phase: "mvmo",
  weights: SWARM_WEIGHTS,
  start(context, { count, left, found, settings }) {
    const length = SWARM_LENGTH * context.space.dimension * (count + 1);
    return swarm.create(context, settings, found, context.spent + Math.min(left, length));
  },
  ask: (state, context, batch) => context.spent < state.until && swarm.ask(state, context, batch),
  tell: swarm.tell,
};

/** In the order of their first turns. */
export const MOVES: readonly Move[] = [alongCoordinates, alongCurvature, wide, narrow, swarming];
