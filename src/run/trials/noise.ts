// Whether the caller's function gives one point different values. Unless the caller has said so, the best point is tried
// again now and then, and always before a run claims to have proven it or to have converged on it.
import type { Candidate } from "../../solvers/candidate.ts";

export interface Noise {
  /** Two values that the best point gave, once they have differed; minimised. */
  evidence: [number, number] | null;
  /** The run's evaluations at the last repeat, the best value then, and how often that value has been repeated. */
  checkedAt: number;
  checkedValue: number;
  repeats: number;
  /** The best point is a recommendation, and its value an estimate. No single draw replaces it. */
  isEstimated: boolean;
}

/** What the checks read of a run's ledger. */
interface Ledger {
  noise: Noise;
  best: (Candidate & { constraints: Float64Array }) | null;
  scales: Float64Array | null;
  evaluations: number;
  maxEvaluations: number;
  lowest: number;
  highest: number;
}

/** The first repeat comes after this many trials, and each later one after this many times as many as the last. */
const FIRST_CHECK = 8;
const CHECK_SPACING = 30;
/** A smaller budget has no trial to spare. */
const LEAST_CHECKED_BUDGET = 20;
/** A count or a score may well give the same value twice by chance. */
const REPEATS_FOR_CLAIM = 2;
/** Differences within these shares of the number, or of its typical size, are rounding, as of a sum taken in parallel. */
const ROUNDING = { ofNumber: 1e-9, ofScale: 1e-14 };

export function createNoise(): Noise {
  return { evidence: null, checkedAt: 0, checkedValue: Number.NaN, repeats: 0, isEstimated: false };
}

export function isRepeatDue({ noise, best, evaluations, maxEvaluations }: Ledger): boolean {
  const dueAt = Math.max(FIRST_CHECK, CHECK_SPACING * noise.checkedAt);
  return best !== null && maxEvaluations >= LEAST_CHECKED_BUDGET && evaluations >= dueAt;
}

export function isBestConfirmed({ noise, best }: Ledger): boolean {
  return best === null || (noise.checkedValue === best.value && noise.repeats >= REPEATS_FOR_CLAIM);
}

function differ(a: number, b: number, scale: number): boolean {
  return Math.abs(a - b) > ROUNDING.ofNumber * Math.abs(a) + ROUNDING.ofScale * scale;
}

/** Takes what a repeat of the best point gave, minimised. A failure is no evidence: machines fail now and then. */
export function hearRepeat(ledger: Ledger, value: number, constraints: Float64Array): void {
  const { noise, best, scales, lowest, highest } = ledger;
  if (!best) return;
  noise.repeats = noise.checkedValue === best.value ? noise.repeats + 1 : 1;
  noise.checkedAt = ledger.evaluations;
  noise.checkedValue = best.value;
  if (!Number.isFinite(value)) return;
  const constraintsDiffer = best.constraints.some((c, j) => differ(c, constraints[j], scales?.[j] ?? 1));
  // One wild value must not hide the noise of all others.
  const scale = Math.min(1, highest - lowest);
  if (constraintsDiffer || differ(best.value, value, scale)) noise.evidence = [best.value, value];
}
