// The primal-dual Newton step on the merit of state.ts. The multiplier of `above` is ρ - λ and that of `below` is σ + λ;
// each slack times its multiplier is to be μ. With the slacks eliminated, what is left is the system of system.ts.
import type { Context } from "../../solver.ts";
import type { Space } from "../../space.ts";
import { counterSlope, priceBelow } from "./merit.ts";
import type { NewtonSearch } from "./state.ts";
import type { NewtonSystem } from "./system.ts";

/** Added to both blocks' diagonals, in the search's sizes, so that the matrix can be factored in any order. */
const REGULARISATION = 1e-13;
/** The shifts that are tried until H is convex along the constraints, after Wächter and Biegler (2006), algorithm IC. */
const SHIFT = { first: 1e-4, firstGrowth: 30, decay: 1 / 4, growth: 6, least: 1e-12, most: 1e30 };
/** After a shifted step the next is likely to need a shift too, so only one in this many is first tried without. */
const UNSHIFTED_EVERY = 3;
/** The solution is refined until its residual is this share of the right side, or this many times. */
const REFINED_SHARE = 1e-8;
const MOST_REFINEMENTS = 3;
/** A step goes at most this share of the way to a bound, or to a slack or multiplier of 0. */
const TO_BOUNDARY = 0.995;
/** A step moves a variable by at most this many of its sizes. */
const LONGEST_STEP = 10;
/** A bound's multiplier is kept within this factor of μ over its distance. */
const DUAL_SPREAD = 1e10;

function rowRegularisation({ sizes, lower, objectiveSize }: NewtonSearch, j: number): number {
  const size = sizes[lower.length + j];
  return ((REGULARISATION * size) / objectiveSize) * size;
}

/** Returns whether the matrix has one negative eigenvalue for each row, which makes the step lead downhill. */
function factorWithShift(search: NewtonSearch, space: Space, system: NewtonSystem): boolean {
  const { lower, upper, lowerDuals, upperDuals, sizes, penalties, duals, above, below } = search;
  const { x } = search.current;
  const { diagonal } = system.matrix;
  const shift = (search.shift + REGULARISATION) * search.objectiveSize;
  for (let i = 0; i < x.length; i++) {
    const bounds = lowerDuals[i] / (x[i] - lower[i]) + upperDuals[i] / (upper[i] - x[i]);
    diagonal[i] = lower[i] < upper[i] ? system.derivatives.hessian[i] + bounds + shift / sizes[i] / sizes[i] : 1;
  }
  for (let j = 0; j < penalties.length; j++) {
    const give = above[j] / (penalties[j] - duals[j]) + below[j] / (priceBelow(search, space, j) + duals[j]);
    diagonal[x.length + j] = penalties[j] > 0 ? -give - rowRegularisation(search, j) : -1;
  }
  return system.matrix.factor() === penalties.length;
}

/** Factors the matrix at the current point, whose derivatives the system holds. False if no shift is enough. */
export function factor(search: NewtonSearch, context: Context, system: NewtonSystem): boolean {
  system.fill(search.duals, search.lower, search.upper, search.penalties);
  system.owner = search;
  const likely = SHIFT.decay * search.shift;
  search.shift = search.iterations % UNSHIFTED_EVERY === 0 || likely < SHIFT.least ? 0 : likely;
  while (search.shift < SHIFT.most) {
    const leadsDownhill = factorWithShift(search, context.space, system);
    context.spend(system.matrix.lastFactorWork + system.passWork);
    if (leadsDownhill) {
      search.lastShift = search.shift || search.lastShift;
      return true;
    }
    if (search.shift > 0) search.shift *= search.lastShift > 0 ? SHIFT.growth : SHIFT.firstGrowth;
    else search.shift = search.lastShift > 0 ? Math.max(SHIFT.least, SHIFT.decay * search.lastShift) : SHIFT.first;
  }
  return false;
}

/** Brings the system back to how `factor` left it, if another descent has used it or the run was restored since. */
function recall(search: NewtonSearch, space: Space, system: NewtonSystem): void {
  if (system.owner === search) return;
  system.owner = search;
  system.differentiate(search.current.x);
  system.fill(search.duals, search.lower, search.upper, search.penalties);
  factorWithShift(search, space, system);
}

