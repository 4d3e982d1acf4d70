// A problem of integers alone, with no more points than the budget, is solved exactly by trying them all.
import { copyCandidate } from "../candidate.ts";
import type { Part } from "../schedule/part.ts";
import type { Context } from "../solver.ts";
import type { Space } from "../space.ts";

const POINTS_PER_BATCH = 64;

interface Enumeration {
  tried: number;
}

/** Infinity if any variable is continuous. */
function countPoints({ lower, upper, integer }: Space): number {
  return lower.reduce((count, end, i) => (integer[i] ? count * (upper[i] - end) : Number.POSITIVE_INFINITY), 1);
}

/** Says what follows from having evaluated every point there is. */
export function concludeFromAllPoints(context: Context): void {
  const { best, space } = context;
  if (!best) return;
  if (best.infeasibility > 0) context.prove({ kind: "infeasible", conflict: [...space.constraints.keys()] });
  else {
    context.keep({ ...copyCandidate(best), standing: "checked" });
    context.prove({ kind: "bound", bound: best.value });
  }
}

export const enumeration: Part<Enumeration> = {
  role: "duty",

  start: ({ space, budget, evaluations, need }, { count }) =>
    count === 0 && need === "search" && countPoints(space) <= budget - evaluations ? { tried: 0 } : null,

  ask({ tried }, { space }, batch) {
    const { dimension, lower, upper } = space;
    const count = Math.min(POINTS_PER_BATCH, countPoints(space) - tried);
    if (count === 0) return false;
    const points = batch.askValues("enumeration", count);
    for (let k = 0; k < count; k++) {
      let rest = tried + k;
      for (let i = 0; i < dimension; i++) {
        const values = upper[i] - lower[i];
        points[k * dimension + i] = lower[i] + 0.5 + (rest % values);
        rest = Math.floor(rest / values);
      }
    }
    return true;
  },

  tell(state, context, { count }) {
    state.tried += count;
    if (state.tried === countPoints(context.space)) concludeFromAllPoints(context);
  },
};
