import { buildProblem } from "../../src/evaluate/problem.ts";
import { BudgetError, planRun, type RunRequest } from "../../src/run/index.ts";
import { figure } from "../markdown.ts";
import { geometricMean } from "../timing.ts";

export interface Ratio {
  name: string;
  /** CPU nanoseconds for each work unit. */
  ratio: number;
}

export const SPREAD_COLUMNS = ["cases", "geometric mean", "least", "most", "within 3×"];

function describe({ name, ratio }: Ratio): string {
  return `${ratio.toFixed(2)} (${name})`;
}

/** A table's row. Every case outside a factor of 3 is also named on standard error. */
export function spreadOf(label: string, ratios: Ratio[]): string[] {
  const sorted = ratios.toSorted((a, b) => a.ratio - b.ratio);
  const extremes = [sorted[0], sorted[sorted.length - 1]].map(describe);
  const outside = sorted.filter(({ ratio }) => !(ratio >= 1 / 3 && ratio <= 3));
  if (outside.length > 0) console.error(`${label}: ${outside.map(describe).join(", ")}`);
  return [
    label,
    figure(ratios.length),
    geometricMean(ratios.map(({ ratio }) => ratio)).toFixed(2),
    ...extremes,
    figure(ratios.length - outside.length),
  ];
}

/** The most evaluations that one request may ask for. */
export function largestBudget(request: RunRequest): number {
  try {
    planRun(buildProblem(request.problem), { ...request, maxEvaluations: Number.MAX_SAFE_INTEGER }, "request");
  } catch (error) {
    if (error instanceof BudgetError) return error.largestBudget;
    throw error;
  }
  throw new Error("A request was allowed an unbounded budget.");
}
