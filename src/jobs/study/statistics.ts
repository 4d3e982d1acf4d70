export type Statistics = Record<"best" | "worst" | "mean" | "median" | "std", number | null>;

/** `sign` is -1 where larger is better. The figures do not depend on the order of the sample, and never overflow. */
export function summarize(sample: readonly number[], sign: 1 | -1): Statistics {
  const count = sample.length;
  if (count === 0) return { best: null, worst: null, mean: null, median: null, std: null };
  const sorted = sample.toSorted((a, b) => sign * (a - b));
  const [best, worst] = [sorted[0], sorted[count - 1]];
  const [below, above] = [sorted[(count - 1) >> 1], sorted[count >> 1]];
  const median = below === above ? below : below / 2 + above / 2;
  // Dividing by a power of two is exact. Deviations from the median keep equal values' mean exact and their spread 0.
  const scale = 2 ** Math.min(1023, Math.floor(Math.log2(Math.max(Math.abs(best), Math.abs(worst)) || 1)));
  const deviations = sorted.map((value) => value / scale - median / scale);
  const shift = deviations.reduce((total, deviation) => total + deviation, 0) / count;
  const squares = deviations.reduce((total, deviation) => total + (deviation - shift) * (deviation - shift), 0);
  const std = Math.min(Math.sqrt(squares / Math.max(1, count - 1)) * scale, Number.MAX_VALUE);
  return { best, worst, mean: (median / scale + shift) * scale, median, std };
}
