// The success history of SHADE: H pairs (M_F, M_CR), each the mean of one generation's successful settings.
import { tan } from "../../../math/elementary.ts";
import type { Random } from "../../../math/random.ts";

export interface History {
  /** M_F */
  scales: Float64Array;
  /** M_CR; `TERMINAL` fixes CR at 0. */
  crossovers: Float64Array;
  next: number;
  /** Over this generation's successes: Σ w·F, Σ w·F², Σ w·CR and Σ w·CR². */
  sums: Float64Array;
}

/** ⊥ */
const TERMINAL = -1;
const SPREAD = 0.1;
/** F and CR before any success is known. */
const FIRST_MEAN = 0.5;

export function createHistory(size: number): History {
  const scales = new Float64Array(size).fill(FIRST_MEAN);
  return { scales, crossovers: scales.slice(), next: 0, sums: new Float64Array(4) };
}

/** F = randc(M_F, 0.1), drawn again until it is positive, and cut to 1. */
export function drawScale({ scales }: History, slot: number, random: Random): number {
  for (;;) {
    const scale = scales[slot] + SPREAD * tan(Math.PI * (random.uniform() - 0.5));
    if (scale > 0) return Math.min(1, scale);
  }
}

/** CR = randn(M_CR, 0.1), cut to [0, 1]. */
export function drawCrossover({ crossovers }: History, slot: number, random: Random): number {
  return crossovers[slot] === TERMINAL ? 0 : Math.max(0, Math.min(1, crossovers[slot] + SPREAD * random.normal()));
}

/** The weight w is the improvement, in any unit that the generation shares. */
export function recordSuccess({ sums }: History, scale: number, crossover: number, weight: number): void {
  sums[0] += weight * scale;
  sums[1] += weight * scale * scale;
  sums[2] += weight * crossover;
  sums[3] += weight * crossover * crossover;
}

/** Overwrites the oldest pair with the weighted Lehmer means, Σ w·S² / Σ w·S, if anything succeeded. */
export function closeGeneration(history: History): void {
  const { scales, crossovers, next, sums } = history;
  if (sums[0] > 0) {
    scales[next] = sums[1] / sums[0];
    crossovers[next] = sums[2] === 0 ? TERMINAL : sums[3] / sums[2];
    history.next = (next + 1) % scales.length;
  }
  sums.fill(0);
}
