// A solver never calls the objective. It asks for a batch and is told the answers, and all that it remembers is in
// its state: plain objects, arrays, numbers, strings and typed arrays. A run can so be saved between any two calls.
import type { Problem } from "../evaluate/problem.ts";
import type { SparseDerivatives } from "../evaluate/sparse/derivatives.ts";
import type { Random } from "../math/random.ts";
import type { Batch } from "./batch.ts";
import type { Candidate } from "./candidate.ts";
import type { Minimum, Outcome } from "./minimum.ts";
import type { OptionSpecs, OptionValues } from "./options.ts";
import type { Space } from "./space.ts";

/** What a part has proven. It must hold for every point that passes the run's test of feasibility. */
export type Claim =
  /** No feasible point has a lower minimised value. */
  | { kind: "bound"; bound: number }
  /** No point is feasible, because these constraint rows clash. */
  | { kind: "infeasible"; conflict: number[] }
  | { kind: "unbounded" };

/** The way between the solvers' space and the problem's own variables, for parts that read its model. */
export interface Translation {
  readonly problem: Problem;
  toSpace(x: ArrayLike<number>): Float64Array;
  /** Row k of `points`. */
  toProblem(points: Float64Array, k?: number): number[];
  /** By the space's variables, at points of the problem's. Null for a black box, or a formula with too many nonzeros. */
  sparseDerivatives(): SparseDerivatives | null;
}

/** What a solver may know of its run, and tell it. */
export interface Context {
  readonly space: Space;
  readonly translation: Translation;
  readonly random: Random;
  /** The best point that any part has evaluated. It is replaced, never changed. */
  readonly best: Candidate | null;
  /** Where searches have ended, one for each basin, best first. */
  readonly minima: readonly Minimum[];
  /** The best well-separated points that were evaluated, best first. */
  readonly archive: readonly Candidate[];
  /** One point gives different values. No draw is then a minimum or a proof, and parts `recommend` the best point. */
  readonly noisy: boolean;
  /** The best point has been recommended, and is no mere lucky draw. */
  readonly hasRecommendation: boolean;
  /** A request for a multiple of this many points leaves none of the caller's machines idle. */
  readonly batchSize: number;
  /** The caller wants other minima too, so a search that cannot beat the best point is still worth finishing. */
  readonly wantsMinima: boolean;
  /** The typical size of each constraint's c(x). */
  readonly constraintScales: Float64Array;
  /** The evaluations this solver may use. The run can end at any point, and ends there at the latest. */
  readonly budget: number;
  /** The evaluations made since this solver's budget began. */
  readonly evaluations: number;
  /** The work done since then, and the work that is allowed in all. */
  readonly work: number;
  readonly allowance: number;
  /** The clock, from 0 to `budget`: evaluations made, or more while work is being used up faster than they are. */
  readonly spent: number;
  /** The caller set no budget, and so wants an answer as soon as more effort is unlikely to change it. */
  readonly stopsWhenConverged: boolean;
  /** Independent restarts have kept arriving at the best value. */
  readonly hasConverged: boolean;
  /** What is still worth doing: everything, only to prove the best point, or only to finish it. */
  readonly need: "search" | "proof" | "finish";
  /** No feasible point is below this; -Infinity until that has been proven of some value. */
  readonly bound: number;
  /** A bound at or above this proves the best point; Infinity while none is feasible. */
  readonly sufficientBound: number;
  /** Reports the solver's own algebra, in work units (about a nanosecond each). */
  spend(work: number): void;
  /** Enters where a search has ended into the store of minima. */
  keep(outcome: Outcome): void;
  prove(claim: Claim): void;
  /** Under noise, makes a point that has been tried the best one. Its value and c(x) are estimates of their means. */
  recommend(point: Pick<Candidate, "x" | "value">, constraints: Float64Array, phase: string): void;
}

/** One method, or one part of one. */
export interface Solver<State> {
  /** Makes one request of `batch` and returns true, or returns false when nothing is left to try. */
  ask(state: State, context: Context, batch: Batch): boolean;
  /** Takes the answers to the last request. */
  tell(state: State, context: Context, batch: Batch): void;
}

export interface Algorithm<State = unknown, Specs extends OptionSpecs = OptionSpecs> extends Solver<State> {
  readonly summary: string;
  readonly options: Specs;
  /** The phase that is charged for evaluating the starting points. */
  readonly firstPhase: string;
  /**
   * The work to allow for each evaluation beside its own cost: algebra and derivatives, averaged over a run. It sets
   * the largest budget of one request. A run that needs more ends early, so it should err upwards.
   */
  overhead(space: Space, options: OptionValues<Specs>): number;
  /** `starts` are evaluated already, best first: the caller's points, or the archive of a run that is extended. */
  create(context: Context, options: OptionValues<Specs>, starts: readonly Candidate[]): State;
}
