// One run under the competition's rules, and the score of many.
import { CEC2013_BOUND } from "../../src/evaluate/cec2013/index.ts";
import { finalResult, optimize, type Result } from "../../src/run/index.ts";
import { cec2013Outside, solveOutside } from "../outside.ts";
import type { Configuration } from "./configurations.ts";

/** No algorithm is tuned on this seed or those after it. */
export const FIRST_SEED = 1001;
export const EVALUATIONS_PER_DIMENSION = 10_000;
/** Those of the paper's Figure 4. */
export const PLOTTED_FUNCTIONS = [9, 14, 15, 24];
export const CURVE_POINTS = 100;
/** The competition counts a smaller error as 0. */
export const ZERO_ERROR = 1e-8;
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

function solve({ configuration, dimension, seed, function: n }: Task): { error: number; trace: Result["trace"] } {
  const { algorithm, options, centered, external } = configuration;
  const settings = { algorithm, options, seed, maxEvaluations: EVALUATIONS_PER_DIMENSION * dimension };
  if (!external) {
    const problem = { kind: "cec2013", function: n, dimension, centered } as const;
    const { best, trace } = optimize({ problem, ...settings }, "job");
    return { error: Number(best.error), trace };
  }
  const { evaluate, optimum } = cec2013Outside(n, dimension);
  const bounds = Array.from({ length: dimension }, (_, i): [number, number] => [
    -CEC2013_BOUND,
    CEC2013_BOUND + i * external.upperStep,
  ]);
  const run = solveOutside(bounds, { ...settings, target: optimum + ZERO_ERROR }, evaluate);
  const { best, trace } = finalResult(run);
  return { error: run.stopReason === "target" ? 0 : best.value - optimum, trace };
}

export function perform(task: Task): Outcome {
  const { configuration, dimension, seed, function: n } = task;
  const maxEvaluations = EVALUATIONS_PER_DIMENSION * dimension;
  const { error, trace } = solve(task);
  const errorAfter = (evaluations: number): number =>
    Number((trace.findLast((row) => row.evaluations <= evaluations) ?? trace[0]).error?.toPrecision(5));
  const curve =
    PLOTTED_FUNCTIONS.includes(n) && !configuration.external
      ? Array.from({ length: CURVE_POINTS }, (_, k) => errorAfter(((k + 1) * maxEvaluations) / CURVE_POINTS))
      : undefined;
  return { seed, function: n, error, curve };
}

/** The share of the targets that an error reaches. */
export function scoreOf(error: number): number {
  return TARGETS.filter((target) => error <= target).length / TARGETS.length;
}
