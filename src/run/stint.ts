import type { Random } from "../math/random.ts";
import type { Candidate } from "../solvers/candidate.ts";
import type { Minimum, Outcome } from "../solvers/minimum.ts";
import type { Claim, Context } from "../solvers/solver.ts";
import type { Space } from "../solvers/space.ts";
import type { Coordinates } from "./coordinates.ts";
import { infeasibilityOf } from "./feasibility.ts";
import { enterClaim, enterExactPoint, enterRecommendation, type Ledger, withoutUnearnedGain } from "./ledger.ts";
import { RUN_LIMITS } from "./limits.ts";
import { keepOutcome } from "./minima.ts";
import { type Plan, workPerEvaluation } from "./plan.ts";
import { hasConverged, sufficientBound, whatIsNeeded } from "./stopping.ts";
import type { Requests } from "./trials/request.ts";

/** One solver's life. A run has one stint, and another each time it is extended or meets a newer engine. */
export interface Stint {
  /** The ledger's evaluations when the stint began. */
  from: number;
  budget: number;
  work: number;
  allowance: number;
  solver: { state: unknown } | null;
  requests: Requests;
}

/** The caller's trials are dear, so the solver may think for far longer about each than about a formula's value. */
const WORK_PER_TRIAL = 5e7;

export function createStint(ledger: Ledger, space: Space, plan: Plan): Stint {
  const work = Math.max(workPerEvaluation(space, plan), space.external ? WORK_PER_TRIAL : 0);
  const budget = ledger.maxEvaluations - ledger.evaluations;
  // A small budget may still use a whole request's work, so that algebra does not cut it short.
  const allowance = Math.max(RUN_LIMITS.requestWork, budget * work);
  return {
    from: ledger.evaluations,
    budget,
    work: 0,
    allowance,
    solver: null,
    requests: { held: null, idlePoints: 0, gradientScale: null },
  };
}

/** The run as its solver sees it. */
export class StintContext implements Context {
  readonly space: Space;
  readonly translation: Coordinates;
  readonly random: Random;
  readonly stint: Stint;
  readonly budget: number;
  readonly allowance: number;
  readonly minima: readonly Minimum[];
  readonly wantsMinima: boolean;
  readonly archive: readonly Candidate[];
  readonly noisy: boolean;
  readonly batchSize: number;
  readonly #plan: Plan;
  readonly #ledger: Ledger;

  constructor(coordinates: Coordinates, plan: Plan, random: Random, ledger: Ledger, stint: Stint) {
    this.space = coordinates.space;
    this.translation = coordinates;
    this.random = random;
    this.stint = stint;
    this.budget = stint.budget;
    this.allowance = stint.allowance;
    this.minima = ledger.minima.points;
    this.wantsMinima = (plan.minima ?? 1) > 1;
    this.archive = ledger.archive;
    this.noisy = coordinates.problem.noisy || ledger.noise.evidence !== null;
    this.batchSize = plan.batchSize ?? 1;
    this.#plan = plan;
    this.#ledger = ledger;
  }

  get best(): Candidate | null {
    return this.#ledger.best;
  }

  get hasRecommendation(): boolean {
    return this.#ledger.noise.isEstimated;
  }

  get constraintScales(): Float64Array {
    return this.#ledger.scales ?? new Float64Array(0);
  }

  get evaluations(): number {
    return this.#ledger.evaluations - this.stint.from;
  }

  get work(): number {
    return this.stint.work;
  }

  get spent(): number {
    return Math.max(this.evaluations, (this.work / this.allowance) * this.budget);
  }

  get stopsWhenConverged(): boolean {
    return this.#ledger.stopsWhenConverged;
  }

  get hasConverged(): boolean {
    return hasConverged(this.space, this.#ledger);
  }

  get need(): Context["need"] {
    return whatIsNeeded(this.space, this.#plan, this.#ledger, this.work);
  }

  get bound(): number {
    return this.#ledger.proof.bound;
  }

  get sufficientBound(): number {
    return sufficientBound(this.space, this.#plan, this.#ledger, this.space.offset);
  }

  spend(work: number): void {
    this.stint.work += work;
  }

  keep(outcome: Outcome): void {
    if (this.noisy) return;
    const { minima, evaluations } = this.#ledger;
    const capacity = this.space.exactOnly ? 1 : RUN_LIMITS.archiveSize + (this.#plan.minima ?? 0);
    enterExactPoint(this.#ledger, this.space, outcome);
    keepOutcome(minima, this.space, withoutUnearnedGain(this.#ledger, this.space, outcome), evaluations, capacity);
    this.spend(300 + 30 * minima.points.length + 5 * this.space.dimension);
  }

  prove(claim: Claim): void {
    if (!this.noisy) enterClaim(this.#ledger, claim);
  }

  recommend({ x, value }: Pick<Candidate, "x" | "value">, constraints: Float64Array, phase: string): void {
    const { translation, space, constraintScales } = this;
    const infeasibility = infeasibilityOf(
      translation,
      space.constraints,
      constraintScales,
      { points: x, constraints },
      0,
    );
    enterRecommendation(this.#ledger, space, { x, value, infeasibility }, constraints, phase);
  }
}