/** The largest entry of a right side, each in units of the objective. */
function sizeOfRightSide({ sizes, lower, objectiveSize }: NewtonSearch, vector: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < vector.length; k++) {
    largest = Math.max(largest, Math.abs(vector[k]) * (k < lower.length ? sizes[k] : objectiveSize / sizes[k]));
  }
  return largest;
}

/** Solves for the system's right side. Refinement undoes the rows' regularisation, and the lack of pivoting. */
function solve(search: NewtonSearch, context: Context, system: NewtonSystem, solution: Float64Array): void {
  const { matrix, rightSide, residual } = system;
  const n = search.lower.length;
  let error = sizeOfRightSide(search, rightSide);
  const enough = REFINED_SHARE * error;
  solution.fill(0);
  residual.set(rightSide);
  for (let round = 0; round <= MOST_REFINEMENTS; round++) {
    context.spend(matrix.solveWork + 3 * matrix.entries.length + system.passWork);
    matrix.solve(residual);
    for (let k = 0; k < solution.length; k++) solution[k] += residual[k];
    residual.set(rightSide);
    matrix.subtractProduct(solution, residual);
    for (let j = 0; n + j < solution.length; j++) residual[n + j] -= rowRegularisation(search, j) * solution[n + j];
    const lastError = error;
    error = sizeOfRightSide(search, residual);
    if (!(error > enough) || (round > 0 && error > lastError / 2)) return;
  }
}

/** The change of a slack, or of its multiplier, that brings their product to μ when the other changes as given. */
function partnerChange(barrier: number, own: number, partner: number, change: number): number {
  return (barrier - own * (partner + change)) / partner;
}

/** The longest length, up to `length`, at which a positive number keeps a part of itself. */
function keepingPositive(length: number, value: number, change: number): number {
  return length * change < -TO_BOUNDARY * value ? (-TO_BOUNDARY * value) / change : length;
}

/** Writes the step for the present μ, what it would gain, and the longest length at which it stays inside. */
export function chooseStep(search: NewtonSearch, context: Context, system: NewtonSystem): void {
  const { space } = context;
  const { lower, upper, sizes, penalties, duals, above, below, barrier, step, current } = search;
  const { rightSide, gradient, rowStarts, columns, jacobian } = system;
  const { x } = current;
  const n = x.length;
  let decrease = 0;
  let length = 1;
  const slopeOf = (i: number): number => {
    const belowGap = x[i] - lower[i];
    const aboveGap = upper[i] - x[i];
    return gradient[i] + barrier * (1 / aboveGap - 1 / belowGap + counterSlope(belowGap, aboveGap, sizes[i]));
  };
  rightSide.fill(0);
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0) continue;
    for (let at = rowStarts[j]; at < rowStarts[j + 1]; at++) rightSide[columns[at]] -= duals[j] * jacobian[at];
    const target = barrier / (penalties[j] - duals[j]) - barrier / (priceBelow(search, space, j) + duals[j]);
    rightSide[n + j] = target - current.constraints[j];
  }
  for (let i = 0; i < n; i++) rightSide[i] = lower[i] < upper[i] ? rightSide[i] - slopeOf(i) : 0;
  solve(search, context, system, step);
  for (let i = 0; i < n; i++) {
    if (lower[i] === upper[i]) continue;
    decrease -= slopeOf(i) * step[i];
    const room = Math.min(step[i] < 0 ? x[i] - lower[i] : upper[i] - x[i], LONGEST_STEP * sizes[i]);
    length = keepingPositive(length, room, -Math.abs(step[i]));
  }
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0) continue;
    const price = priceBelow(search, space, j);
    const aboveChange = partnerChange(barrier, above[j], penalties[j] - duals[j], -step[n + j]);
    const belowChange = partnerChange(barrier, below[j], price + duals[j], step[n + j]);
    decrease -= (penalties[j] - barrier / above[j]) * aboveChange + (price - barrier / below[j]) * belowChange;
    // The slacks are chosen anew at each point, so only that of an inequality which holds limits the step.
    if (price === 0 && current.constraints[j] < 0) length = keepingPositive(length, below[j], belowChange);
  }
  search.decrease = decrease;
  search.line = { length, tries: 0, corrections: 0 };
  search.correction.fill(0);
  context.spend(4 * system.passWork);
}

