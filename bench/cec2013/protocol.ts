// One run under the competition's rules, and the score of many.
import { optimize } from "../../src/run/index.ts";
import type { Configuration } from "./configurations.ts";

/** No algorithm is tuned on this seed or those after it. */
export const FIRST_SEED = 1001;
export const EVALUATIONS_PER_DIMENSION = 10_000;
/** Those of the paper's Figure 4. */
export const PLOTTED_FUNCTIONS = [9, 14, 15, 24];
export const CURVE_POINTS = 100;
/** 10^3, 10^2.8, ..., 10^-8 */
const TARGETS = Array.from({ length: 56 }, (_, k) => 10 ** ((15 - k) / 5));

export interface Task {
  configuration: Configuration;
  dimension: number;
  seed: number;
  function: number;
}

export interface Outcome {
  seed: number;
  function: number;
  error: number;
  /** For a plotted function, the error after each hundredth of the budget. */
  curve?: number[];
}

export function perform({ configuration, dimension, seed, function: n }: Task): Outcome {
  const { algorithm, options, centered } = configuration;
  const maxEvaluations = EVALUATIONS_PER_DIMENSION * dimension;
  const problem = { kind: "cec2013", function: n, dimension, centered } as const;
  const { best, trace } = optimize({ problem, algorithm, options, seed, maxEvaluations }, "job");
  const errorAfter = (evaluations: number): number =>
    Number((trace.findLast((row) => row.evaluations <= evaluations) ?? trace[0]).error?.toPrecision(5));
  const curve = PLOTTED_FUNCTIONS.includes(n)
    ? Array.from({ length: CURVE_POINTS }, (_, k) => errorAfter(((k + 1) * maxEvaluations) / CURVE_POINTS))
    : undefined;
  return { seed, function: n, error: Number(best.error), curve };
}

/** The share of the targets that an error reaches. */
export function scoreOf(error: number): number {
  return TARGETS.filter((target) => error <= target).length / TARGETS.length;
}
