// Tells from a search's scores when it has no more to give. No test depends on the objective's units or offset,
// except through the precision that they leave.
import { isBetter, NO_SCORE, type Score } from "../../candidate.ts";
import type { Standing } from "../../minimum.ts";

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

/** Scores are compared over 10 + 30·D/λ generations, as in Hansen's tutorial. */
const LEAST_WINDOW = 10;
const WINDOW_POINTS_PER_VARIABLE = 30;
/** A search has stagnated after this many generations without a gain, and the same 30·D/λ. */
const LEAST_PATIENCE = 40;
/** Scores that differ by this share of their size differ by rounding alone. */
const ROUNDING = 1e-14;
/** A search is given up when its scores vary by less than this share of their distance from the record. */
const HOPELESS = 0.05;
/** With a larger deviation, equal scores mean a plateau rather than a minimum. */
const SETTLED_DEVIATION = 1e-3;

export function createProgress(dimension: number, population: number): Progress {
  const window = Math.ceil((WINDOW_POINTS_PER_VARIABLE * dimension) / population);
  return {
    recent: Array.from({ length: LEAST_WINDOW + window }, () => ({ ...NO_SCORE })),
    generation: 0,
    best: { ...NO_SCORE },
    bestMedian: { ...NO_SCORE },
    improvedAt: 0,
    patience: LEAST_PATIENCE + window,
  };
}

/**
 * Enters a generation, and says how the search has ended, or null if it goes on. `record` is the best score known to
 * anyone, and `deviation` the largest that is left, in widths of the region.
 */
export function judgeGeneration(
  progress: Progress,
  best: Score,
  median: Score,
  record: Score,
  deviation: number,
): Standing | null {
  if (!(deviation > 0)) return deviation === 0 ? "settled" : "passing";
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
  if (generation - progress.improvedAt > progress.patience) return "passing";
  if (generation < recent.length) return null;

  let lowest = best;
  let highest = best;
  for (const score of recent) {
    if (isBetter(score, lowest)) lowest = score;
    else if (isBetter(highest, score)) highest = score;
  }
  const measure = lowest.infeasibility === highest.infeasibility ? "value" : "infeasibility";
  const range = highest[measure] - lowest[measure];
  if (!(range > ROUNDING * Math.abs(lowest[measure]))) return deviation < SETTLED_DEVIATION ? "settled" : "passing";
  const behind = measure === "value" && lowest.infeasibility > 0 ? 0 : lowest[measure] - record[measure];
  return range <= HOPELESS * behind ? "passing" : null;
}
