// Where a descent on a fit begins: at the best of some draws, each with its linear parameters solved for.
import type { Projection } from "../../evaluate/fit/projection.ts";
import type { Random } from "../../math/random.ts";
import { happens, oneOf, runningTotals } from "./chance.ts";
import { Draw } from "./draw.ts";
import { type ProjectedDescent, startProjectedDescent } from "./projected-descent.ts";
import type { Survey } from "./survey.ts";

/** The draws for each parameter. Their number varies by some doublings, since the best of many is always the widest basin. */
const DRAWS = { least: 3, doublings: 3, most: 200 };
const DRAW_WORK_PER_TERM = 150;
/** The rounds of reweighting by which a draw is judged under a robust loss. */
const REWEIGHTINGS = 2;
/** How often a draw keeps a parameter at the caller's guess. */
const GUESS_SHARE = 0.25;

function judge(sample: Projection, x: Float64Array): number {
  sample.weighAt(null);
  let value = sample.project(x);
  for (let k = 0; k < REWEIGHTINGS && sample.isRobust && value < Infinity; k++) {
    sample.weighAt(x);
    value = sample.project(x);
  }
  return value;
}

/** Draws every parameter, or one piece of the formula where an earlier descent has ended at `home`. */
export function drawStart(survey: Survey, random: Random, home: ProjectedDescent | null): ProjectedDescent {
  const { sample, features, thresholds } = survey;
  const { lower, upper, initial } = sample.box;
  const open = home
    ? oneOf(random, features)
    : [...lower.keys()].filter((i) => lower[i] < upper[i] && !sample.linear.includes(i));
  if (home) judge(sample, home.x.slice());
  const misfits = runningTotals(home ? sample.residuals.map((residual) => residual * residual) : survey.prominence);
  const count = Math.min(DRAWS.most, (DRAWS.least * open.length) << random.below(DRAWS.doublings)) || 1;
  const draws = Array.from({ length: count }, () => {
    const given = (home?.x ?? lower).slice();
    for (const i of sample.linear) given[i] = Number.NaN;
    for (const i of open) given[i] = happens(random, GUESS_SHARE) ? initial[i] : Number.NaN;
    const x = new Draw(survey, random, misfits, given).fill();
    return { x, value: judge(sample, x) };
  });
  sample.work += count * DRAW_WORK_PER_TERM * survey.treeSize;
  const { x } = draws.reduce((best, draw) => (draw.value < best.value ? draw : best));
  const spreadOf = (i: number): number =>
    draws.map((draw) => Math.abs(draw.x[i] - x[i])).sort((a, b) => a - b)[count >> 1];
  const slides = x.map((_, i) => (thresholds.includes(i) ? spreadOf(i) || (home?.slides[i] ?? 0) : 0));
  return startProjectedDescent(x, slides, home?.value);
}
