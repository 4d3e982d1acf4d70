// A solver never calls the objective. It asks for a batch and is told the answers, and all that it remembers is in
// its state: plain objects, arrays, numbers, strings and typed arrays. A run can so be saved between any two calls.

import type { ConstraintShape, EvaluationCost, LeastSquaresShape } from "../evaluate/evaluator.ts";
import type { Random } from "../math/random.ts";
import type { Batch } from "./batch.ts";
import type { Candidate } from "./candidate.ts";
import type { OptionSpecs, OptionValues } from "./options.ts";

/** A problem as solvers see it: minimised, in the caller's own units, with fixed variables taken out. */
export interface Space {
  /** At least 1. */
  readonly dimension: number;
  /** An integer's box reaches 0.5 past its bounds, so that rounding gives each value an equal share. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly width: Float64Array;
  readonly integer: Uint8Array;
  readonly constraints: readonly ConstraintShape[];
  /** Derivatives cost no evaluations. Otherwise they are differences, and there are no constraints. */
  readonly exactDerivatives: boolean;
  readonly leastSquares: LeastSquaresShape | null;
  /** The caller evaluates, so each batch is a round trip and its points may be evaluated in parallel. */
  readonly external: boolean;
  readonly cost: EvaluationCost;
}

export interface Context {
  readonly space: Space;
  readonly random: Random;
  /** The best well-separated points that any phase has found, best first. Members change in place: copy to keep one. */
  readonly archive: readonly Candidate[];
  /** The typical size of each constraint's c(x) over the box. */
  readonly constraintScales: Float64Array;
  /** How far each constraint may be broken by a point whose infeasibility is 0. */
  readonly constraintTolerances: Float64Array;
  /** The evaluations this solver may use. The run can end at any point, and ends there at the latest. */
  readonly budget: number;
  /** The evaluations made since this solver's budget began. */
  readonly evaluations: number;
  /** The share of its allowance of work that this solver has used. */
  readonly workShare: number;
  /** The clock, from 0 to `budget`: evaluations made, or more while work is being used up faster than they are. */
  readonly spent: number;
  /** Reports the solver's own algebra, in work units (about a nanosecond each). */
  spend(work: number): void;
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