/** Sets `asked` to x + length·step + length²·correction, kept inside the bounds. False if that is x to the last bit. */
export function placeTrial({ current, asked, lower, upper, step, correction, line }: NewtonSearch): boolean {
  const { length } = line;
  let hasMoved = false;
  for (let i = 0; i < asked.length; i++) {
    const x = current.x[i];
    const change = length * (step[i] + length * correction[i]);
    const moved = x + Math.max(TO_BOUNDARY * (lower[i] - x), Math.min(TO_BOUNDARY * (upper[i] - x), change));
    asked[i] = moved > lower[i] && moved < upper[i] ? moved : x;
    hasMoved ||= asked[i] !== x;
  }
  return hasMoved;
}

/**
 * A step along a curved constraint leaves it. This bends the line back by what the trial's constraints missed their
 * prediction by. Returns false where that would change the step too much to be trusted.
 */
export function correctStep(
  search: NewtonSearch,
  context: Context,
  system: NewtonSystem,
  found: Float64Array,
): boolean {
  const { current, penalties, step, correction, sizes, line } = search;
  const { rightSide, solution } = system;
  const n = correction.length;
  recall(search, context.space, system);
  rightSide.fill(0);
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0 || context.space.constraints[j].linear) continue;
    rightSide[n + j] = current.constraints[j] + line.length * system.rowTimes(j, step) - found[j];
  }
  solve(search, context, system, solution);
  let bend = 0;
  let reach = 0;
  for (let i = 0; i < n; i++) {
    if (sizes[i] === 0) continue;
    bend = Math.max(bend, Math.abs(solution[i]) / sizes[i]);
    reach = Math.max(reach, (line.length * Math.abs(step[i])) / sizes[i]);
  }
  if (!(bend > 0 && bend < reach)) return false;
  for (let i = 0; i < n; i++) correction[i] += solution[i] / (line.length * line.length);
  return true;
}

/** Moves the multipliers along the step. It is called before the current point is. */
export function moveDuals(search: NewtonSearch, space: Space, length: number): void {
  const { lower, upper, lowerDuals, upperDuals, penalties, duals, step, barrier } = search;
  const { x } = search.current;
  const n = x.length;
  const lowerChange = (i: number): number => partnerChange(barrier, lowerDuals[i], x[i] - lower[i], step[i]);
  const upperChange = (i: number): number => partnerChange(barrier, upperDuals[i], upper[i] - x[i], -step[i]);
  let longest = 1;
  for (let i = 0; i < n; i++) {
    if (lower[i] === upper[i]) continue;
    longest = keepingPositive(keepingPositive(longest, lowerDuals[i], lowerChange(i)), upperDuals[i], upperChange(i));
  }
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0) continue;
    longest = keepingPositive(longest, penalties[j] - duals[j], -step[n + j]);
    longest = keepingPositive(longest, priceBelow(search, space, j) + duals[j], step[n + j]);
  }
  // One multiplier that would reach 0 is stopped short on its own, so that it does not hold back all the others.
  const share = Math.max(longest, length);
  const moved = (value: number, change: number): number => Math.max(share * change, -TO_BOUNDARY * value);
  const nearCentre = (dual: number, gap: number): number =>
    Math.max(barrier / gap / DUAL_SPREAD, Math.min((DUAL_SPREAD * barrier) / gap, dual));
  for (let i = 0; i < n; i++) {
    if (lower[i] === upper[i]) continue;
    lowerDuals[i] = nearCentre(lowerDuals[i] + moved(lowerDuals[i], lowerChange(i)), x[i] - lower[i]);
    upperDuals[i] = nearCentre(upperDuals[i] + moved(upperDuals[i], upperChange(i)), upper[i] - x[i]);
  }
  for (let j = 0; j < penalties.length; j++) {
    if (penalties[j] === 0) continue;
    const change = step[n + j];
    duals[j] +=
      change < 0 ? moved(priceBelow(search, space, j) + duals[j], change) : -moved(penalties[j] - duals[j], -change);
  }
}
