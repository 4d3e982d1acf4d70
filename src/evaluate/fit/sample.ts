// A large table is searched on some of its rows, and only the minima found there are finished on all of them.
import { Random } from "../../math/random.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { inSigmas, pickRows, type Rows } from "../../model/fit/rows.ts";
import { linearise } from "./derivatives.ts";

export const USUAL_SAMPLE_ROWS = 1000;

export interface Sample {
  readonly rows: Rows;
  /** How many of the table's rows each stands for, so that a loss over the sample estimates the table's. */
  readonly counts: Float64Array;
}

export function everyRow(rows: Rows): Sample {
  return { rows, counts: new Float64Array(rows.count).fill(1) };
}

export function medianOf(numbers: Float64Array): number {
  return numbers.toSorted()[numbers.length >> 1];
}

/** The square of each row's distance from the median, in its own sigma. */
export function prominenceOf(rows: Rows): Float64Array {
  const median = medianOf(rows.observed);
  const distances = rows.observed.map((value) => value - median);
  return inSigmas(rows, distances).map((distance) => distance * distance);
}

/**
 * Half of the sample is spread evenly, and half goes to the rows that stand out, so that a narrow peak is not missed.
 * Rows are taken at random, since every k-th would give a wave new aliases. A table always gives the same sample,
 * and one of up to twice the size is taken whole.
 */
export function sampleOf(rows: Rows, size = USUAL_SAMPLE_ROWS): Sample {
  if (rows.count <= 2 * size) return everyRow(rows);
  const random = new Random("sample");
  const prominence = prominenceOf(rows);
  const total = prominence.reduce((sum, part) => sum + part);
  const chances = prominence.map((part) => Math.min(1, (size / 2) * (1 / rows.count + (part / total || 0))));
  const taken: number[] = [];
  for (let row = 0; row < rows.count; row++) if (random.uniform() < chances[row]) taken.push(row);
  const pick = (column: Float64Array): Float64Array => pickRows(column, taken);
  return {
    rows: {
      count: taken.length,
      columns: rows.columns.map(pick),
      observed: pick(rows.observed),
      sigma: rows.sigma && pick(rows.sigma),
    },
    counts: pick(chances).map((chance) => 1 / chance),
  };
}

/** The usual sample, with the formula's own values at x as its observations. A loss on it is a distance between curves. */
export function curveAt({ formula, rows: table }: Fit, x: ArrayLike<number>): Sample {
  const { rows, counts } = sampleOf(table);
  const [observed] = linearise(formula, rows, x, []);
  return { rows: { ...rows, observed }, counts };
}
