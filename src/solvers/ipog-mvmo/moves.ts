// The kinds of episode. Each suits a different kind of problem, and none needs to know which it faces.
import { exp, log } from "../../math/elementary.ts";
import { MAX_BATCH } from "../batch.ts";
import type { Candidate } from "../candidate.ts";
import { type Swarm, type SwarmSettings, swarm } from "../mvmo/swarm.ts";
import { type Lines, lines, startLines } from "../ogm/lines.ts";
import { sampleUniformly } from "../sampling.ts";
import type { Context, Solver } from "../solver.ts";
import { type AxesSearch, axesSearch, startAxesSearch } from "./axes-search.ts";

export interface Opening {
  /** How many episodes of this kind went before. */
  count: number;
  /** The evaluations that the explorer has left. */
  left: number;
  /** The best result has been found since the last episode of this kind. */
  isNews: boolean;
  /** The best results of earlier phases and episodes, best first. */
  found: readonly Candidate[];
  settings: SwarmSettings;
}

export interface Move<State = unknown> extends Solver<State> {
  /** Its weight in the budget: as a rule, and while it holds the best result. */
  share: number;
  leadingShare: number;
  start(context: Context, opening: Opening): State;
}

const LINES_SHARE = 0.3;
const LINES_LEADING = 6;
const WIDE_SHARE = 3;
const WIDE_LEADING = 6;
const NARROW_SHARE = 0.5;
const NARROW_LEADING = 3;
const SWARM_SHARE = 0.3;
const SWARM_LEADING = 3;
const SCAN = 32;
const JUMPS = 4;
const SWEEPS = 12;
const FIRST_POPULATION = 20;
const GROWTH = 2;
const GENERATIONS = 100;
const WIDE_SCALE = 0.3;
const NARROW_POPULATION = 4;
const NARROW_MOST = 0.15;
const NARROW_LEAST = 0.0075;
const SWARM_LENGTH = 500;

function randomPoint(context: Context): Float64Array {
  const x = new Float64Array(context.space.dimension);
  sampleUniformly(context, x);
  return x;
}

function leastPopulation({ space }: Context): number {
  return 4 + Math.floor(3 * log(space.dimension));
}

const ROT_SHARE = 0.2;
const ROT_LEADING = 4;
const ROT_FRESH = 0.5;
/** For directions that hardly interact. */
function alongLines(rotated: boolean): Move<Lines> {
  return {
    ...lines,
    share: rotated ? ROT_SHARE : LINES_SHARE,
    leadingShare: rotated ? ROT_LEADING : LINES_LEADING,
    start(context, { left, found, isNews }) {
      const scan = Math.max(4, Math.min(SCAN, Math.floor(left / (8 * context.space.dimension))));
      const start = ((isNews || (rotated && context.random.uniform() > ROT_FRESH)) && found[0]) || randomPoint(context);
      return startLines(start, {
        scan,
        jumps: JUMPS,
        sweeps: SWEEPS,
        rotated,
        toBeat: start !== found[0] && found[0]?.infeasibility === 0 ? found[0].value : Number.POSITIVE_INFINITY,
      });
    },
  };
}

/** For ripples on a larger trend, which a larger population sees through. It grows while it can still converge. */
const wide: Move<AxesSearch> = {
  ...axesSearch,
  share: WIDE_SHARE,
  leadingShare: WIDE_LEADING,
  start(context, { count, left }) {
    const least = leastPopulation(context);
    const affordable = left / (GENERATIONS + 5 * context.space.dimension);
    const population = Math.max(
      least,
      Math.min(MAX_BATCH, affordable, FIRST_POPULATION * least * exp(count * log(GROWTH))),
    );
    return startAxesSearch(context, randomPoint(context), Math.round(population), WIDE_SCALE, left);
  },
};

/** For landscapes without a trend: quick searches, half of them around the best point. */
const narrow: Move<AxesSearch> = {
  ...axesSearch,
  share: NARROW_SHARE,
  leadingShare: NARROW_LEADING,
  start(context, { left, found }) {
    const { random } = context;
    const mean = (random.uniform() < 0.5 && found[0]?.x) || randomPoint(context);
    const population = Math.round(leastPopulation(context) * exp(random.uniform() * log(NARROW_POPULATION)));
    const scale = NARROW_MOST * exp(random.uniform() * log(NARROW_LEAST / NARROW_MOST));
    return startAxesSearch(context, mean, population, scale, left);
  },
};

/** MVMO-SH, which crosses what has been found and redraws a few coordinates at a time. */
const swarming: Move<Swarm> = {
  share: SWARM_SHARE,
  leadingShare: SWARM_LEADING,
  start(context, { count, left, found, settings }) {
    const length = SWARM_LENGTH * context.space.dimension * (count + 1);
    return swarm.create(context, settings, found, context.spent + Math.min(left, length));
  },
  ask: (state, context, batch) => context.spent < state.until && swarm.ask(state, context, batch),
  tell: swarm.tell,
};

/** In the order of their first turns. */
export const MOVES = { lines: alongLines(false), rotated: alongLines(true), wide, narrow, swarm: swarming } as Record<
  MoveName,
  Move
>;
export type MoveName = "lines" | "rotated" | "wide" | "narrow" | "swarm";
