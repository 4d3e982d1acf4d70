/** The most numbers in a point, and the most constraint rows. */
export type SizeLimits = Readonly<Record<"dimension" | "constraints", number>>;

/** For a linear, mixed-integer linear or convex quadratic model. At all three, the simplex method takes about 90 MB. */
export const EXACT_LIMITS = { dimension: 25_000, constraints: 22_000, nonzeros: 220_000 } as const;

/** For any other formula, whose descents then keep only the nonzeros of their matrices. */
export const SPARSE_LIMITS = { dimension: 2000, constraints: 4000 } as const;

export const FIT_LIMITS = {
  /** The numbers in the columns that are used: about what a request's body holds at full precision. */
  values: 400_000,
  /** Rows times parameters. The search and the report each hold a Jacobian, of 8 bytes an entry. */
  jacobian: 3_000_000,
  /** Each is an object in the answer. */
  predictions: 100_000,
} as const;

/** For every other problem, and for the searches that keep dense matrices. */
export const PROBLEM_LIMITS = {
  /** Solvers hold D×D matrices, and one factorisation has to fit in a job's slice. */
  dimension: 256,
  constraints: 512,
  /** An external problem's. A descent holds a dense row for each. */
  measuredConstraints: 512,
  /** Keeps the square of a box's width finite. */
  bound: 1e150,
  /** Keeps n ± 0.5 exact. */
  integerBound: 1e15,
} as const;
