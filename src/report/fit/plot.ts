// What a picture of a fit shows, for the command and the page alike. It needs no engine: the curve and its band are
// predictions, so solve `withCurve(problem)` and give the result's `fit` to `plotOf(problem, fit)`.
import { TextFault } from "../../model/faults.ts";
import { nameData } from "../../model/fit/rows.ts";
import { namesIn, readModelText } from "../../model/fit/text.ts";
import type { FitSpec } from "../../model/spec.ts";
import { plainName } from "../../model/syntax/lexer.ts";
import type { FitReport } from "./statistics.ts";

/** The curve has a few points for each row, so that it can show whatever the rows can. */
const CURVE_POINTS = { least: 400, perRow: 4, most: 4000 };
/** The axis is logarithmic if half of the rows would otherwise lie within this share of it. */
const CROWDED_SHARE = 0.03;

export interface FitPlot {
  /** The model's one input column. Where it has several or none, this is null, and x is the fitted value. */
  input: string | null;
  /** The model's left side, as it was written. */
  output: string;
  isLogarithmic: boolean;
  points: { x: number; y: number; residual: number; sigma: number | null }[];
  /** By rising x, with the ends of the 95% band. NaN stands for what is not known. Empty where `input` is null. */
  curve: { x: number; y: number; low: number; high: number }[];
}

interface Axis {
  name: string;
  isLogarithmic: boolean;
  grid: number[];
}

/** The grid with a point added in the middle of each step, by difference or by ratio. */
function halved(grid: readonly number[], byRatio: boolean): number[] {
  const middle = (a: number, b: number): number => (byRatio ? Math.sqrt(a) * Math.sqrt(b) : a / 2 + b / 2);
  return grid.flatMap((x, k) => (k === 0 ? x : [middle(grid[k - 1], x), x]));
}

/** Throws a TextFault. */
function axisOf({ model, data }: FitSpec): Axis | null {
  const text = readModelText(model);
  const { lists } = nameData(data);
  const [name, ...others] = [...namesIn(text, text.right)].filter((used) => lists.has(used));
  const sorted = Float64Array.from(lists.get(name)?.filter((value) => value !== null) ?? []).sort();
  if (sorted.length === 0 || others.length > 0) return null;
  const [low, median, high] = [sorted[0], sorted[sorted.length >> 1], sorted[sorted.length - 1]];
  const isLogarithmic = low > 0 && median > low && median - low < CROWDED_SHARE * (high - low) && median > 2 * low;
  const length = Math.max(CURVE_POINTS.least, Math.min(CURVE_POINTS.most, CURVE_POINTS.perRow * sorted.length));
  let grid = [low, high];
  while (grid.length < length) grid = halved(grid, isLogarithmic);
  return { name, isLogarithmic, grid };
}

/** The problem with the curve's points added after its own `predict`. A faulty one is left for the engine to refuse. */
export function withCurve(problem: FitSpec): FitSpec {
  try {
    const axis = axisOf(problem);
    const own = axis && (problem.predict ? problem.predict[axis.name] : []);
    return own ? { ...problem, predict: { [axis.name]: [...own, ...axis.grid] } } : problem;
  } catch (error) {
    if (error instanceof TextFault) return problem;
    throw error;
  }
}

/** The problem as it was before `withCurve`; null if it has no curve's points. */
export function beforeCurve(sent: FitSpec): FitSpec | null {
  const axis = axisOf(sent);
  const inputs = axis && sent.predict?.[axis.name];
  if (!inputs) return null;
  const own = inputs.length - axis.grid.length;
  if (!axis.grid.every((x, k) => x === inputs[own + k])) return null;
  return { ...sent, predict: own > 0 ? { [axis.name]: inputs.slice(0, own) } : undefined };
}

/** The report as it would be without `withCurve`. */
export function withoutCurve(problem: FitSpec, fit: FitReport): FitReport {
  return {
    ...fit,
    predictions: fit.predictions.slice(0, fit.predictions.length - (axisOf(problem)?.grid.length ?? 0)),
  };
}

/** Given no predictions, it joins the fitted values into a curve without a band. */
export function plotOf(problem: FitSpec, { fitted, residuals, droppedRows, predictions }: FitReport): FitPlot {
  const axis = axisOf(problem);
  const { left, equals } = readModelText(problem.model);
  const { lists } = nameData(problem.data);
  const dropped = new Set(droppedRows);
  const [xs, sigmas] = [axis?.name, problem.sigma].map((name) =>
    lists.get(plainName(name ?? ""))?.filter((_, row) => !dropped.has(row)),
  );
  const noBand = { low: Number.NaN, high: Number.NaN };
  const curve =
    predictions.length === 0
      ? (xs ?? []).map((x, k) => ({ x: x ?? Number.NaN, y: fitted[k], ...noBand })).sort((a, b) => a.x - b.x)
      : (axis?.grid ?? []).map((x, k, { length }) => {
          const { value, interval } = predictions[predictions.length - length + k];
          return { x, y: value ?? Number.NaN, ...(interval ? { low: interval[0], high: interval[1] } : noBand) };
        });
  return {
    input: axis?.name ?? null,
    output: problem.model.slice(left[0].at, equals.at).trim(),
    isLogarithmic: axis?.isLogarithmic ?? false,
    points: fitted.map((value, k) => ({
      x: xs?.[k] ?? value,
      y: value + residuals[k],
      residual: residuals[k],
      sigma: sigmas?.[k] ?? null,
    })),
    curve,
  };
}
