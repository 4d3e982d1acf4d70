import { largestViolation } from "../evaluate/violation.ts";
import type { Batch } from "../solvers/batch.ts";
import { beats, NO_SCORE, type Score } from "../solvers/candidate.ts";
import type { Space } from "../solvers/solver.ts";
import { type Member, offerToArchive } from "./archive.ts";
import type { Calibration } from "./feasibility.ts";
import { createTrace, extendTrace, type Trace } from "./trace.ts";

export type StopReason = "target" | "budget" | "exhausted";

export interface PhaseTally extends Score {
  name: string;
  evaluations: number;
}

export interface Best extends Member {
  constraints: Float64Array;
}

/** All that a run has found, in the solvers' space. It is part of the stored format, and outlives engine versions. */
export interface Ledger {
  evaluations: number;
  maxEvaluations: number;
  stopReason: StopReason | null;
  calibration: Calibration | null;
  best: Best | null;
  archive: Member[];
  trace: Trace;
  phases: PhaseTally[];
  warnings: string[];
}

export function createLedger(maxEvaluations: number): Ledger {
  return {
    evaluations: 0,
    maxEvaluations,
    stopReason: null,
    calibration: null,
    best: null,
    archive: [],
    trace: createTrace(),
    phases: [],
    warnings: [],
  };
}

export function warn(ledger: Ledger, warning: string): void {
  if (!ledger.warnings.includes(warning)) ledger.warnings.push(warning);
}

function tallyOf(ledger: Ledger, name: string): PhaseTally {
  for (const tally of ledger.phases) if (tally.name === name) return tally;
  const tally = { name, evaluations: 0, ...NO_SCORE };
  ledger.phases.push(tally);
  return tally;
}

/** Enters a scored batch. It ends at the first point that reaches the goal, unless the caller has evaluated the rest. */
export function enterBatch(ledger: Ledger, space: Space, batch: Batch, reachesGoal: (value: number) => boolean): void {
  const tally = tallyOf(ledger, batch.phase);
  const shapes = space.constraints;
  for (let k = 0; k < batch.count; k++) {
    ledger.evaluations++;
    tally.evaluations++;
    const value = batch.values[k];
    const infeasibility = batch.infeasibilities[k];
    if (batch.relaxed || value === Number.POSITIVE_INFINITY) continue;
    if (beats(value, infeasibility, tally.value, tally.infeasibility)) {
      tally.value = value;
      tally.infeasibility = infeasibility;
    }
    const violation = largestViolation(shapes, batch.constraints, k * shapes.length);
    offerToArchive(ledger.archive, space, batch, k, violation);
    // Among infeasible points the caller wants the smallest violation as reported, not as solvers weigh it.
    const { best } = ledger;
    if (best && !beats(value, infeasibility && violation, best.value, best.infeasibility && best.violation)) continue;
    keepBest(ledger, space, batch, k, violation);
    if (infeasibility === 0 && reachesGoal(value)) {
      ledger.stopReason = "target";
      if (!space.external) return;
    }
  }
}

function keepBest(ledger: Ledger, space: Space, batch: Batch, k: number, violation: number): void {
  const { dimension } = space;
  const count = space.constraints.length;
  ledger.best ??= { ...batch.candidate(k), violation, constraints: new Float64Array(count) };
  const { best } = ledger;
  for (let i = 0; i < dimension; i++) best.x[i] = batch.points[k * dimension + i];
  for (let j = 0; j < count; j++) best.constraints[j] = batch.constraints[k * count + j];
  best.value = batch.values[k];
  best.infeasibility = batch.infeasibilities[k];
  best.violation = violation;
  extendTrace(ledger.trace, { evaluations: ledger.evaluations, value: best.value, violation, phase: batch.phase });
}
