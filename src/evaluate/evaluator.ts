/** A constraint row c(x) <= 0, or c(x) == 0. */
export interface ConstraintShape {
  readonly equality: boolean;
  /** 1 where c is left - right, and -1 where it is right - left, as for `left >= right`. */
  readonly sign: 1 | -1;
  /** c is affine in the variables. */
  readonly linear: boolean;
  /** By size, the least constant term, or constant factor of a term, that is not 0: 1e-14 for `h*oh == 1e-14`. */
  readonly smallestFactor: number;
}

/** What is minimised (the objective, or its negative for `maximize`) is a positively weighted sum of squared residuals, perhaps plus a constant. */
export interface LeastSquaresShape {
  /** 1 for each variable of a set in which all residuals are jointly affine, such as a fit's amplitudes. */
  readonly linearVariables: Uint8Array;
}

/** Work units for one point. A unit is about a nanosecond on the machine of docs/speed.md. */
export interface EvaluationCost {
  /** The objective and every constraint. */
  readonly value: number;
  /** The gradient and the constraints' Jacobian. */
  readonly gradient: number;
  /** What the Gauss-Newton matrix adds to that. */
  readonly gaussNewton: number;
}

/** Matrices are row-major, with one column for each of the D variables. */
export interface Derivatives {
  readonly gradient: Float64Array;
  /** One row for each constraint. */
  readonly jacobian: Float64Array;
  /** 2·JᵀWJ over the residuals, D×D and filled on both sides of the diagonal; null where it is not wanted. */
  readonly gaussNewton: Float64Array | null;
}

/** Computes a problem's functions. A point's results never depend on its batch, or on earlier calls. */
export interface Evaluator {
  readonly constraints: readonly ConstraintShape[];
  readonly leastSquares: LeastSquaresShape | null;
  readonly cost: EvaluationCost;
  /** Reads `count` rows of D from `points`; writes a value and a row of c(x) for each. The arrays may be longer. */
  evaluate(points: Float64Array, count: number, values: Float64Array, constraints: Float64Array): void;
  /** Overwrites `into` with the exact derivatives at the first D numbers of `point`. Absent for a black box. */
  differentiate?(point: Float64Array, into: Derivatives): void;
  /**
   * Writes the size of each constraint row's own terms at a point: the sum of the absolute values of the terms on both
   * sides, through sums and constant factors. It costs about one evaluation.
   */
  termSizes?(point: Float64Array, into: Float64Array): void;
}
