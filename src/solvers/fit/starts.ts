// Where a descent on a fit begins: at the best of some draws, each with its linear parameters solved for.
import type { Projection } from "../../evaluate/fit/projection.ts";
import type { Random } from "../../math/random.ts";
import { happens, oneOf, runningTotals } from "./chance.ts";
import { Draft } from "./draft.ts";
import { draw } from "./draw.ts";
import { type ProjectedDescent, startProjectedDescent } from "./projected-descent.ts";
import type { Survey } from "./survey.ts";

/** The draws for each parameter. Where there are many basins it varies, since the best of many is always the widest. */
const DRAWS = { smooth: [3], rugged: [2, 4, 8] };
const MOST_DRAWS = 200;
/** A run cannot be paused among the draws, so a very large model gets fewer. */
const MOST_WORK = 5e7;
const DRAW_WORK_PER_TERM = 200;
/** The rounds of reweighting by which a draw is judged under a robust loss. */
const REWEIGHTINGS = 2;
/** How often a draw keeps a parameter at the caller's guess. */
const GUESS_SHARE = 0.25;

function judge(projection: Projection, x: Float64Array): number {
  projection.weighAt(null);
  let value = projection.project(x);
  for (let k = 0; k < REWEIGHTINGS && projection.isRobust && value < Infinity; k++) {
    projection.weighAt(x);
    value = projection.project(x);
  }
  return value;
}

function misfitsAt(projection: Projection, x: Float64Array): Float64Array {
  judge(projection, x.slice());
  return runningTotals(projection.residuals.map((residual) => residual * residual));
}

/**
 * Draws the parameters in `open`, and keeps the others where an earlier descent has ended, at `home`.
 * More draws are compared where restarts have shown the fit to be `rugged`.
 */
export function drawStart(
  survey: Survey,
  random: Random,
  open: readonly number[],
  home: ProjectedDescent | null,
  rugged: boolean,
): ProjectedDescent {
  const { projection } = survey.sample;
  const { lower, initial } = projection.box;
  const misfits = home ? misfitsAt(projection, home.x) : survey.prominence;
  const count = Math.min(MOST_DRAWS, oneOf(random, DRAWS[rugged ? "rugged" : "smooth"]) * open.length) || 1;
  const points: Float64Array[] = [];
  let best = 0;
  let lowest = Infinity;
  const lastWork = projection.work + MOST_WORK;
  for (let k = 0; k < count && projection.work < lastWork; k++) {
    const x = (home?.x ?? lower).slice();
    for (const i of projection.linear) x[i] = Number.NaN;
    for (const i of open) x[i] = !Number.isNaN(initial[i]) && happens(random, GUESS_SHARE) ? initial[i] : Number.NaN;
    draw(new Draft(survey, random, misfits, x));
    points.push(x);
    const value = judge(projection, x);
    if (value >= lowest) continue;
    best = k;
    lowest = value;
  }
  projection.work += points.length * DRAW_WORK_PER_TERM * survey.treeSize;
  const slides = survey.thresholds.map((place, k) => {
    const distances = points.map((x) => Math.abs(x[place] - points[best][place])).sort((a, b) => a - b);
    return { place, distance: distances[points.length >> 1] || (home?.slides[k].distance ?? 0) };
  });
  return startProjectedDescent(survey.sample, points[best], slides, home?.value);
}
