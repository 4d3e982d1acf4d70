// From a run's ledger to what the caller is told, in the caller's own variables and sense.
import type { DefinitionValues } from "../evaluate/expression/definitions.ts";
import type { Seed } from "../math/random.ts";
import { type NamedValues, nameValues, toCallerPoint } from "../model/variables.ts";
import { isSeparate } from "../run/archive.ts";
import type { Coordinates } from "../run/coordinates.ts";
import type { Best, Ledger, StopReason } from "../run/ledger.ts";
import { RUN_LIMITS } from "../run/limits.ts";
import { trueMinima } from "../run/minima.ts";
import type { Plan } from "../run/plan.ts";
import { errorOf, hasConverged, provenVerdict } from "../run/stopping.ts";
import type { AlgorithmName } from "../solvers/algorithms.ts";
import { areInOneBasin, isClearlyBetter, type Minimum } from "../solvers/minimum.ts";
import { type ConstraintReport, reportConstraints, reportRows } from "./constraints.ts";
import { type Finding, findingsOf, findingsOfNoise } from "./findings.ts";
import { withExpectedPoint } from "./fit/expected.ts";
import { findingsOfFit } from "./fit/findings.ts";
import { describeFit, type FitReport } from "./fit/statistics.ts";
import { withLandedPoint } from "./landing.ts";
import { diagnoseSquares } from "./squares.ts";

