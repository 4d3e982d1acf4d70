// How good a fit is, and how sure: the linearised statistics of least squares at the best point.
import { linearise } from "../../evaluate/fit/derivatives.ts";
import { medianOf } from "../../evaluate/fit/sample.ts";
import type { Problem } from "../../evaluate/problem.ts";
import { dot } from "../../math/cholesky.ts";
import { log } from "../../math/elementary.ts";
import { lengthOf } from "../../math/qr.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { LOSSES } from "../../model/fit/losses.ts";
import { inSigmas } from "../../model/fit/rows.ts";
import { entryNames, toCallerPoint } from "../../model/variables.ts";
import type { Diagnosis } from "../squares.ts";
import { studentFactor } from "../student.ts";
import { isUndetermined } from "../uncertainty.ts";

export interface FitReport {
  parameters: { name: string; value: number; standardError: number | null; interval: number[] | null }[];
  correlation: (number | null)[][];
  rows: number;
  droppedRows: number[];
  degreesOfFreedom: number;
  residualStandardError: number | null;
  rSquared: number | null;
  aic: number | null;
  fitted: number[];
  residuals: number[];
  predictions: { value: number | null; interval: number[] | null }[];
}

/** JSON has neither NaN nor -0. */
function finite(value: number): number | null {
  return Number.isFinite(value) ? value + 0 : null;
}

/** The spread of the observations about their weighted mean, in the measure of the sum of squares. */
function totalSquares({ rows: { observed, sigma } }: Fit): number {
  const weights = observed.map((_, i) => (sigma ? 1 / (sigma[i] * sigma[i]) : 1));
  const shifted = observed.map((value) => value - observed[0]);
  const mean = dot(weights, shifted, weights.length) / weights.reduce((sum, weight) => sum + weight);
  return shifted.reduce((sum, value, i) => sum + weights[i] * (value - mean) * (value - mean), 0);
}

/**
 * The deviation by which (JᵀJ)^(-1/2) is multiplied. For a robust loss with influence ψ it is Huber's, from Robust
 * Statistics, 7.6: K·√(Σψ²/(n - p)) / mean(ψ'), where K = 1 + (p/n)·var(ψ')/mean(ψ')². For squares that is the usual one.
 */
function noiseOf({ loss, lossScale, absoluteSigma }: Fit, weighted: Float64Array, rank: number): number {
  if (absoluteSigma) return 1;
  const n = weighted.length;
  if (n <= rank) return Number.NaN;
  if (loss === LOSSES.squares) return lengthOf(weighted) / Math.sqrt(n - rank);
  const influence = (residual: number): number =>
    residual * loss.weight((residual / lossScale) * (residual / lossScale));
  // ψ' is taken over a window as wide as the scatter. Where lossScale is far below that, ψ' itself would count only the
  // few rows through which the curve happens to pass.
  const window = medianOf(weighted.map(Math.abs)) || lossScale;
  const slopes = weighted.map(
    (residual) => (influence(residual + window) - influence(residual - window)) / (2 * window),
  );
  const mean = slopes.reduce((sum, slope) => sum + slope) / n;
  const correction = 1 + (rank / n) * (dot(slopes, slopes, n) / (n * mean * mean) - 1);
  return mean > 0 ? (correction * lengthOf(weighted.map(influence))) / Math.sqrt(n - rank) / mean : Number.NaN;
}

/** The distance between two curves that the noise can hide, at 95%. NaN where no row is left to judge by. */
export function reachOf(fit: Fit, { residuals, rows, degreesOfFreedom }: FitReport): number {
  if (degreesOfFreedom <= 0) return Number.NaN;
  return studentFactor(degreesOfFreedom) * noiseOf(fit, inSigmas(fit.rows, residuals), rows - degreesOfFreedom);
}

export function describeFit(problem: Problem, fit: Fit, x: readonly number[], diagnosis: Diagnosis): FitReport {
  const { rows, predict } = fit;
  const names = entryNames(problem.variables);
  const { movable, flat, uncertainty } = diagnosis;
  const { spreads } = uncertainty;
  const [fitted] = linearise(fit.formula, rows, x, []);
  const residuals = rows.observed.map((value, i) => value - fitted[i]);
  const weighted = inSigmas(fit.rows, residuals);
  const squares = dot(weighted, weighted, rows.count);
  const degreesOfFreedom = rows.count - spreads.length;
  const noise = noiseOf(fit, weighted, spreads.length);
  const factor = degreesOfFreedom > 0 ? studentFactor(degreesOfFreedom) : Number.NaN;
  const intervalOf = (value: number, error: number): number[] | null =>
    Number.isFinite(value + factor * error) ? [value - factor * error + 0, value + factor * error + 0] : null;

  // A parameter's row of the covariance's square root; NaN where it cannot be estimated.
  const roots = x.map((_, place) => {
    const at = flat.includes(place) ? -1 : movable.indexOf(place);
    return at < 0 ? Float64Array.of(Number.NaN) : Float64Array.from(spreads, (spread) => spread[at]);
  });
  const lengths = roots.map(lengthOf);
  const units = roots.map((root, place) => root.map((part) => part / lengths[place]));
  const correlationOf = (a: number, b: number): number | null => {
    if (!(lengths[a] > 0 && lengths[b] > 0)) return null;
    return a === b ? 1 : finite(Math.max(-1, Math.min(1, dot(units[a], units[b], spreads.length))));
  };

  const [predicted = [], ...slopes] = predict ? linearise(fit.formula, predict, x, movable) : [];
  const predictionAt = (value: number, row: number): FitReport["predictions"][number] => {
    const gradient = Float64Array.from(slopes, (slope) => slope[row]);
    const error = noise * lengthOf(Float64Array.from(spreads, (spread) => dot(spread, gradient, gradient.length)));
    return { value: finite(value), interval: isUndetermined(uncertainty, gradient) ? null : intervalOf(value, error) };
  };
  return {
    parameters: toCallerPoint(problem, x).map((value, place) => {
      const error = noise * lengths[place];
      return { name: names[place], value, standardError: finite(error), interval: intervalOf(value, error) };
    }),
    correlation: x.map((_, a) => x.map((_, b) => correlationOf(a, b))),
    rows: rows.count,
    droppedRows: [...fit.droppedRows],
    degreesOfFreedom,
    residualStandardError: finite(Math.sqrt(squares / degreesOfFreedom)),
    rSquared: finite(1 - squares / totalSquares(fit)),
    aic: finite(rows.count * log(squares / rows.count) + 2 * spreads.length),
    fitted: Array.from(fitted, (value) => value + 0),
    residuals: Array.from(residuals, (value) => value + 0),
    predictions: Array.from(predicted, predictionAt),
  };
}
