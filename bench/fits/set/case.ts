// What a case of the set is, and the parts from which cases are written.
import type { FitSpec } from "../../../src/model/spec.ts";

/** Makes a column from a source of uniform random numbers. */
type Spacing = (uniform: () => number) => number[];

export interface Case extends Pick<FitSpec, "model" | "variables" | "constraints" | "loss" | "lossScale"> {
  name: string;
  /** The output is always `y`. */
  inputs: Record<string, Spacing>;
  /** As a person would write them: positive widths, the lowest alias, like terms in rising order. */
  truth: Record<string, number>;
  /** The noise, as a share of the curve's range or, where it is `relative`, of each value, which is then given as sigma. */
  noise: number;
  relative?: true;
  /** The share of the rows that are far off. */
  outliers?: number;
  /** Gives y from the left side, where that is a formula. */
  inverse?: (left: number) => number;
}

export const even =
  (from: number, to: number, length: number): Spacing =>
  () =>
    Array.from({ length }, (_, k) => from + ((to - from) * k) / (length - 1));
export const ratios =
  (from: number, to: number, length: number): Spacing =>
  (uniform) =>
    even(Math.log(from), Math.log(to), length)(uniform).map(Math.exp);
export const scattered =
  (from: number, to: number, length: number): Spacing =>
  (uniform) =>
    Array.from({ length }, () => from + (to - from) * uniform());
export const listed =
  (...values: number[]): Spacing =>
  () =>
    values;
/** A few nights of each year's season, at about the same hour. */
export const nights =
  (years: number, perYear: number): Spacing =>
  (uniform) =>
    Array.from(
      { length: years * perYear },
      (_, k) => 365 * (k % years) + Math.floor(120 * uniform()) + 0.14 * uniform(),
    );
export const rounded =
  (spacing: Spacing, decimals: number): Spacing =>
  (uniform) =>
    spacing(uniform).map((value) => Number(value.toFixed(decimals)));
/** With `cycled`, this lays two columns out as a grid. */
export const repeated =
  (spacing: Spacing, times: number): Spacing =>
  (uniform) =>
    spacing(uniform).flatMap((value) => new Array<number>(times).fill(value));
export const cycled =
  (spacing: Spacing, times: number): Spacing =>
  (uniform) =>
    new Array<number[]>(times).fill(spacing(uniform)).flat();
export const thrice = (spacing: Spacing): Spacing => repeated(spacing, 3);

export const UNIX = 1.7e9;
export const DAY = 86_400;

export function fit(
  name: string,
  model: string,
  inputs: Case["inputs"],
  truth: Case["truth"],
  noise = 0.01,
  more: Partial<Case> = {},
): Case {
  return { name, model, inputs, truth, noise, ...more };
}

export const peaks = (count: number, shape: (k: number) => string): string =>
  Array.from({ length: count }, (_, k) => shape(k + 1)).join(" + ");
export const gauss = (k: number): string => `a${k}*exp(-(x - m${k})^2/(2*s${k}^2))`;
export const lorentz = (k: number): string => `a${k}/(1 + ((x - m${k})/s${k})^2)`;
export const peakValues = (...rows: number[][]): Case["truth"] =>
  Object.fromEntries(rows.flatMap((row, k) => row.map((value, j) => [`${"ams"[j]}${k + 1}`, value])));
