// One descent to a local minimum. With integers it is a dive: some are relaxed, then rounded a few at a time with the
// others solved for again, and last the continuous variables are solved for around the choice.
import type { Batch } from "../batch.ts";
import { type Candidate, copyCandidate } from "../candidate.ts";
import type { Outcome } from "../minimum.ts";
import type { Context, Solver } from "../solver.ts";
import { type Search, solverOf, startSearch } from "./method.ts";
import type { LocalSettings } from "./settings.ts";

/** A relaxation only has to be near enough to round. */
const RELAXED_ITERATIONS = 25;
/** A relaxed integer this near to a whole number is taken to be that number. */
const WHOLE_ENOUGH = 1e-3;
/** The share of the fractional integers that one step of a dive rounds. */
const ROUNDED_SHARE = 1 / 3;

export interface Descent {
  settings: LocalSettings;
  /** The integers that are still relaxed. */
  relaxed: number[];
  search: Search;
}

/** `ended` is an earlier descent of the same precision, whose memory is used again: allocating costs as much as a short descent. */
export function startDescent(
  context: Context,
  start: Candidate | Float64Array,
  settings: LocalSettings,
  relaxed: number[] = [],
  ended: Descent | null = null,
): Descent {
  if (relaxed.length === 0) {
    const reusable = ended?.relaxed.length === 0 ? ended.search : null;
    return { settings, relaxed, search: startSearch(context, start, settings, reusable) };
  }
  const moving = context.space.integer.map((isInteger) => 1 - isInteger);
  for (const i of relaxed) moving[i] = 1;
  const x = start instanceof Float64Array ? start : start.x;
  const rounded = x.map((value, i) => (moving[i] ? value : Math.round(value)));
  const relaxation = { ...settings, moving, maxIterations: RELAXED_ITERATIONS + relaxed.length };
  return { settings, relaxed, search: startSearch(context, rounded, relaxation) };
}

/** Rounds those nearest to a whole number, now and then the other way, and returns the rest. */
function roundSome({ random, space }: Context, x: Float64Array, relaxed: readonly number[]): number[] {
  const fraction = (i: number): number => Math.abs(x[i] - Math.round(x[i]));
  const order = relaxed.toSorted((a, b) => fraction(a) - fraction(b));
  const whole = order.filter((i) => fraction(i) < WHOLE_ENOUGH).length;
  const count = whole + Math.ceil(ROUNDED_SHARE * (order.length - whole));
  const hasKnockOnEffects = relaxed.length > 1 || space.constraints.length > 0;
  for (const i of order.slice(0, count)) {
    const nearest = Math.round(x[i]);
    x[i] = hasKnockOnEffects && random.uniform() < fraction(i) ? nearest + Math.sign(x[i] - nearest) : nearest;
  }
  return order.slice(count);
}

export const descent: Solver<Descent> = {
  ask(state: Descent, context: Context, batch: Batch): boolean {
    while (!solverOf(state.search).ask(state.search, context, batch)) {
      if (state.relaxed.length === 0) return false;
      const { x } = state.search.current;
      Object.assign(state, startDescent(context, x, state.settings, roundSome(context, x, state.relaxed)));
    }
    return true;
  },

  tell(state: Descent, context: Context, batch: Batch): void {
    solverOf(state.search).tell(state.search, context, batch);
  },
};

/** Where an ended descent got to. */
export function outcomeOf({ search: { best, hasSettled, noise } }: Descent): Outcome {
  return { ...copyCandidate(best), standing: hasSettled ? "settled" : "passing", noise: hasSettled ? noise : 0 };
}
