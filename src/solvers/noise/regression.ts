// Where noisy values are least on average. A quadratic through many of them places its minimum far more precisely than
// any of them does, so it is fitted to as many of the latest as it can explain.
import { dot, factorCholesky } from "../../math/cholesky.ts";
import type { Context } from "../solver.ts";
import { type History, latestRows, pointAt } from "../surrogate/history.ts";
import { coefficientCount, fitQuadratic, fitWork, predict, type Quadratic } from "../surrogate/quadratic.ts";
import { trustStep, trustStepWork } from "../surrogate/trust-step.ts";

/** The smallest window has this many points for each coefficient, and some more to measure the noise by. */
const SMALLEST_WINDOW = { perCoefficient: 3, more: 30 };
const WINDOW_GROWTH = 1.5;
/** A window is too wide once its residuals' variance is this many standard errors above a narrower one's. */
const LACK_OF_FIT = 2;
/** In standard deviations of the window's points: how far from the search's own mean the model is believed. */
const REACH = 1;
/** Keeps the points' covariance positive where a variable has stopped moving, as a share of its width. */
const LEAST_SPREAD = 1e-150;

interface Fit {
  model: Quadratic;
  /** L, where the model's offsets are L⁻¹·(x - centre). */
  factor: Float64Array;
  variance: number;
  freedom: number;
}

function fitWindow(context: Context, history: History, centre: Float64Array, rows: readonly number[]): Fit {
  const n = centre.length;
  const offsets = rows.map((row) => pointAt(history, row).map((x, i) => x - centre[i]));
  const factor = new Float64Array(n * n);
  for (const d of offsets)
    for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) factor[i * n + j] += (d[i] * d[j]) / rows.length;
  for (let i = 0; i < n; i++) factor[i * n + i] += LEAST_SPREAD * context.space.box.width[i];
  factorCholesky(factor, n);
  for (const d of offsets) for (let i = 0; i < n; i++) d[i] = (d[i] - dot(factor, d, i, i * n)) / factor[i * n + i];
  const values = rows.map((row) => history.values[row]);
  const model = fitQuadratic({ offsets, weights: rows.map(() => 1), values });
  const size = coefficientCount(n);
  const residuals = Float64Array.from(offsets, (z, k) => values[k] - predict(model, z));
  context.spend(fitWork(n, rows.length) + rows.length * (300 + 3 * n * n));
  return {
    model,
    factor,
    variance: dot(residuals, residuals, rows.length) / (rows.length - size),
    freedom: rows.length - size,
  };
}

/** The model's minimum near `centre`, and its value; null where there are too few points. */
export function regressedMinimum(
  context: Context,
  history: History,
  centre: Float64Array,
): { x: Float64Array; value: number } | null {
  const n = centre.length;
  const rows = latestRows(history);
  let size = SMALLEST_WINDOW.perCoefficient * coefficientCount(n) + SMALLEST_WINDOW.more;
  if (rows.length < size) return null;
  let fit = fitWindow(context, history, centre, rows.slice(0, size));
  while (size < rows.length) {
    size = Math.ceil(WINDOW_GROWTH * size);
    const wider = fitWindow(context, history, centre, rows.slice(0, size));
    // Where both fit, the ratio of the two variances has this standard error.
    const error = Math.sqrt(2 / fit.freedom - 2 / wider.freedom);
    if (!(wider.variance <= fit.variance * (1 + LACK_OF_FIT * error))) break;
    fit = wider;
  }
  const z = trustStep(fit.model, REACH);
  context.spend(trustStepWork(n));
  const x = centre.map((mean, i) => mean + dot(fit.factor, z, i + 1, i * n));
  // A fitted minimum is too low by about the error of a prediction.
  const value = predict(fit.model, z) + Math.sqrt((fit.variance * coefficientCount(n)) / fit.freedom);
  return Number.isFinite(value) && x.every(Number.isFinite) ? { x, value } : null;
}
