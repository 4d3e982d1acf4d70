// The parts that descend once: from each of the caller's points, and from fresh ones.
import { drawRegion, regionAround } from "../regions.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { type Attempt, attempt, descendFrom, startAttempt } from "./attempt.ts";
import { outcomeOf } from "./descent.ts";

/** The share of the budget after which the caller's remaining points are no longer descended from. */
const STARTS_SHARE = 0.2;

function keepAttempt({ stage, descent }: Attempt, context: Context, isFresh: boolean): void {
  if (stage !== "descend" || !descent) return;
  // A start on a plateau goes nowhere, and so says nothing about where other starts lead.
  context.keep({ ...outcomeOf(descent), independent: isFresh && descent.search.iterations > 0 });
}

function descents(isFresh: boolean): Pick<Part<Attempt>, "ask" | "tell" | "remembers"> {
  return {
    remembers: true,
    ask(state, context, batch) {
      if (attempt.ask(state, context, batch)) return true;
      keepAttempt(state, context, isFresh);
      return false;
    },
    tell: attempt.tell,
  };
}

export const descentsFromStarts: Part<Attempt> = {
  ...descents(false),
  role: "duty",
  start(context, { count, starts, last, closing }) {
    const start = starts[count];
    if (!start || closing || (count > 0 && context.spent > STARTS_SHARE * context.budget)) return null;
    const state = startAttempt(context, regionAround(context, start.x), null, count > 0 ? context.best : null, last);
    descendFrom(state, context, start, []);
    return state;
  },
};

const freshDescents: Pick<Part<Attempt>, "role" | "ask" | "tell"> = { ...descents(true), role: "search" };

/** With exact gradients a descent costs a few tens of evaluations, and is the surest way to the bottom of a basin. */
export const formulaDescents: Part<Attempt> = {
  ...freshDescents,
  weight: ({ hasConverged }) => (hasConverged ? 0.3 : 10),
  start: (context, { last }) =>
    context.space.exactDerivatives ? startAttempt(context, drawRegion(context), null, context.best, last) : null,
};

/** A gradient by differences costs D evaluations, so a black box gets few descents unless they prove to pay. */
export const blackBoxDescents: Part<Attempt> = {
  ...freshDescents,
  weight: 0.4,
  polishesItself: true,
  start(context, { last }) {
    const { exactDerivatives, integer } = context.space;
    if (exactDerivatives || !integer.includes(0)) return null;
    return startAttempt(context, drawRegion(context), null, context.best, last);
  },
};

/**
 * Descents go first for this share of the budget, or for this many gradients if that is less. Points that have been tried
 * cost nothing, so the descents are counted too.
 */
const CONSTRAINED_LEAD = { share: 0.6, gradients: 150, descents: 150 };

/** A black box's optimum mostly lies on its constraints, which a descent meets exactly and random draws hardly ever. */
export const constrainedDescents: Part<Attempt> = {
  ...freshDescents,
  role: "duty",
  start(context, turn) {
    const { space, evaluations, budget } = context;
    if (space.exactDerivatives || space.constraints.length === 0 || !space.integer.includes(0)) return null;
    const lead = Math.min(CONSTRAINED_LEAD.share * budget, CONSTRAINED_LEAD.gradients * (space.dimension + 1));
    if (turn.closing || evaluations >= lead || turn.count >= CONSTRAINED_LEAD.descents) return null;
    return startAttempt(context, drawRegion(context), null, context.best, turn.last);
  },
};
