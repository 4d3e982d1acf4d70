// What the exact solver remembers between steps, and what each step works with.
import type { MatrixForm } from "../../../model/structure/index.ts";
import type { Context } from "../../solver.ts";
import { withoutObjective } from "./certificates.ts";
import type { Scaled } from "./scaling.ts";
import { STEP_WORK, type Warm } from "./solves.ts";
import { isRounded, withTolerance } from "./tolerance.ts";
import type { Subproblem, Tree } from "./tree.ts";

export type Stage =
  | "prepare"
  | "relax"
  | "cut"
  | "explore"
  | "branch"
  | "settle"
  | "offer"
  | "quadratic"
  | "segments"
  | "ray"
  | "nearest"
  | "conflict"
  | "done";

/** A point of the scaled form on its way to the run's evaluator. */
export interface Proposal {
  x: Float64Array;
  duals: Float64Array | null;
  /** How far each constraint row is moved to make up for rounding; null until the evaluator has refused the point. */
  shifts: Float64Array | null;
  refusals: number;
  warm: Warm;
  /** The stage that follows. */
  next: Stage;
}

/** Values and bounds are those of the scaled form. */
export interface ExactState {
  stage: Stage;
  /** The run's work when this solver began. */
  began: number;
  /** The rows clash as written, and have been given the run's tolerance. */
  isWidened: boolean;
  /** The objective falls for ever along a known direction, so any feasible point proves the model unbounded. */
  hasRay: boolean;
  /** Programs and points on which HiGHS and our checks have disagreed. */
  troubles: number;
  warm: Warm;
  tree: Tree;
  part: Subproblem;
  /** The minimum of the part's relaxation, or the centre of a quadratic's segments. */
  x: Float64Array | null;
  /** HiGHS has solved the part to its end. */
  isSolved: boolean;
  /** Branch and cut has had a try at the part already. */
  isRetry: boolean;
  /** Parts from this depth on are given to HiGHS's branch and cut. */
  cutDepth: number;
  /** The search around the best point: its work, whether its last try paid, and the share of integers that it frees. */
  exploring: { work: number; hasPaid: boolean; freedom: number };
  /** The error of each square's shortest segments. */
  coarseness: number;
  proposal: Proposal | null;
  /** Constraints that cannot all be met, how many of them are known to be needed for that, and the work to stop at. */
  clash: { groups: number[]; needed: number; isLinear: boolean; until: number } | null;
}

export interface Step {
  readonly state: ExactState;
  readonly context: Context;
  readonly scaled: Scaled;
}

/** Two values that agree to this share, or to this much of the scaled objective, are one value. */
const SAME_VALUE = { share: 1e-9, least: 1e-11 };

/** The form with every constraint row given the run's tolerance. */
export function widened({ scaled, context }: Step): MatrixForm {
  return withTolerance(scaled, (row) => row < context.space.constraints.length && !isRounded(scaled, row));
}

/** The form that is being solved. */
export function formOf(step: Step): MatrixForm {
  const form = step.state.isWidened ? widened(step) : step.scaled.form;
  return step.state.hasRay ? withoutObjective(form) : form;
}

export function hasIntegers({ integer, lower, upper }: MatrixForm): boolean {
  return integer.some((isInteger, j) => isInteger && lower[j] < upper[j]);
}

/** The best feasible value; Infinity while there is none. */
export function bestValue({ context: { best }, scaled }: Step): number {
  return best?.infeasibility === 0 ? best.value * scaled.costFactor : Infinity;
}

/** A bound at or above this proves the best point. */
export function sufficientBound({ context, scaled }: Step): number {
  return Math.min(context.sufficientBound * scaled.costFactor, exactBound({ context, scaled }));
}

/** A bound at or above this differs from the best value by rounding alone. */
function exactBound({ context: { best }, scaled }: Pick<Step, "context" | "scaled">): number {
  if (best?.infeasibility !== 0) return Infinity;
  const value = best.value * scaled.costFactor;
  return (
    value -
    SAME_VALUE.share * Math.abs(value - scaled.form.offset) -
    SAME_VALUE.least -
    Number.EPSILON * Math.abs(value)
  );
}

/** Only points below this are looked for. A model is solved exactly while that is quick, and then to the caller's gap. */
export function cutoffOf(step: Step): number {
  const exact = exactBound(step);
  // Half of that gap, so that the reported one is not the tolerance itself, rounded either way.
  return step.context.work - step.state.began < 2 * STEP_WORK ? exact : (exact + sufficientBound(step)) / 2;
}

export function proveBound(step: Step, bound: number): void {
  if (step.state.hasRay || !Number.isFinite(bound)) return;
  const shown = bound >= exactBound(step) ? bestValue(step) : bound;
  step.context.prove({ kind: "bound", bound: shown / step.scaled.costFactor });
}

/** Sends a point to the evaluator. With duals it goes as it is; without, its continuous columns are solved for first. */
export function propose(state: ExactState, x: Float64Array, duals: Float64Array | null, next: Stage): void {
  state.proposal = { x, duals, shifts: null, refusals: 0, warm: { basis: duals && state.warm.basis }, next };
  state.stage = duals ? "offer" : "settle";
}
