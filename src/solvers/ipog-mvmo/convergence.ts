// When a search in principal axes has no more to give.
import { isBetter, type Score } from "../candidate.ts";

export interface Convergence {
  generations: number;
  /** The best median of any generation, and the generations since. */
  median: Score;
  idle: number;
  /** The range from the first value to the median, and the reach when each last halved, and the generations since either did. */
  range: number;
  reach: number;
  crawl: number;
}

export interface Generation {
  first: Score;
  median: Score;
  population: number;
  /** The largest deviation, in widths of the box. */
  reach: number;
}

/** With a longer reach, a small range may only mean a plateau of ripples that has yet to be resolved. */
const SETTLED_REACH = 1e-4;
/** A settled search is hopeless if it is this many ranges above the record. */
const HOPELESS_RANGES = 30;

export function createConvergence(reach: number): Convergence {
  const unknown = Number.POSITIVE_INFINITY;
  const median = { value: unknown, infeasibility: unknown };
  return { generations: 0, median, idle: 0, range: unknown, reach, crawl: 0 };
}

/** Takes note of a generation. Returns whether the search has settled, stalled, or is bound for a value above `record`. */
export function hasEnded(
  state: Convergence,
  generation: Generation,
  dimension: number,
  record: Score | undefined,
): boolean {
  const { first, median, population, reach } = generation;
  const range = median.infeasibility > 0 ? median.infeasibility - first.infeasibility : median.value - first.value;
  state.generations++;
  state.idle++;
  state.crawl++;
  if (isBetter(median, state.median)) Object.assign(state, { median, idle: 0 });
  if (range < state.range / 2) Object.assign(state, { range, crawl: 0 });
  if (reach < state.reach / 2) Object.assign(state, { reach, crawl: 0 });

  const feasible = median.infeasibility === 0;
  const flat = feasible && range <= 4 * Number.EPSILON * Math.abs(first.value) && state.idle > 2;
  const hopeless =
    feasible && reach < SETTLED_REACH && record !== undefined && first.value - HOPELESS_RANGES * range > record.value;
  const stalled = state.idle > 30 + (50 * dimension) / population + 0.2 * state.generations;
  const crawling = state.crawl > 60 + (30 * dimension) / Math.sqrt(population);
  return flat || hopeless || stalled || crawling || !(reach > 1e-16);
}
