// When a search in principal axes has no more to give.
import { isBetter, type Score } from "../candidate.ts";

export interface Convergence {
  generations: number;
  /** The best median of any generation, and the generations since. */
  median: Score;
  idle: number;
  /** The range of values and the reach when each last halved, and the generations since either did. */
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

const SETTLED = 1e-4;
const HOPE = 30;
const PATIENCE = 30;
const PATIENCE_D = 50;
const LIFE = 60;
const LIFE_D = 30;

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
  const hopeless = feasible && reach < SETTLED && record !== undefined && first.value - HOPE * range > record.value;
  const stalled = state.idle > PATIENCE + (PATIENCE_D * dimension) / population + 0.2 * state.generations;
  const crawling = state.crawl > LIFE + (LIFE_D * dimension) / Math.sqrt(population);
  return flat || hopeless || stalled || crawling || !(reach > 1e-16);
}
