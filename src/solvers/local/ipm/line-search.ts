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

const SUFFICIENT_SHARE = 1e-4;
const MAX_TRIES = 40;
const FEW_TRIES = 10;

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
    if (model.m > 0 || gain < 10 * noise || line.tries >= MAX_TRIES) return false;
    // A gradient by differences costs n values, so a closer line search pays.
    const slack = search.probes && model.n > 2 ? 1.4 : 2.5;
    const longer = vertex > slack && line.length >= 1 && line.length < longestLength(search);
    if (longer) line.length = Math.min(line.length * Math.min(vertex, 10), longestLength(search));
    else if (vertex < 1 / slack && !hadTrial) line.length *= vertex;
    else return false;
    return true;
  }
  // Once H has been learnt, a step that is still too long after many cuts has met a kink.
  const isBlackBox = search.probes !== null;
  const tries = isBlackBox || (search.settings.precision === "rough" && search.iterations > 2) ? FEW_TRIES : MAX_TRIES;
  if (hadTrial || line.tries >= tries || line.length * decrease < noise) return false;
  if (line.tries === 1 && Number.isFinite(gain) && correctForCurvedConstraints(search, context, batch)) return true;
  // A function is often undefined just on a bound, as x·log(x) is at 0.
  const onBound = line.tries === 1 && model.boundMultipliers.some((multiplier) => multiplier > 0);
  if (Number.isFinite(gain))
    line.length *= Math.min(isBlackBox && line.tries > 2 ? 0.2 : 0.5, Math.max(vertex, line.tries > 2 ? 0.02 : 0.1));
  else line.length *= onBound ? 0.99 : 0.25;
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
