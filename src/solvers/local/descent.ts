// One descent to a local minimum. With integers it is a dive: some are relaxed, then rounded a few at a time with the
// others solved for again, and last the continuous variables are solved for around the choice.
import type { Batch } from "../batch.ts";
import { type Candidate, copyCandidate, NO_SCORE } from "../candidate.ts";
import type { Outcome } from "../minimum.ts";
import type { Context, Solver } from "../solver.ts";
import { sizesAt } from "../space.ts";
import { type ImpliedBounds, impliedBoundsOf } from "./implied-bounds.ts";
import { type Search, solverOf, startSearch, suitsNewton } from "./method.ts";
import { fixWhatAgrees, roundAndPropagate, roundSome } from "./rounding.ts";
import type { LocalSettings } from "./settings.ts";

/** A relaxation only has to be near enough to round. */
const RELAXED_ITERATIONS = 25;
/** How often a dive prefers to round upwards. */
const UPWARD_SHARE = 0.4;
/** In each variable's size. */
const POLISH_FIRST_STEP = 0.01;
/** A polish gets the iterations of this many more variables than there are. */
const SPARE_VARIABLES = 10;

export interface Descent {
  settings: LocalSettings;
  /** The integers that are still relaxed. */
  relaxed: number[];
  upward: boolean;
  search: Search;
}

/** Only Newton's method takes narrowed bounds. A polish must price the constraints as they were written. */
function impliedBoundsFor(context: Context, { precision }: LocalSettings): ImpliedBounds | null {
  const { integer, constraints } = context.space;
  const isWanted = precision === "rough" && constraints.length > 0 && integer.includes(1) && suitsNewton(context);
  return isWanted ? impliedBoundsOf(context) : null;
}

function integersBesides({ space }: Context, relaxed: readonly number[]): number[] {
  const isFixed = space.integer.slice();
  for (const i of relaxed) isFixed[i] = 0;
  return [...isFixed.keys()].filter((i) => isFixed[i]);
}

function startRelaxation(context: Context, x: Float64Array, settings: LocalSettings, relaxed: number[]): Search {
  if (relaxed.length === 0) return startSearch(context, x, settings);
  const moving = context.space.integer.map((isInteger) => 1 - isInteger);
  for (const i of relaxed) moving[i] = 1;
  const rounded = x.map((value, i) => (moving[i] ? value : Math.round(value)));
  return startSearch(context, rounded, { ...settings, moving, maxIterations: RELAXED_ITERATIONS + relaxed.length });
}

/** Goes on within the bounds that are implied, with those of the `open` integers relaxed that they leave a choice. */
function startWithin(
  context: Context,
  implied: ImpliedBounds,
  x: Float64Array,
  settings: LocalSettings,
  open: number[],
): Pick<Descent, "relaxed" | "search"> {
  const relaxed = open.filter((i) => !implied.isFixed(i));
  const bounds = implied.finish(context);
  return { relaxed, search: startRelaxation(context, x, { ...settings, bounds }, relaxed) };
}

/** `ended` is an earlier descent, whose memory may be used again: allocating costs as much as a short descent. */
export function startDescent(
  context: Context,
  start: Candidate | Float64Array,
  settings: LocalSettings,
  relaxed: number[] = [],
  ended: Descent | null = null,
): Descent {
  const { space, random } = context;
  const x = start instanceof Float64Array ? start : start.x;
  const implied = impliedBoundsFor(context, settings);
  if (implied) {
    const rounded = x.map((value, i) => (space.integer[i] ? Math.round(value) : value));
    const preferred = new Set(settings.firstFixed);
    const order = integersBesides(context, relaxed)
      .map((i) => ({ i, rank: preferred.has(i) ? -1 : random.uniform() }))
      .sort((a, b) => a.rank - b.rank);
    implied.begin(settings.toBeat);
    const refused = fixWhatAgrees(
      implied,
      order.map(({ i }) => i),
      rounded,
    );
    const upward = random.uniform() < UPWARD_SHARE;
    return { settings, upward, ...startWithin(context, implied, x, settings, [...relaxed, ...refused]) };
  }
  const reusable = ended?.relaxed.length === 0 && ended.settings.precision === settings.precision ? ended.search : null;
  const search =
    relaxed.length > 0
      ? startRelaxation(context, x, settings, relaxed)
      : startSearch(context, start, settings, reusable);
  return { settings, relaxed, upward: false, search };
}

/** A descent to the last digit from a point near its minimum, of at most `iterations` for each variable. */
export function startPolish(context: Context, start: Candidate, iterations: number): Descent {
  const { space } = context;
  const maxIterations = iterations * (space.dimension + SPARE_VARIABLES);
  return startDescent(context, start, { scale: sizesAt(space, start.x), firstStep: POLISH_FIRST_STEP, maxIterations });
}

/** Rounds more integers after a relaxation. Returns false where the dive can come to nothing. */
function deepen(state: Descent, context: Context): boolean {
  const { settings, relaxed, search } = state;
  const { x } = search.current;
  const implied = impliedBoundsFor(context, settings);
  if (!implied) {
    Object.assign(state, startDescent(context, x, settings, roundSome(context, x, relaxed)));
    return true;
  }
  if (search.method === "newton" && search.isGivenUp) return false;
  implied.begin(settings.toBeat);
  if (
    implied.fix(integersBesides(context, relaxed), x) &&
    roundAndPropagate(context, implied, x, relaxed, state.upward)
  ) {
    Object.assign(state, startWithin(context, implied, x, settings, relaxed));
    return true;
  }
  implied.finish(context);
  return false;
}

export const descent: Solver<Descent> = {
  ask(state: Descent, context: Context, batch: Batch): boolean {
    while (!solverOf(state.search).ask(state.search, context, batch)) {
      if (state.relaxed.length === 0) return false;
      if (deepen(state, context)) continue;
      // A relaxed point is no answer.
      state.relaxed = [];
      Object.assign(state.search.best, NO_SCORE);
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
