// Standard errors take the model as linear. This tries the doubtful ones on the model itself: a parameter is held at
// another value, the others are fitted to the same curve again, and the curves' distance is compared with the noise.
import { curveAt } from "../../evaluate/fit/sample.ts";
import type { Problem } from "../../evaluate/problem.ts";
import { lengthOf } from "../../math/qr.ts";
import { linearParameters, prefactorsOf, WAVES } from "../../model/fit/anatomy.ts";
import type { Fit } from "../../model/fit/fit.ts";
import { termsUnder } from "../../model/fit/formula.ts";
import { LOSSES } from "../../model/fit/losses.ts";
import { inSigmas } from "../../model/fit/rows.ts";
import { descend, startProjectedDescent, terrainOf } from "../../solvers/fit/projected-descent.ts";
import { type FitReport, reachOf } from "./statistics.ts";

/** An error is tried if it is over this share of its value. */
const DOUBTFUL_SHARE = 0.25;
/** An interval misleads if it is this many times too wide or too narrow; by less, where that passes a bound or overflows. */
const MISLEADING = { factor: 10, nearerFactor: 3 };
/** Noise below this share of the observations is rounding error, as on data without noise. */
const ROUNDED_SHARE = 1e-9;
/** This is done outside the run's budget, so each descent and their number are limited. */
const MOST = { work: 1e7, parameters: 6 };

/** The least distance from the fitted curve, with one parameter held at its value in `starts`. */
function distanceWith(problem: Problem, fit: Fit, x: readonly number[], place: number, starts: Float64Array[]): number {
  const held = starts[0][place];
  const box = { ...problem, lower: problem.lower.with(place, held), upper: problem.upper.with(place, held) };
  const terrain = terrainOf({ ...fit, loss: LOSSES.squares }, box, curveAt(fit, x));
  const descents = starts.map((start) => startProjectedDescent(terrain, start, []));
  for (const descent of descents) descend(descent, terrain, [], MOST.work);
  return Math.sqrt(Math.min(...descents.map(({ value }) => value)));
}

/**
 * The places of the parameters whose intervals mislead: a step between two rows has a place known far better than its
 * interval says, and a saturation that the rows never reach may lie any distance beyond its own.
 */
export function misleadingIntervals(problem: Problem, fit: Fit, x: readonly number[], report: FitReport): number[] {
  const { lower, upper } = problem;
  const { parameters, correlation } = report;
  const reach = reachOf(fit, report);
  if (!(reach > ROUNDED_SHARE * lengthOf(inSigmas(fit.rows, fit.rows.observed)))) return [];
  // The error of an amplitude is often large where the fit is sound, as for A in A*exp(-r*t) with t in years.
  const amplitudes = [...linearParameters(fit.formula, [...x.keys()]), ...prefactorsOf(fit.formula)];
  const turning = termsUnder([fit.formula]).flatMap((term) => (WAVES.has(term.op) ? term.parameters : []));
  const arms = parameters.map(({ interval }) => (interval ? (interval[1] - interval[0]) / 2 : 0));

  /**
   * How far a move away from 0 by so many arms of the interval takes the curve, in what the noise can hide. For a linear
   * model that is the number of arms. NaN beyond a bound.
   */
  const effectOf = (place: number, count: number): number => {
    const outwards = count * (Math.sign(x[place]) || 1);
    const moved = x.map((value, i) => value + outwards * arms[i] * (correlation[place][i] ?? 0));
    if (moved[place] < lower[place] || moved[place] > upper[place]) return Number.NaN;
    const starts = [moved, x.with(place, moved[place])].map((start) =>
      Float64Array.from(start, (value, i) => Math.max(lower[i], Math.min(upper[i], value))),
    );
    return distanceWith(problem, fit, x, place, starts) / reach;
  };
  const isTooWide = (place: number): boolean => effectOf(place, 1 / MISLEADING.factor) > 1;
  const isTooNarrow = (place: number): boolean => {
    // A wave comes round again, and a constraint may forbid what the rows allow.
    if (turning.includes(place) || fit.ordinary.constraints?.length) return false;
    const effect = effectOf(place, MISLEADING.factor);
    return (Number.isFinite(effect) ? effect : effectOf(place, MISLEADING.nearerFactor)) < 1;
  };
  return [...x.keys()]
    .filter((i) => !amplitudes.includes(i) && (parameters[i].standardError ?? 0) > DOUBTFUL_SHARE * Math.abs(x[i]))
    .slice(0, MOST.parameters)
    .filter((i) => isTooWide(i) || isTooNarrow(i));
}
