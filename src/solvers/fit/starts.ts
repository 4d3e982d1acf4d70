// Where a descent on a fit begins: at the best of some draws, each with its linear parameters solved for.
import type { Projection } from "../../evaluate/fit/projection.ts";
import { medianOf } from "../../evaluate/fit/sample.ts";
import { lengthOf } from "../../math/qr.ts";
import type { Random } from "../../math/random.ts";
import { happens, oneOf, runningTotals } from "./chance.ts";
import { Draft } from "./draft.ts";
import { draw } from "./draw.ts";
import { type Bottom, type ProjectedDescent, startProjectedDescent } from "./projected-descent.ts";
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
/** A piece is faint if, of so many draws of it, most lose less than so many variances of the noise. */
const FAINT = { draws: 9, variances: 100 };

function judge(projection: Projection, x: Float64Array): number {
  projection.weighAt(null);
  let value = projection.project(x);
  for (let k = 0; k < REWEIGHTINGS && projection.isRobust && value < Infinity; k++) {
    projection.weighAt(x);
    value = projection.project(x);
  }
  return value;
}

/** Fourth powers, so that a few rows which are far off outweigh the noise of very many. */
function misfitsAt(projection: Projection, x: Float64Array): Float64Array {
  judge(projection, x.slice());
  const length = lengthOf(projection.residuals) || 1;
  const squares = projection.residuals.map((residual) => (residual / length) * (residual / length));
  return runningTotals(squares.map((square) => square * square));
}

/** Up to `count` points, with the parameters in `open` drawn and the others as they are at `home`. */
function drawPoints(
  survey: Survey,
  random: Random,
  open: readonly number[],
  home: Float64Array | undefined,
  count: number,
): { x: Float64Array; value: number }[] {
  const { projection } = survey.sample;
  const { lower, initial } = projection.box;
  const misfits = home ? misfitsAt(projection, home) : survey.prominence;
  const points = [];
  const lastWork = projection.work + MOST_WORK;
  while (points.length < count && projection.work < lastWork) {
    const x = (home ?? lower).slice();
    for (const i of projection.linear) x[i] = Number.NaN;
    for (const i of open) x[i] = !Number.isNaN(initial[i]) && happens(random, GUESS_SHARE) ? initial[i] : Number.NaN;
    draw(new Draft(survey, random, misfits, x));
    points.push({ x, value: judge(projection, x) });
  }
  projection.work += points.length * DRAW_WORK_PER_TERM * survey.treeSize;
  return points;
}

/**
 * Draws the parameters in `open`, and keeps the others where an earlier descent has ended, at `home`.
 * More draws are compared where restarts have shown the fit to be `rugged`.
 */
function drawStart(
  survey: Survey,
  random: Random,
  open: readonly number[],
  home: ProjectedDescent | null,
  rugged: boolean,
): ProjectedDescent {
  const count = Math.min(MOST_DRAWS, oneOf(random, DRAWS[rugged ? "rugged" : "smooth"]) * open.length) || 1;
  const points = drawPoints(survey, random, open, home?.x, count);
  const best = points.reduce((lowest, point) => (point.value < lowest.value ? point : lowest));
  const slides = survey.thresholds.map((place, k) => {
    const distance = medianOf(Float64Array.from(points, ({ x }) => Math.abs(x[place] - best.x[place])));
    return { place, distance: distance || (home?.slides[k].distance ?? 0) };
  });
  return startProjectedDescent(survey.sample, best.x, slides, home?.value);
}

/** One move for each feature, and one that exchanges two pieces. */
export function moveCountOf({ features, exchanges }: Survey): number {
  return features.length + Number(exchanges.length > 0);
}

export function drawFirstStart(survey: Survey, random: Random, rugged: boolean): ProjectedDescent {
  return drawStart(survey, random, survey.drawn, null, rugged);
}

export function drawMove(survey: Survey, random: Random, home: ProjectedDescent, move: number): ProjectedDescent {
  const { features, exchanges, loose, sample } = survey;
  if (move < features.length) return drawStart(survey, random, features[move], home, true);
  const { lower, upper } = sample.projection.box;
  const x = oneOf(random, exchanges)(home.x).map((value, i) => Math.max(lower[i], Math.min(upper[i], value)));
  return drawStart(survey, random, loose, { ...home, x }, true);
}

/** Whether some piece of the formula does so little at this minimum that it may be following the noise of the rows. */
export function hasFaintPiece(survey: Survey, random: Random, { x, value }: Bottom): boolean {
  const variance = value / survey.sample.projection.rows.count;
  return survey.features.some((open) => {
    const losses = Float64Array.from(drawPoints(survey, random, open, x, FAINT.draws), (point) => point.value);
    return medianOf(losses) < value + FAINT.variances * variance;
  });
}
