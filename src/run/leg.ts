import type { Random } from "../math/random.ts";
import type { Candidate } from "../solvers/candidate.ts";
import type { Context, Space } from "../solvers/solver.ts";
import type { Ledger } from "./ledger.ts";
import { RUN_LIMITS } from "./limits.ts";

/** One solver's life. A run has one leg, and another each time it is extended or meets a newer engine. */
export interface Leg {
  /** The ledger's evaluations when the leg began. */
  from: number;
  budget: number;
  work: number;
  allowance: number;
  solver: { state: unknown } | null;
}

export function createLeg(ledger: Ledger, workPerEvaluation: number): Leg {
  const budget = ledger.maxEvaluations - ledger.evaluations;
  // A small budget may still use a whole request's work, so that algebra does not cut it short.
  const allowance = Math.max(RUN_LIMITS.requestWork, budget * workPerEvaluation);
  return { from: ledger.evaluations, budget, work: 0, allowance, solver: null };
}

export class LegContext implements Context {
  readonly space: Space;
  readonly random: Random;
  readonly leg: Leg;
  readonly archive: readonly Candidate[];
  readonly budget: number;
  readonly #ledger: Ledger;

  constructor(space: Space, random: Random, ledger: Ledger, leg: Leg) {
    this.space = space;
    this.random = random;
    this.leg = leg;
    this.archive = ledger.archive;
    this.budget = leg.budget;
    this.#ledger = ledger;
  }

  get constraintScales(): Float64Array {
    return this.#ledger.calibration?.scales ?? new Float64Array(0);
  }

  get constraintTolerances(): Float64Array {
    return this.#ledger.calibration?.tolerances ?? new Float64Array(0);
  }

  get evaluations(): number {
    return this.#ledger.evaluations - this.leg.from;
  }

  get workShare(): number {
    return this.leg.work / this.leg.allowance;
  }

  get spent(): number {
    return Math.max(this.evaluations, this.workShare * this.budget);
  }

  spend(work: number): void {
    this.leg.work += work;
  }
}