export const VERDICTS = ["optimal", "infeasible", "unbounded", "converged", "unsettled"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Result {
  verdict: Verdict;
  findings: Finding[];
  best: {
    x: number[];
    variables: NamedValues;
    value: number;
    error: number | null;
    feasible: boolean;
    violation: number;
    constraints: ConstraintReport[];
    definitions: DefinitionValues;
  };
  bound: number | null;
  gap: number | null;
  conflict: string[];
  minima: { x: number[]; value: number; hits: number }[];
  stopReason: StopReason | null;
  evaluations: number;
  maxEvaluations: number;
  algorithm: AlgorithmName;
  seed: Seed;
  engineVersion: string;
  /** `value` is that of the best point the phase itself evaluated. */
  phases: { name: string; evaluations: number; value: number | null }[];
  trace: {
    evaluations: number;
    value: number;
    error: number | null;
    violation: number;
    phase: string;
    bound: number | null;
  }[];
  archive: { x: number[]; value: number; violation: number }[];
  warnings: string[];
  fit?: FitReport;
}

/** A value this far beyond the stated optimum, relative to it, shows that optimum to be wrong. */
const BEATEN_OPTIMUM = 1e-6;

export function verdictOf({ space }: Coordinates, plan: Plan, ledger: Ledger): Verdict {
  if (ledger.stopReason === null) return "unsettled";
  const isConverged = ledger.stopReason !== "target" && hasConverged(space, ledger);
  return provenVerdict(space, plan, ledger) ?? (isConverged ? "converged" : "unsettled");
}

/** The best point first, where it is known to be a minimum, and then the others. */
function listMinima({ space }: Coordinates, plan: Plan, ledger: Ledger, best: Best, verdict: Verdict): Minimum[] {
  const minima = verdict === "unbounded" ? [] : trueMinima(ledger.minima);
  const home = minima.find((minimum) => areInOneBasin(space, best, minimum));
  const isMinimum = home !== undefined || verdict === "optimal" || verdict === "converged";
  const first = isMinimum ? [{ ...best, standing: "checked" as const, hits: Math.max(1, home?.hits ?? 0) }] : [];
  return [...first, ...minima.filter((minimum) => minimum !== home)].slice(0, plan.minima ?? RUN_LIMITS.archiveSize);
}

/** Null before the first finite value. */
export function describeResult(
  coordinates: Coordinates,
  plan: Plan,
  ledgerOfRun: Ledger,
  engineVersion: string,
): Result | null {
  const { problem, space } = coordinates;
  const ledger = withLandedPoint(coordinates, withExpectedPoint(coordinates, ledgerOfRun));
  const { best, stopReason, evaluations, maxEvaluations, proof } = ledger;
  if (best === null) return null;
  // JSON has no -0, so a result in process equals one that was sent.
  const inSense = (value: number): number => problem.sign * value + 0;
  const finiteInSense = (value: number): number | null => (Number.isFinite(value) ? inSense(value) : null);
  const forCaller = (point: Float64Array): number[] => toCallerPoint(problem, coordinates.toProblem(point));
  const x = coordinates.toProblem(best.x);
  const feasible = best.infeasibility === 0;
  const verdict = verdictOf(coordinates, plan, ledgerOfRun);
  const rows = reportRows(coordinates, ledger, best);
  const minima = listMinima(coordinates, plan, ledger, best, verdict);
  const { fit } = problem;
  const activeRows = [...rows.keys()].filter((j) => rows[j].active);
  const settled = stopReason !== null && (minima[0]?.value === best.value || fit !== undefined);
  const diagnosis = settled || fit ? diagnoseSquares(problem, x, activeRows) : null;
  const mayBePole = stopReason !== null && verdict === "unsettled" && proof.bound === Number.NEGATIVE_INFINITY;
  const fitReport = fit && diagnosis && describeFit(problem, fit, x, diagnosis);
  const findings = [
    ...findingsOf(problem, { x, value: best.value, feasible, settled, mayBePole, diagnosis }),
    ...(fitReport ? findingsOfFit(problem, fit, x, diagnosis, fitReport) : []),
    ...findingsOfNoise(problem, ledger.noise),
  ];
  // Points along the floor of a flat valley are one minimum.
  const isFlat = findings.some(({ code }) => code === "not-identifiable" || code === "unused-variable");
  const distinct = minima.filter((minimum, k) => !isFlat || k === 0 || isClearlyBetter(space, minima[k - 1], minimum));
  // The best point may pass the bound by what the constraints' tolerance is worth.
  const shownBound = (bound: number): number | null =>
    proof.refuted || proof.conflict ? null : finiteInSense(feasible ? Math.min(bound, best.value) : bound);
  const bound = shownBound(proof.bound);
  const value = inSense(best.value);
  const { optimum, sign } = problem;
  const beatsOptimum =
    feasible && optimum !== null && best.value < sign * optimum - BEATEN_OPTIMUM * Math.max(1, Math.abs(optimum));
  const clashing = problem.constraintGroups.filter(({ from, count }) =>
    proof.conflict?.some((row) => row >= from && row < from + count),
  );
  return {
    verdict,
    findings,
    best: {
      x: forCaller(best.x),
      variables: nameValues(problem.variables, forCaller(best.x)),
      value,
      error: feasible ? errorOf(problem, ledger, best.value) : null,
      feasible,
      violation: best.violation,
      constraints: reportConstraints(coordinates, rows),
      definitions: problem.definitionsAt(x),
    },
    bound,
    gap: feasible && bound !== null ? Math.abs(value - bound) / Math.max(1, Math.abs(value)) : null,
    conflict: [...new Set(clashing.map(({ label }) => label))],
    minima: distinct.map(({ x, value, hits }) => ({ x: forCaller(x), value: inSense(value), hits })),
    stopReason,
    evaluations,
    maxEvaluations,
    algorithm: plan.algorithm,
    seed: plan.seed,
    engineVersion,
    phases: ledger.phases.map(({ name, evaluations, value }) => ({ name, evaluations, value: finiteInSense(value) })),
    trace: ledger.trace.rows.map((row) => ({
      evaluations: row.evaluations,
      value: inSense(row.value),
      error: row.feasible ? errorOf(problem, ledger, row.value) : null,
      violation: row.violation,
      phase: row.phase,
      bound: shownBound(row.bound),
    })),
    archive: [best, ...ledger.archive.filter((member) => isSeparate(space, best.x, member.x))]
      .slice(0, RUN_LIMITS.archiveSize)
      .map(({ x, value, violation }) => ({ x: forCaller(x), value: inSense(value), violation })),
    warnings: [
      ...ledger.warnings,
      ...findings.map(({ detail }) => detail),
      ...(beatsOptimum ? ["The best value is better than the stated optimum, which stopped the run."] : []),
    ],
    ...(fitReport && { fit: fitReport }),
  };
}
