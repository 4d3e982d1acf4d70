// NBIPOP (Loshchilov, Schoenauer and Sebag, 2012): two regimes of restarts compete for the budget. One doubles the
// population and shrinks the step each time; the other keeps the population and draws a step at random.
import { pow } from "../../math/elementary.ts";
import type { Batch } from "../batch.ts";
import { type Candidate, copyCandidate, isBetter, NO_SCORE, type Score } from "../candidate.ts";
import type { Context, Solver } from "../solver.ts";
import { anywhere, type Descent, descent, largestPopulation, startDescent } from "./descent.ts";

export interface Regime {
  evaluations: number;
  best: Score;
}

export interface Restarts {
  population: number;
  step: number;
  large: Regime;
  small: Regime;
  /** The descents that the large regime has begun. */
  doublings: number;
  /** The caller's points that no descent has begun from, best first. */
  starts: Candidate[];
  current: { descent: Descent; regime: "large" | "small" } | null;
}

/** k_σdec */
const STEP_DECREASE = 1.6;
/** ρ_budget: the regime that has the better point may spend this many times as much as the other. */
const WINNER_SHARE = 2;
/** The step from a caller's point, beside the usual one: small enough to stay in its basin. σ grows fast if need be. */
const START_STEP = 0.05;
const KEPT_STARTS = 16;

export function createRestarts(population: number, step: number, starts: readonly Candidate[]): Restarts {
  return {
    population,
    step,
    large: { evaluations: 0, best: { ...NO_SCORE } },
    small: { evaluations: 0, best: { ...NO_SCORE } },
    doublings: 0,
    starts: starts.slice(0, KEPT_STARTS).map(copyCandidate),
    current: null,
  };
}

export const restarts: Solver<Restarts> = {
  ask(state: Restarts, context: Context, batch: Batch): boolean {
    state.current ??= restart(state, context);
    return descent.ask(state.current.descent, context, batch);
  },

  tell(state: Restarts, context: Context, batch: Batch): void {
    if (state.current === null) return;
    const running = state.current.descent;
    const regime = state[state.current.regime];
    descent.tell(running, context, batch);
    regime.evaluations += batch.count;
    if (isBetter(running.progress.best, regime.best)) regime.best = running.progress.best;
    if (running.ended) state.current = null;
  },
};

export function nextRegime({ large, small }: Pick<Restarts, "large" | "small">): "large" | "small" {
  const share = isBetter(small.best, large.best) ? 1 / WINNER_SHARE : WINNER_SHARE;
  return large.evaluations <= share * small.evaluations ? "large" : "small";
}

function restart(state: Restarts, context: Context): NonNullable<Restarts["current"]> {
  const { space, random } = context;
  const { population, step, starts, small } = state;
  const regime = starts.length > 0 && small.evaluations === 0 ? "small" : nextRegime(state);
  const start = regime === "small" ? starts.shift() : undefined;
  if (start) return { regime, descent: startDescent(space, start, START_STEP * step, population) };
  const from = anywhere(context);
  if (regime === "small") {
    return { regime, descent: startDescent(space, from, step * pow(10, -2 * random.uniform()), population) };
  }
  const k = state.doublings++;
  const size = Math.min(population * pow(2, k), largestPopulation(space.dimension)); // λ = 2^k λ_default
  // Once the population is at its limit and the step as small as the other regime's, the series begins again.
  if (pow(STEP_DECREASE, k + 1) > 100) state.doublings = 1;
  return { regime, descent: startDescent(space, from, step / pow(STEP_DECREASE, k), size) }; // σ = σ_default/1.6^k
}
