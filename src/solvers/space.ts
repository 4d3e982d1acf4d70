// A problem as solvers see it: minimised, with fixed variables taken out, and log-scaled ones replaced by their logarithms.
import type { ConstraintShape, EvaluationCost, LeastSquaresShape } from "../evaluate/evaluator.ts";

/** A finite box in which one search works. Its widths are the scale of that search's steps. */
export interface Region {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly width: Float64Array;
}

/** A variable that only names part of the objective, through one row. The run fills it in at every point. */
export interface Output {
  readonly variable: number;
  readonly row: number;
  /** The row's λ, which is the same everywhere. */
  readonly multiplier: number;
}

export interface Space {
  /** At least 1. */
  readonly dimension: number;
  /**
   * The bounds, with a very distant one in place of any that is missing. An integer's reach 0.5 further, so that
   * rounding gives each value an equal share.
   */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The bounds, with those of a loose variable narrowed to what the constraints imply. Regions keep within these. */
  readonly implied: Region;
  /** Those as a region. A side that has no bound lies a few units from the anchor. */
  readonly box: Region;
  /** 1 where the bounds say nothing of a variable's scale: one is missing, or they span many orders of magnitude. */
  readonly loose: Uint8Array;
  /** What a loose variable's magnitude is measured from: the caller's guess, or else the allowed value nearest to 0. */
  readonly anchor: Float64Array;
  /** The magnitude to expect of a loose variable before anything has been seen. */
  readonly unit: Float64Array;
  readonly integer: Uint8Array;
  readonly constraints: readonly ConstraintShape[];
  readonly outputs: readonly Output[];
  /** Derivatives cost no evaluations. Otherwise they are differences. */
  readonly exactDerivatives: boolean;
  /** The formula's slope or value jumps somewhere. */
  readonly kinked: boolean;
  /** A constant term of the minimised objective, which says nothing of its scale. */
  readonly offset: number;
  readonly leastSquares: LeastSquaresShape | null;
  /** The caller evaluates, so each batch is a round trip and its points may be evaluated in parallel. */
  readonly external: boolean;
  /** The model is too large for derivatives and for anything dense, and only the exact solver runs. */
  readonly exactOnly: boolean;
  /** The formula is too large for dense matrices, so a solver may not ask for its Jacobian. */
  readonly sparseOnly: boolean;
  /** A fit's starts take their magnitudes from its data, so none is far out for being far from `anchor`. */
  readonly scaledByData: boolean;
  readonly cost: EvaluationCost;
}

export function regionBetween(lower: Float64Array, upper: Float64Array): Region {
  return { lower, upper, width: upper.map((end, i) => end - lower[i]) };
}

/** What counts as a large change of variable i near the value x. */
export function sizeAt({ loose, unit, box }: Space, i: number, x: number): number {
  return loose[i] ? Math.max(Math.abs(x), unit[i]) : box.width[i];
}

export function sizesAt(space: Space, x: Float64Array): Float64Array {
  return x.map((value, i) => sizeAt(space, i, value));
}

/** Whether `a` and the point that begins at `row` of `b` are within `share` of each variable's size. */
export function areNear(space: Space, share: number, a: Float64Array, b: Float64Array, row = 0): boolean {
  for (let i = 0; i < space.dimension; i++) {
    if (Math.abs(a[i] - b[row + i]) > share * sizeAt(space, i, a[i])) return false;
  }
  return true;
}
