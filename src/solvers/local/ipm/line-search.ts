// Chooses how far to go along x + α·step + α²·correction, from values alone.
import { dot } from "../../../math/cholesky.ts";
import type { Batch } from "../../batch.ts";
import type { Context } from "../../solver.ts";
import type { Space } from "../../space.ts";
import { readIterate } from "../iterate.ts";
import { barrierStep } from "./barrier-step.ts";
import { gainOf } from "./merit.ts";
import { rowTimes } from "./model.ts";
import type { LocalSearch } from "./search-state.ts";

/** Armijo's share of the predicted gain. */
const SUFFICIENT_SHARE = 1e-4;
/** The tries for one line. Once H has been learnt, a step that is still too long after the fewer has met a kink. */
const MAX_TRIES = 40;
const FEW_TRIES = 10;
const LEARNING_ITERATIONS = 2;
/** A gain of fewer rounding errors than this says nothing of the line's shape. */
const TELLING_NOISES = 10;
/**
 * An accepted length is tried again if the parabola's minimum is off by more than this factor. A gradient by differences
 * costs a value for each variable, so there a closer line search pays.
 */
const TOLERATED_FACTOR = { dearGradient: 1.4, cheapGradient: 2.5 };
const LARGEST_GROWTH = 10;
/** A failed length is cut to the parabola's minimum, within these shares of itself: at first, and after some tries. */
const FIRST_CUTS = { tries: 2, least: 0.1, most: 0.5 };
const LATER_CUTS = { least: 0.02, mostForBlackBox: 0.2 };
/** The cut after a value that is not finite. A function is often undefined just on a bound, as x·log(x) is at 0. */
const UNDEFINED_CUT = { onBound: 0.99, elsewhere: 0.25 };

export function beginLine(search: LocalSearch): void {
  const { line } = search;
  line.length = 1;
  line.tries = line.trialLength = line.trialGain = 0;

  search.correction.fill(0);
}

/** Sets `asked` to the point at the line's length. Returns false if that is the current point, to the last bit. */
export function placeTrial(search: LocalSearch, { lower, upper, integer }: Space): boolean {
  const { model, current, asked, step, correction } = search;
  const { length } = search.line;
  const { scale } = model;
  let moved = false;
  asked.set(current.x);
  for (let i = 0; i < model.n; i++) {
    const v = model.moving[i];
    const change = length * (step[i] + length * correction[i]);
    const lowest = lower[v] + integer[v] / 2;
    const highest = upper[v] - integer[v] / 2;
    if (change <= (lowest - current.x[v]) / scale[v]) asked[v] = lowest;
    else if (change >= (highest - current.x[v]) / scale[v]) asked[v] = highest;
    else asked[v] += change * scale[v];
    moved ||= asked[v] !== current.x[v];
  }
  return moved;
}

export function keepTrial({ trial, line }: LocalSearch, batch: Batch, gain: number): void {
  readIterate(batch, trial);
  line.trialLength = line.length;
  line.trialGain = gain;
}

/** Hears one answer. Returns true to try the line's new length; otherwise `trialLength` > 0 if a point was found. */
export function continueLine(search: LocalSearch, context: Context, batch: Batch): boolean {
  const { line, model, decrease, noise } = search;
  const gain = gainOf(search, context.space, batch.points, batch.values[0], batch.constraints);
  const share = gain / (line.length * decrease);
  // The minimum of the parabola through the value and slope at 0 and this value, as a multiple of this length.
  const vertex = share < 1 ? 0.5 / (1 - share) : Number.POSITIVE_INFINITY;
  const hadTrial = line.trialLength > 0;
  line.tries++;
  if (hadTrial ? gain > line.trialGain : gain >= SUFFICIENT_SHARE * line.length * decrease - noise) {
    keepTrial(search, batch, gain);
    if (model.m > 0 || gain < TELLING_NOISES * noise || line.tries >= MAX_TRIES) return false;
    const slack = search.probes && model.n > 2 ? TOLERATED_FACTOR.dearGradient : TOLERATED_FACTOR.cheapGradient;
    const longer = vertex > slack && line.length >= 1 && line.length < longestLength(search);
    if (longer) line.length = Math.min(line.length * Math.min(vertex, LARGEST_GROWTH), longestLength(search));
    else if (vertex < 1 / slack && !hadTrial) line.length *= vertex;
    else return false;
    return true;
  }
  const isBlackBox = search.probes !== null;
  const tries =
    isBlackBox || (search.settings.precision === "rough" && search.iterations > LEARNING_ITERATIONS)
      ? FEW_TRIES
      : MAX_TRIES;
  if (hadTrial || line.tries >= tries || line.length * decrease < noise) return false;
  if (line.tries === 1 && Number.isFinite(gain) && correctForCurvedConstraints(search, context, batch)) return true;
  const onBound = line.tries === 1 && model.boundMultipliers.some((multiplier) => multiplier > 0);
  const isLate = line.tries > FIRST_CUTS.tries;
  const least = isLate ? LATER_CUTS.least : FIRST_CUTS.least;
  const most = isLate && isBlackBox ? LATER_CUTS.mostForBlackBox : FIRST_CUTS.most;
  if (Number.isFinite(gain)) line.length *= Math.min(most, Math.max(vertex, least));
  else line.length *= onBound ? UNDEFINED_CUT.onBound : UNDEFINED_CUT.elsewhere;
  return true;
}

function longestLength({ model, step }: LocalSearch): number {
  let longest = Number.POSITIVE_INFINITY;
  for (let i = 0; i < model.n; i++) {
    if (step[i] !== 0) longest = Math.min(longest, (step[i] > 0 ? model.most[i] : model.least[i]) / step[i]);
  }
  return longest;
}

/** A step along a curved constraint leaves it. Solving again with the miss added to c bends the line back. */
function correctForCurvedConstraints(search: LocalSearch, context: Context, batch: Batch): boolean {
  const { model, step, correction } = search;
  const { n, m } = model;
  if (m === 0 || context.space.constraints.every(({ linear }) => linear)) return false;
  const shifted = search.trial.constraints;
  for (let j = 0; j < m; j++) shifted[j] = batch.constraints[j] - rowTimes(model, j, step);
  const multipliers = model.multipliers.slice();
  barrierStep(context, model, shifted, search.decrease, search.noise, correction);
  model.multipliers.set(multipliers);
  for (let i = 0; i < n; i++) correction[i] -= step[i];
  const isSmall = dot(correction, correction, n) < dot(step, step, n);
  if (!isSmall) correction.fill(0);
  return isSmall;
}
