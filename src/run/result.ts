import type { Problem } from "../evaluate/problem.ts";
import { FEASIBLE_VIOLATION, violationOf } from "../evaluate/violation.ts";
import type { Seed } from "../math/random.ts";
import { type NamedValues, nameValues } from "../model/variables.ts";
import type { AlgorithmName } from "../solvers/algorithms.ts";
import type { FreeVariables } from "./free-variables.ts";
import type { Ledger, StopReason } from "./ledger.ts";
import { RUN_LIMITS } from "./limits.ts";
import type { Plan } from "./plan.ts";

/** Errors below this count as 0, as in the CEC2013 protocol. */
const ZERO_ERROR = 1e-8;

export interface Result {
  best: {
    x: number[];
    variables: NamedValues;
    value: number;
    error: number | null;
    feasible: boolean;
    violation: number;
    constraints: { expression: string; violation: number }[];
  };
  stopReason: StopReason | null;
  evaluations: number;
  maxEvaluations: number;
  algorithm: AlgorithmName;
  seed: Seed;
  engineVersion: string;
  /** `value` is that of the best point the phase itself evaluated. */
  phases: { name: string; evaluations: number; value: number | null }[];
  trace: { evaluations: number; value: number; error: number | null; violation: number; phase: string }[];
  archive: { x: number[]; value: number; violation: number }[];
  warnings: string[];
}

/** How far a minimised value falls short of the known optimum. */
export function errorOf({ optimum, sign }: Problem, value: number): number | null {
  if (optimum === null) return null;
  const error = Math.min(value - sign * optimum, Number.MAX_VALUE);
  return error < ZERO_ERROR ? 0 : error;
}

/** Null before the first finite value. */
export function describeResult(
  problem: Problem,
  free: FreeVariables,
  plan: Plan,
  ledger: Ledger,
  engineVersion: string,
): Result | null {
  const { best, stopReason, evaluations, maxEvaluations } = ledger;
  if (best === null) return null;
  // JSON has no -0, so a result in process equals one that was sent.
  const inSense = (value: number): number => problem.sign * value + 0;
  const x = free.expand(best.x);
  const others = ledger.archive.filter((member) => member.x.some((value, i) => value !== best.x[i]));
  return {
    best: {
      x,
      variables: nameValues(problem.variables, x),
      value: inSense(best.value),
      error: errorOf(problem, best.value),
      feasible: best.violation <= FEASIBLE_VIOLATION,
      violation: best.violation,
      constraints: free.space.constraints.map((shape, j) => ({
        expression: problem.constraintTexts[j],
        violation: violationOf(shape, best.constraints[j]),
      })),
    },
    stopReason,
    evaluations,
    maxEvaluations,
    algorithm: plan.algorithm,
    seed: plan.seed,
    engineVersion,
    phases: ledger.phases.map(({ name, evaluations, value }) => ({
      name,
      evaluations,
      value: Number.isFinite(value) ? inSense(value) : null,
    })),
    trace: ledger.trace.rows.map(({ evaluations, value, violation, phase }) => ({
      evaluations,
      value: inSense(value),
      error: errorOf(problem, value),
      violation,
      phase,
    })),
    archive: [best, ...others]
      .slice(0, RUN_LIMITS.archiveSize)
      .map(({ x, value, violation }) => ({ x: free.expand(x), value: inSense(value), violation })),
    warnings: [...ledger.warnings, ...warningsAbout(problem, best.value, best.violation)],
  };
}

function warningsAbout({ optimum, sign }: Problem, value: number, violation: number): string[] {
  if (violation > FEASIBLE_VIOLATION) {
    return [
      "No feasible point was found: best is the least infeasible one. The constraints may contradict each other.",
    ];
  }
  const beatsOptimum = optimum !== null && value < sign * optimum - 1e-6 * Math.max(1, Math.abs(optimum));
  return beatsOptimum ? ["The best value is better than the stated optimum, which stopped the run."] : [];
}
