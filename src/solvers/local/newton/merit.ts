// The merit of state.ts, the slacks and penalties in it, and the scales that make it independent of the problem's units.
import { violationOf } from "../../../evaluate/violation.ts";
import { log } from "../../../math/elementary.ts";
import type { Context } from "../../solver.ts";
import type { Space } from "../../space.ts";
import type { Iterate } from "../iterate.ts";
import { type NewtonSearch, sizeOf } from "./state.ts";
import type { NewtonSystem } from "./system.ts";

/** A penalty is at least this multiple of the multiplier that its row would have if it alone held back the objective. */
const LEAST_PENALTY = 2;
/** Between the falls of μ it is kept above this multiple. */
const KEPT_PENALTY = 1;
/** A penalty is raised to this multiple of its multiplier, once that has passed this share of it. */
const PENALTY_MARGIN = 5;
const SATURATED_SHARE = 0.8;
/**
 * Where the constraints leave no interior, the barrier itself drives multipliers up to any penalty. So one is raised only
 * for a violation that costs this multiple of μ, or when its multiplier has all but reached it.
 */
const BARRIER_COST = 100;
const FULL_SHARE = 0.9999;
/** A row is out of reach once its violation, and its penalty, are these multiples of what the objective could pay. */
const HOPELESS_COST = 1e4;
const HOPELESS_PENALTY = 1e9;
/** μ is raised with the penalties, to this share of what they cost for each logarithm, or the steps would jam. */
const BARRIER_PER_PENALTY = 0.01;
/** The objective's slopes vanish at an interior minimum, so its size falls by at most this factor in a step. */
const SIZE_DECAY = 0.1;
/** An inequality that holds by less than this share of its terms may be broken by rounding. */
const MAY_BREAK = 100 * Number.EPSILON;

/** σ_j */
export function priceBelow({ penalties }: NewtonSearch, { constraints }: Space, j: number): number {
  return constraints[j].equality ? penalties[j] : 0;
}

/** The smaller of `above` and `below`, when they make the merit least for this c. The other is |c| more. */
function smallerSlack(search: NewtonSearch, space: Space, j: number, c: number): number {
  const even = search.barrier / (search.penalties[j] + priceBelow(search, space, j));
  const ratio = Math.abs(c) / (2 * even);
  return even + even / (ratio + Math.sqrt(1 + ratio * ratio));
}

export function resetSlacks(search: NewtonSearch, space: Space): void {
  const { penalties, above, below, current } = search;
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0) continue;
    const c = current.constraints[j];
    const smaller = smallerSlack(search, space, j, c);
    above[j] = smaller + Math.max(0, c);
    below[j] = smaller + Math.max(0, -c);
  }
}

/**
 * A logarithm alone would push a variable with one bound ever further from it. This slope, in units of μ, cancels the
 * push of any bound that is further away than the variable's size.
 */
export function counterSlope(belowGap: number, aboveGap: number, size: number): number {
  return 1 / Math.max(belowGap, size) - 1 / Math.max(aboveGap, size);
}

/** How much lower the merit is at the trial than at the current point. */
export function gainAt(search: NewtonSearch, space: Space, trial: Iterate): number {
  const { current, lower, upper, sizes, penalties, above, below } = search;
  let gain = current.value - trial.value;
  let logarithms = 0;
  for (let i = 0; i < lower.length; i++) {
    if (lower[i] === upper[i]) continue;
    const change = trial.x[i] - current.x[i];
    const belowGap = current.x[i] - lower[i];
    const aboveGap = upper[i] - current.x[i];
    logarithms += log(((trial.x[i] - lower[i]) / belowGap) * ((upper[i] - trial.x[i]) / aboveGap));
    logarithms -= change * counterSlope(belowGap, aboveGap, sizes[i]);
  }
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0) continue;
    const c = trial.constraints[j];
    const smaller = smallerSlack(search, space, j, c);
    const newAbove = smaller + Math.max(0, c);
    const newBelow = smaller + Math.max(0, -c);
    gain += penalties[j] * (above[j] - newAbove) + priceBelow(search, space, j) * (below[j] - newBelow);
    logarithms += log((newAbove / above[j]) * (newBelow / below[j]));
  }
  return gain + search.barrier * logarithms;
}

/** Σ |weight_j| · violation_j */
export function weighViolations(
  { constraints: shapes }: Space,
  weights: Float64Array,
  { constraints }: Iterate,
): number {
  let sum = 0;
  for (let j = 0; j < weights.length; j++) sum += Math.abs(weights[j]) * violationOf(shapes[j], constraints[j]);
  return sum;
}

