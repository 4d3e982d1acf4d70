import type { Cache, Sweep } from "./cache.ts";
import { CONFIGURATIONS, type Configuration, DEFAULT_RUNS } from "./configurations.ts";
import { scoreOf } from "./protocol.ts";

/** One configuration in one dimension, with at least one sweep. */
export interface Series {
  configuration: Configuration;
  dimension: number;
  sweeps: Sweep[];
}

export function loadResults(cache: Cache): Series[] {
  return CONFIGURATIONS.flatMap((configuration) =>
    [...DEFAULT_RUNS.keys()]
      .map((dimension) => ({ configuration, dimension, sweeps: cache.sweeps(configuration.name, dimension) }))
      .filter(({ sweeps }) => sweeps.length > 0),
  );
}

export function dimensionsOf(results: Series[]): number[] {
  return [...new Set(results.map(({ dimension }) => dimension))].sort((a, b) => a - b);
}

export function findSeries(results: Series[], name: string, dimension: number): Series | undefined {
  return results.find((series) => series.configuration.name === name && series.dimension === dimension);
}

/** An algorithm as it comes, on the official suite. */
export function isStandard({ configuration }: Series): boolean {
  return configuration.name === configuration.algorithm;
}

export function errorsOf({ sweeps }: Series, n: number): number[] {
  return sweeps.map((sweep) => sweep[n - 1].error);
}

export function sweepScore(sweep: Sweep): number {
  return mean(sweep.map(({ error }) => scoreOf(error)));
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Of a sample; NaN for a single value. */
export function standardDeviation(values: number[]): number {
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}

/** "mean ± its standard error (count)" */
export function formatEstimate(values: number[]): string {
  const spread = values.length > 1 ? ` ± ${(standardDeviation(values) / Math.sqrt(values.length)).toFixed(3)}` : "";
  return `${mean(values).toFixed(3)}${spread} (${values.length})`;
}

export function formatError(error: number): string {
  if (Number.isNaN(error)) return "";
  if (error === 0) return "0";
  return error >= 0.01 && error < 1e4 ? String(Number(error.toPrecision(3))) : error.toExponential(2);
}
