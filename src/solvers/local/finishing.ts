// The duties that make sure of what the searches have found.
import { type Candidate, copyCandidate, isBetter, NEAR_OVERFLOW } from "../candidate.ts";
import { hasSettledAtBest, isClearlyBetter } from "../minimum.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { sizesAt } from "../space.ts";
import { type Descent, descent, outcomeOf, startDescent, startPolish } from "./descent.ts";

/** The most iterations for each variable; fewer where a black box's searches still need the budget. */
const ITERATIONS = 30;
const THRIFTY_ITERATIONS = 7;
/** The share of the budget that is kept for the last polish, at least. */
const RESERVED_SHARE = 0.02;
/** A black box also gets enough for this many gradients, unless that is more than this share. */
const RESERVED_GRADIENTS = 22;
const LARGEST_RESERVED_SHARE = 0.6;
/** A brief polish gets enough for this many gradients, unless that is more than this share. */
const BRIEF = { gradients: 5, share: 0.2 };
/** No real minimum has a variable this large together with a value this low. */
const RUNAWAY = { variable: 1e59, value: -1e25 };

/** Whether a descent has followed variables that have no bound to the end of the numbers. */
function fallsWithoutLimit({ translation }: Context, { x, value, infeasibility }: Candidate): boolean {
  if (infeasibility > 0 || value > RUNAWAY.value) return false;
  const { lower, upper } = translation.problem;
  const point = translation.toProblem(x);
  const isOpenEnded = (i: number): boolean => !Number.isFinite(point[i] > 0 ? upper[i] : lower[i]);
  // A bounded variable can overflow a formula too, so overflow counts only where there is none.
  if (value < NEAR_OVERFLOW && point.every((_, i) => lower[i] === upper[i] || isOpenEnded(i))) return true;
  return point.some((coordinate, i) => isOpenEnded(i) && Math.abs(coordinate) > RUNAWAY.variable);
}

interface Polish {
  descent: Descent | null;
  /** The run's best point when the polish ended. */
  polished: Candidate | null;
}

/** Descends from each new best point to the last digit. */
export const polish: Part<Polish> = {
  role: "duty",
  remembers: true,

  reserve({ space, budget }) {
    const gradients = space.exactDerivatives ? 0 : RESERVED_GRADIENTS * (space.dimension + 2);
    return Math.max(RESERVED_SHARE * budget, Math.min(gradients, LARGEST_RESERVED_SHARE * budget));
  },

  start(context, { last, closing }) {
    const { space, best } = context;
    if (!best || !space.integer.includes(0) || (best.infeasibility > 0 && !closing)) return null;
    const { polished } = last ?? {};
    const isDue = !polished || isClearlyBetter(space, best, polished) || (closing && isBetter(best, polished));
    if (!isDue) return null;
    const isThrifty = !space.exactDerivatives && !closing;
    if (isThrifty && hasSettledAtBest(context)) return null;
    return { descent: startPolish(context, best, isThrifty ? THRIFTY_ITERATIONS : ITERATIONS), polished: null };
  },

  ask(state, context, batch) {
    if (!state.descent) return false;
    if (descent.ask(state.descent, context, batch)) return true;
    const { best, multipliers } = state.descent.search;
    const outcome = outcomeOf(state.descent);
    context.keep({ ...outcome, exact: { constraints: best.constraints, multipliers } });
    if (fallsWithoutLimit(context, outcome)) context.prove({ kind: "unbounded" });
    state.polished = { ...outcome, ...copyCandidate(context.best ?? outcome) };
    state.descent = null;
    return false;
  },

  tell(state, context, batch) {
    if (state.descent) descent.tell(state.descent, context, batch);
  },
};

/** For an algorithm whose own search is to be judged: a polish only when that is over. */
export const lastPolish: Part<Polish> = {
  ...polish,
  start: (context, turn) => (turn.closing ? polish.start(context, turn) : null),
};

/** For a scarce budget, where the searches converge by themselves: a few steps at the end, unless one has settled. */
export const briefPolish: Part<Polish> = {
  ...polish,
  reserve: ({ space, budget }) => Math.min(BRIEF.gradients * (space.dimension + 2), BRIEF.share * budget),
  start: (context, turn) => (hasSettledAtBest(context) ? null : lastPolish.start(context, turn)),
};

/** Where no feasible point was found, the caller is told of the one whose largest violation is least. */
export const leastViolation: Part<Descent> = {
  ...descent,
  role: "duty",
  start(context, { closing, count }) {
    const { best, space } = context;
    if (!closing || count > 0 || !best || best.infeasibility === 0 || !space.exactDerivatives || space.sparseOnly)
      return null;
    return startDescent(context, best, { scale: sizesAt(space, best.x), leastViolation: true });
  },
};
