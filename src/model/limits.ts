export const PROBLEM_LIMITS = {
  /** Solvers hold D×D matrices, and one factorisation has to fit in a job's slice. */
  dimension: 256,
  constraints: 512,
  /** Keeps the square of a box's width finite. */
  bound: 1e150,
  /** Keeps n ± 0.5 exact. */
  integerBound: 1e15,
} as const;
