// What a caller may ask of a descent.

export interface LocalSettings {
  /** What counts as a large change of each variable. Steps are measured in these scales. */
  scale: Float64Array;
  /** The search ends when the clock reads this, at the latest. */
  until?: number;
  /** "full" goes on to the last digit, and starts afresh while that still gains; "rough" stops when it first stalls. */
  precision?: "rough" | "full";
  /** The search is given up once `patience` steps like its latest would not bring it down to `toBeat`. */
  toBeat?: number;
  patience?: number;
  /** The length of the first step, in scales. */
  firstStep?: number;
  /** Measure the first step in each variable's own size instead. */
  ownSizeFirst?: boolean;
  maxIterations?: number;
  /** Algorithm 2 as printed: minimise t·F + φ, then t ← mu·t, while D/t > epsilon. */
  barrier?: { t0: number; mu: number; epsilon: number };
  /** 1 for each variable that may move; by default the continuous ones. Moving an integer relaxes it. */
  moving?: Uint8Array;
  /** Integers that keep their values before others do, where not all can. */
  firstFixed?: readonly number[];
  /** Bounds within the space's own, which the constraints are known to imply. */
  bounds?: { lower: Float64Array; upper: Float64Array };
  /** Minimise the largest violation instead of the objective. */
  leastViolation?: boolean;
}
