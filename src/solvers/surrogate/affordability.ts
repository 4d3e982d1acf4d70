import type { Context } from "../solver.ts";
import { canFitQuadratic } from "./quadratic.ts";

/** The most of the run's work that models may take. */
const WORK_SHARE = 0.5;

/** Whether quadratics suit the problem, and the run allows them this work for each evaluation. */
export function affordsModels({ space, budget, allowance }: Context, work: number): boolean {
  const { dimension, exactDerivatives, constraints, integer } = space;
  if (exactDerivatives || constraints.length > 0 || integer.includes(1)) return false;
  return canFitQuadratic(dimension) && budget * work <= WORK_SHARE * allowance;
}
