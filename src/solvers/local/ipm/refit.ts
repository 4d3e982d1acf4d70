import type { Context } from "../../solver.ts";
import { type LocalSearch, restartLocalSearch, startLocalSearch } from "./search-state.ts";

/** A linear variable is solved for exactly, so it gets only the damping that keeps a singular system solvable. */
export const LINEAR_DAMPING = 1e-14;

/** Variable projection: a fit's linear variables are solved for exactly, which leaves a far easier problem in the rest. */
export function startRefit(search: LocalSearch, context: Context): boolean {
  const { model, settings, trial } = search;
  const linear = context.space.leastSquares?.linearVariables;
  if (!linear || search.damping === 0 || model.m > 0 || search.relaxed || !Number.isFinite(trial.value)) return false;
  if (search.refit) {
    search.refit.settings.scale = settings.scale;
    restartLocalSearch(context, search.refit, trial);
  } else {
    const moving = linear.map((isLinear, v) => Number(isLinear && model.moving.includes(v)));
    if (model.moving.every((v) => moving[v]) || !moving.includes(1)) return false;
    search.refit = startLocalSearch(context, trial, { ...settings, moving, maxIterations: 1 });
  }
  search.refit.settings.until = settings.until;
  search.refit.damping = LINEAR_DAMPING;
  search.stage = "refit";
  return true;
}
