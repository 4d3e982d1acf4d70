// One descent to a local minimum. With integers it is a dive: some are relaxed, then rounded a few at a time with the
// others solved for again, and last the continuous variables are polished around the choice.
import type { Batch } from "../batch.ts";
import type { Candidate } from "../candidate.ts";
import {
  type LocalSearch,
  type LocalSettings,
  localSearch,
  restartLocalSearch,
  startLocalSearch,
} from "../ipm/index.ts";
import type { Context, Solver } from "../solver.ts";

/** A relaxation only has to be near enough to round. */
const RELAXED_ITERATIONS = 25;

export interface Descent {
  settings: LocalSettings;
  /** The integers that are still relaxed. */
  loose: number[];
  /** Once the descent has ended, its `best` is the minimum. */
  search: LocalSearch;
}

/** `spare` is an ended search of the same precision that relaxed nothing, whose memory may be used again. */
export function startDescent(
  context: Context,
  start: Candidate | Float64Array,
  settings: LocalSettings,
  loose: number[] = [],
  spare: LocalSearch | null = null,
): Descent {
  if (loose.length === 0 && spare) {
    spare.settings = settings;
    restartLocalSearch(context, spare, start);
    return { settings, loose, search: spare };
  }
  if (loose.length === 0) return { settings, loose, search: startLocalSearch(context, start, settings) };
  const moving = context.space.integer.map((isInteger) => 1 - isInteger);
  for (const i of loose) moving[i] = 1;
  const x = start instanceof Float64Array ? start : start.x;
  const rounded = x.map((value, i) => (moving[i] ? value : Math.round(value)));
  const relaxed = { ...settings, moving, maxIterations: RELAXED_ITERATIONS + loose.length };
  return { settings, loose, search: startLocalSearch(context, rounded, relaxed) };
}

/** Rounds those nearest to a whole number, at least a third of what is left; now and then the other way. */
function roundSome({ random, space }: Context, x: Float64Array, loose: readonly number[]): number[] {
  const fraction = (i: number): number => Math.abs(x[i] - Math.round(x[i]));
  const order = loose.toSorted((a, b) => fraction(a) - fraction(b));
  const whole = order.filter((i) => fraction(i) < 1e-3).length;
  const count = whole + Math.ceil((order.length - whole) / 3);
  for (const i of order.slice(0, count)) {
    const nearest = Math.round(x[i]);
    const matters = loose.length > 1 || space.constraints.length > 0;
    x[i] = matters && random.uniform() < fraction(i) ? nearest + Math.sign(x[i] - nearest) : nearest;
  }
  return order.slice(count);
}

export const descent: Solver<Descent> = {
  ask(state: Descent, context: Context, batch: Batch): boolean {
    while (!localSearch.ask(state.search, context, batch)) {
      if (state.loose.length === 0) return false;
      const { x } = state.search.current;
      Object.assign(state, startDescent(context, x, state.settings, roundSome(context, x, state.loose)));
    }
    return true;
  },

  tell(state: Descent, context: Context, batch: Batch): void {
    localSearch.tell(state.search, context, batch);
  },
};
