// Which of the two local methods a descent uses. Newton's needs smooth functions and few nonzeros, and pays where a
// dense step is dear. The quasi-Newton method takes the rest: black boxes, kinks, fits, and small or dense formulas.
import { choleskyWork } from "../../math/cholesky.ts";
import type { Candidate } from "../candidate.ts";
import type { Context, Solver } from "../solver.ts";
import { type LocalSearch, localSearch, restartLocalSearch, startLocalSearch } from "./ipm/index.ts";
import { newtonSearch } from "./newton/search.ts";
import { type NewtonSearch, startNewtonSearch } from "./newton/state.ts";
import { newtonSystemOf } from "./newton/system.ts";
import type { LocalSettings } from "./settings.ts";

/** With fewer variables than these, the quasi-Newton method reaches as many minima for the same work. */
const LEAST_NEWTON_DIMENSION = { constrained: 12, unconstrained: 65 };
/** A quasi-Newton step factors about this many times where there are constraints. */
const FACTORS_PER_CONSTRAINED_STEP = 8;
/** The work of a limited-memory step for each variable. */
const LIMITED_STEP_WORK = 80;
/** Exact curvature saves so many steps that each may cost this many times as much. */
const NEWTON_ADVANTAGE = 8;

export type Search = LocalSearch | NewtonSearch;

export function suitsNewton({ space, translation }: Context): boolean {
  const { dimension, constraints, cost, leastSquares } = space;
  const isConstrained = constraints.length > 0;
  if (isConstrained && space.sparseOnly) return true;
  if (dimension < LEAST_NEWTON_DIMENSION[isConstrained ? "constrained" : "unconstrained"]) return false;
  const system = newtonSystemOf(space, translation);
  if (!system || system.isKinked) return false;
  const factors = isConstrained ? FACTORS_PER_CONSTRAINED_STEP : Number(leastSquares !== null);
  const algebra = factors * choleskyWork(dimension) + LIMITED_STEP_WORK * dimension;
  const quasiNewtonWork = cost.value + cost.gradient + cost.gaussNewton + algebra;
  return cost.value + system.derivatives.work + system.matrix.factorWork <= NEWTON_ADVANTAGE * quasiNewtonWork;
}

/** `ended` is an earlier search that moved the same variables to the same precision. Its memory may be used again. */
export function startSearch(
  context: Context,
  start: Candidate | Float64Array,
  settings: LocalSettings,
  ended: Search | null = null,
): Search {
  if (!settings.leastViolation && suitsNewton(context)) return startNewtonSearch(context, start, settings);
  if (ended?.method !== "quasi-newton") return startLocalSearch(context, start, settings);
  ended.settings = settings;
  restartLocalSearch(context, ended, start);
  return ended;
}

export function solverOf({ method }: Search): Solver<Search> {
  return method === "newton" ? newtonSearch : localSearch;
}