/** Measures the sizes and the rounding errors at the current point, whose derivatives the system holds. */
export function measure(search: NewtonSearch, context: Context, system: NewtonSystem): void {
  const { current, lower, upper, sizes, penalties, duals } = search;
  const { gradient, rowStarts, columns, jacobian } = system;
  const { x } = current;
  let objectiveSize = 0;
  let objectiveSpan = 0;
  let terms = Math.abs(current.value);
  let penalisedTerms = 0;
  for (let i = 0; i < x.length; i++) {
    sizes[i] = lower[i] < upper[i] ? sizeOf(search, context, i, x[i]) : 0;
    objectiveSize = Math.max(objectiveSize, Math.abs(gradient[i]) * sizes[i]);
    objectiveSpan += Math.abs(gradient[i]) * sizes[i];
    terms += Math.abs(gradient[i] * x[i]);
  }
  for (let j = 0; j < penalties.length; j++) {
    let size = 0;
    let rowTerms = Math.abs(current.constraints[j]);
    for (let at = rowStarts[j]; at < rowStarts[j + 1]; at++) {
      size = Math.max(size, Math.abs(jacobian[at]) * sizes[columns[at]]);
      rowTerms += Math.abs(jacobian[at] * x[columns[at]]);
    }
    const last = sizes[x.length + j];
    // A row whose slopes vanish, as a product's do at 0, keeps the size that it had.
    sizes[x.length + j] = size > 0 ? Math.max(size, SIZE_DECAY * last) : last || context.constraintScales[j];
    terms += Math.abs(duals[j]) * rowTerms;
    if (current.constraints[j] > -MAY_BREAK * rowTerms) penalisedTerms += penalties[j] * rowTerms;
  }
  const least = search.stage === "start" ? 0 : SIZE_DECAY * search.objectiveSize;
  search.objectiveSize = objectiveSize > 0 ? Math.max(objectiveSize, least) : search.objectiveSize;
  search.objectiveSpan = Math.max(search.objectiveSize, objectiveSpan);
  search.noise = Number.EPSILON * terms;
  search.meritNoise = Number.EPSILON * (terms + penalisedTerms);
}

function typicalMultiplier({ objectiveSpan, sizes, lower }: NewtonSearch, j: number): number {
  return objectiveSpan / sizes[lower.length + j];
}

/** Chooses μ, the penalties and the multipliers at the start, each in proportion to the sizes there. */
export function beginMerit(search: NewtonSearch, space: Space, { rowStarts, columns }: NewtonSystem): void {
  const { current, lower, upper, penalties, duals } = search;
  const moves = (i: number): boolean => lower[i] < upper[i];
  search.barrier = search.margin * search.objectiveSize;
  search.pairs = 1;
  for (let i = 0; i < lower.length; i++) {
    if (!moves(i)) continue;
    search.lowerDuals[i] = search.barrier / (current.x[i] - lower[i]);
    search.upperDuals[i] = search.barrier / (upper[i] - current.x[i]);
    search.pairs++;
  }
  for (let j = 0; j < penalties.length; j++) {
    let isLive = false;
    for (let at = rowStarts[j]; at < rowStarts[j + 1] && !isLive; at++) isLive = moves(columns[at]);
    if (!isLive) continue;
    const typical = typicalMultiplier(search, j);
    penalties[j] = LEAST_PENALTY * typical;
    if (!space.constraints[j].equality) duals[j] = Math.min(typical, search.barrier / Math.abs(current.constraints[j]));
    search.pairs++;
  }
  for (const { row, multiplier } of space.outputs) duals[row] = multiplier;
}

/**
 * A penalty must pass its multiplier for the merit's minimum to be feasible, but one far above it makes steps along a
 * curved constraint short. Returns false where some row seems impossible to meet.
 */
export function raisePenalties(search: NewtonSearch, space: Space): boolean {
  const { penalties, duals, current } = search;
  let raisedCost = 0;
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0) continue;
    // An objective that grows while the constraints are broken would otherwise outbid them, and run away.
    penalties[j] = Math.max(penalties[j], KEPT_PENALTY * typicalMultiplier(search, j));
    if (Math.abs(duals[j]) <= SATURATED_SHARE * penalties[j]) continue;
    const cost = Math.abs(duals[j]) * violationOf(space.constraints[j], current.constraints[j]);
    if (cost < BARRIER_COST * search.barrier && Math.abs(duals[j]) < FULL_SHARE * penalties[j]) continue;
    penalties[j] = PENALTY_MARGIN * Math.abs(duals[j]);
    if (penalties[j] > HOPELESS_PENALTY * typicalMultiplier(search, j) && cost > HOPELESS_COST * search.objectiveSize)
      return false;
    raisedCost += cost;
  }
  search.barrier = Math.max(search.barrier, (BARRIER_PER_PENALTY * raisedCost) / search.pairs);
  return true;
}

/** Lets penalties follow their multipliers down. That is safe only when μ falls, since it could otherwise cycle. */
export function relaxPenalties(search: NewtonSearch): void {
  const { penalties, duals } = search;
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0) continue;
    penalties[j] = Math.max(
      Math.min(penalties[j], PENALTY_MARGIN * Math.abs(duals[j])),
      LEAST_PENALTY * typicalMultiplier(search, j),
    );
  }
}
