// What some generations of a noisy search show when they are taken together. Only ranks are used, so no scale matters.
import { compareScores, type Score } from "../candidate.ts";

export interface Draw extends Score {
  /** ‖z‖²: how far from the distribution's mean it was drawn. */
  radius: number;
}

/** Each item's rank from 0, where equals share the mean of theirs. */
function ranksOf<Item>(items: readonly Item[], compare: (a: Item, b: Item) => number): Float64Array {
  const order = [...items.keys()].sort((a, b) => compare(items[a], items[b]));
  const ranks = new Float64Array(items.length);
  for (let from = 0, to = 1; from < order.length; from = to++) {
    while (to < order.length && compare(items[order[from]], items[order[to]]) === 0) to++;
    for (let k = from; k < to; k++) ranks[order[k]] = (from + to - 1) / 2;
  }
  return ranks;
}

/** How far the later draws beat the earlier, in standard errors of the Mann-Whitney statistic. */
export function gainOf(earlier: readonly Score[], later: readonly Score[]): number {
  const [m, n] = [earlier.length, later.length];
  const rankSum = ranksOf([...earlier, ...later], compareScores)
    .subarray(0, m)
    .reduce((sum, rank) => sum + rank);
  return (rankSum - (m * (m + n - 1)) / 2) / Math.sqrt((m * n * (m + n + 1)) / 12);
}

/** Spearman's correlation of score with radius: near 1 where the walls of a basin stand out, and 0 where noise hides them. */
export function contrastOf(draws: readonly Draw[]): number {
  const n = draws.length;
  const middle = (n - 1) / 2;
  const byRadius = ranksOf(draws, (a, b) => a.radius - b.radius);
  const covariance = ranksOf(draws, compareScores).reduce(
    (sum, rank, k) => sum + (rank - middle) * (byRadius[k] - middle),
    0,
  );
  return (12 * covariance) / (n * (n * n - 1));
}
