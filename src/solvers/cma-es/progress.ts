// Tells from a descent's scores when it has no more to give. No test depends on the objective's units or offset,
// except through the precision that they leave.
import { isBetter, NO_SCORE, type Score } from "../candidate.ts";

export interface Progress {
  /** The best score of each recent generation, in a ring. */
  recent: Score[];
  generation: number;
  best: Score;
  bestMedian: Score;
  /** The last generation that improved `best` or `bestMedian`. */
  improvedAt: number;
  patience: number;
}

/** Scores that differ by this share of their size differ by rounding alone. */
const ROUNDING = 1e-14;
/** A descent is given up when its scores vary by less than this share of their distance from the record. */
const HOPELESS = 0.02;

export function createProgress(dimension: number, population: number): Progress {
  const window = Math.ceil((30 * dimension) / population);
  return {
    recent: Array.from({ length: 10 + window }, () => ({ ...NO_SCORE })),
    generation: 0,
    best: { ...NO_SCORE },
    bestMedian: { ...NO_SCORE },
    improvedAt: 0,
    patience: 40 + window,
  };
}

/** Enters a generation, and says whether the descent should end. `record` is the best score known to anyone. */
export function hasEnded(progress: Progress, best: Score, median: Score, record: Score): boolean {
  const { recent } = progress;
  const generation = progress.generation++;
  recent[generation % recent.length] = best;
  if (isBetter(best, progress.best)) {
    progress.best = best;
    progress.improvedAt = generation;
  }
  if (isBetter(median, progress.bestMedian)) {
    progress.bestMedian = median;
    progress.improvedAt = generation;
  }
  if (generation - progress.improvedAt > progress.patience) return true;
  if (generation < recent.length) return false;

  let lowest = best;
  let highest = best;
  for (const score of recent) {
    if (isBetter(score, lowest)) lowest = score;
    else if (isBetter(highest, score)) highest = score;
  }
  const measure = lowest.infeasibility === highest.infeasibility ? "value" : "infeasibility";
  if (lowest[measure] === highest[measure]) return true;
  const behind = measure === "value" && lowest.infeasibility > 0 ? 0 : lowest[measure] - record[measure];
  return highest[measure] - lowest[measure] <= Math.max(ROUNDING * Math.abs(lowest[measure]), HOPELESS * behind);
}
