/** Both numbers are Infinity where the objective or a constraint is not finite, so neither is ever NaN. */
export interface Score {
  value: number;
  /** 0 for a feasible point; otherwise the sum of the violations, each in its constraint's own scale. */
  infeasibility: number;
}

/** The score of a point that has failed, or is still to be evaluated. */
export const NO_SCORE: Readonly<Score> = { value: Number.POSITIVE_INFINITY, infeasibility: Number.POSITIVE_INFINITY };

/** A search that ends below this was stopped by the range of doubles, and not by a minimum. */
export const NEAR_OVERFLOW = -1e290;

export interface Candidate extends Score {
  x: Float64Array;
}

/** The one ranking of points: the less infeasible first, then the lower value. */
export function beats(value: number, infeasibility: number, otherValue: number, otherInfeasibility: number): boolean {
  return infeasibility === otherInfeasibility ? value < otherValue : infeasibility < otherInfeasibility;
}

export function isBetter(a: Score, b: Score): boolean {
  return beats(a.value, a.infeasibility, b.value, b.infeasibility);
}

/** For sorting, best first. */
export function compareScores(a: Score, b: Score): number {
  return isBetter(a, b) ? -1 : Number(isBetter(b, a));
}

export function copyCandidate({ x, value, infeasibility }: Candidate): Candidate {
  return { x: x.slice(), value, infeasibility };
}

export function unevaluated(x: Float64Array): Candidate {
  return { x, ...NO_SCORE };
}
