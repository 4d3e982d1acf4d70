// A search also comes to rest on a plateau, at a kink on a slope, or where its scale was wrong. So before a point is
// called a local minimum, a step towards the best point must lead uphill, and a new descent must fail to leave it.
import type { Batch } from "../batch.ts";
import { isClearlyBetter, type Minimum } from "../minimum.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import { sizesAt } from "../space.ts";
import { type Descent, descent, outcomeOf, startDescent } from "./descent.ts";

/** How far towards the best point a minimum is probed. */
const PROBE_SHARE = 0.01;
/** In each variable's size: short enough to stay in a narrow basin. */
const FIRST_STEP = 1e-3;
/** A descent that can leave the point shows it within a few steps. */
const ITERATIONS = 5;

interface Check {
  minimum: Minimum;
  descent: Descent | null;
}

function hearProbe(state: Check, context: Context, batch: Batch): void {
  const { space } = context;
  const { minimum } = state;
  const probe = batch.candidate(0);
  // A probe that moved nothing was held back by integers, which a descent does not move either.
  const isUphill = probe.x.every((x, i) => x === minimum.x[i]) || isClearlyBetter(space, minimum, probe);
  if (!isUphill) minimum.standing = "passing";
  // A black box's gradients are too dear to spend on a point that is not the best.
  else if (!space.exactDerivatives) minimum.standing = "checked";
  else {
    const scale = sizesAt(space, minimum.x);
    const settings = { scale, precision: "rough", firstStep: FIRST_STEP, maxIterations: ITERATIONS } as const;
    state.descent = startDescent(context, minimum, settings);
  }
}

export const minimumChecks: Part<Check> = {
  role: "duty",

  start({ minima, wantsMinima }, { closing }) {
    // Most minima are soon pushed out by better ones, so the checks wait unless the caller is counting.
    if (!closing && !wantsMinima) return null;
    const minimum = minima.find(({ standing, infeasibility }, k) => k > 0 && standing === "settled" && !infeasibility);
    return minimum ? { minimum, descent: null } : null;
  },

  ask(state, context, batch) {
    const { minimum } = state;
    if (minimum.standing !== "settled") return false;
    if (!state.descent) {
      const [best] = context.minima;
      const probe = minimum.x.map((x, i) => x + PROBE_SHARE * (best.x[i] - x));
      batch.askPoint("ipm", probe);
      return true;
    }
    if (descent.ask(state.descent, context, batch)) return true;
    minimum.standing = isClearlyBetter(context.space, outcomeOf(state.descent), minimum) ? "passing" : "checked";
    return false;
  },

  tell(state, context, batch) {
    if (state.descent) descent.tell(state.descent, context, batch);
    else hearProbe(state, context, batch);
  },
};
