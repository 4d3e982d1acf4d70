// A primal-dual interior-point Newton method with exact sparse Hessians: one factorisation, a line search on the merit
// of state.ts, and again, with μ lowered whenever the step has little left to gain at its present value.
import type { Batch } from "../../batch.ts";
import { beats } from "../../candidate.ts";
import type { Context, Solver } from "../../solver.ts";
import { copyIterate, type Iterate, readIterate } from "../iterate.ts";
import { beginMerit, gainAt, measure, raisePenalties, relaxPenalties, resetSlacks, weighViolations } from "./merit.ts";
import type { NewtonSearch } from "./state.ts";
import { chooseStep, correctStep, factor, moveDuals, placeTrial } from "./step.ts";
import { type NewtonSystem, newtonSystemOf } from "./system.ts";

/** μ is lowered once the step would gain less than this multiple of it for each logarithm. */
const CENTRED = 3;
/** What the violations cost must also be below this multiple of it. */
const CENTRED_VIOLATIONS = 30;
/** Far from feasible, a step that bounds cut below this length shows that μ is too small: it grows towards a share of the gain. */
const JAM = { length: 0.1, growth: 5, share: 0.03 };
/** The factor by which μ falls, and that once the last step was taken whole. */
const BARRIER_FALL = { usual: 0.1, fast: 0.01 };
const WHOLE_LENGTH = 0.9;
const MOST_FALLS = 2;
/** The descent has arrived when it has this many rounding errors left to gain. */
const ARRIVED_NOISES = 100;
/** At a value of 0 there is no rounding error, and this share of the objective's size stands in. */
const LEAST_NOISE = 1e-19;
/** A relaxation has arrived when this share of the value, or of the objective's size, is left. */
const RELAXED_SHARE = 1e-3;
/** Armijo's share of the predicted gain, and the rounding errors by which a step may fall short of it. */
const FORGIVEN_NOISES = 10;
const SUFFICIENT_SHARE = 1e-4;
const MOST_TRIES = 20;
const MOST_CORRECTIONS = 2;
/** A failed length is cut to the minimum of a parabola, within these shares of itself. */
const CUT = { least: 0.1, most: 0.5 };
/** A step is a stall if it is shorter than this, and a descent ends after this many in a row. */
const STALLED_LENGTH = 1e-3;
const MOST_STALLS = 8;
/** Few descents that have met no feasible point by now ever do, and a fresh start is the better bet. */
const MOST_INFEASIBLE_ITERATIONS = 250;
/** A descent is given up when this multiple of what the barrier withholds would not bring it down to `toBeat`. */
const HOPE = 5;
/** That says little in the first steps, or where the function is concave and the barrier still withholds this share. */
const FIRST_ITERATIONS = 3;
const EARLY_SHARE = 1e-3;
/** A variable lands on a bound within this share of its size, unless the multiplier is below this share of that gap. */
const LEAST_FORCE = 0.01;
const LANDING_SHARE = 1e-6;
/** A point pays this many times what its violations gain, so that none wins by using up the tolerance. */
const PRICE_MARKUP = 2;

function systemOf({ space, translation }: Context): NewtonSystem {
  return newtonSystemOf(space, translation) as NewtonSystem;
}

/** `allowance` is how much worse than the best point this one may be, and still take its place. */
function noteBest({ best, duals }: NewtonSearch, { space }: Context, point: Iterate, allowance = 0): void {
  const bothFeasible = point.infeasibility + best.infeasibility === 0;
  const gained = bothFeasible ? weighViolations(space, duals, point) - weighViolations(space, duals, best) : 0;
  const charged = point.value + PRICE_MARKUP * gained - allowance;
  if (beats(charged, point.infeasibility, best.value, best.infeasibility)) copyIterate(point, best);
}

/** What is too little to go on for. */
function toleranceOf({ relaxed, noise, objectiveSize, current }: NewtonSearch): number {
  if (relaxed) return RELAXED_SHARE * Math.max(Math.abs(current.value), RELAXED_SHARE * objectiveSize);
  return ARRIVED_NOISES * Math.max(noise, LEAST_NOISE * objectiveSize);
}

function isHopeless(search: NewtonSearch, { space }: Context): boolean {
  const { settings, current, duals, barrier, pairs, decrease, shift } = search;
  const mayFallFar =
    search.iterations < FIRST_ITERATIONS || (shift > 0 && barrier * pairs > EARLY_SHARE * search.objectiveSize);
  if (settings.toBeat === undefined || mayFallFar) return false;
  return current.value - HOPE * (barrier * pairs + decrease + weighViolations(space, duals, current)) > settings.toBeat;
}

function giveUp(search: NewtonSearch): void {
  search.stage = "done";
  search.isGivenUp = true;
}

/** Puts the variables that have all but reached a bound on it, for good. Returns whether there were any. */
function land(search: NewtonSearch): boolean {
  const { current, asked, lower, upper, sizes } = search;
  let hasMoved = false;
  asked.set(current.x);
  for (let i = 0; i < asked.length; i++) {
    const isLower = asked[i] - lower[i] < upper[i] - asked[i];
    const bound = isLower ? lower[i] : upper[i];
    if (!(Math.abs(asked[i] - bound) < LANDING_SHARE * sizes[i])) continue;
    // A bound that holds the variable has a multiplier. Where that is small too, the minimum may lie just inside.
    const force = ((isLower ? search.lowerDuals[i] : search.upperDuals[i]) * sizes[i]) / search.objectiveSize;
    if (force < (LEAST_FORCE * Math.abs(asked[i] - bound)) / sizes[i]) continue;
    asked[i] = lower[i] = upper[i] = bound;
    hasMoved = true;
  }
  return hasMoved;
}

/** The current point is the minimum, to within the tolerance. */
function arrive(search: NewtonSearch, context: Context): void {
  search.stage = "done";
  search.isGivenUp ||= search.current.value > (search.settings.toBeat ?? Infinity) + toleranceOf(search);
  if (search.relaxed) return;
  noteBest(search, context, search.current, toleranceOf(search));
  search.hasSettled = true;
  if (search.current.infeasibility > 0) return;
  if (!search.hasLanded) search.multipliers = search.duals.slice();
  if (!search.hasLanded && land(search)) search.stage = "land";
  search.hasLanded = true;
}

/** Lowers μ for as long as the step has little to gain. Returns whether the descent has arrived. */
function lowerBarrier(search: NewtonSearch, context: Context, system: NewtonSystem, wasWhole: boolean): boolean {
  const tolerance = toleranceOf(search);
  const isFeasible = search.current.infeasibility === 0;
  const isCentred = (): boolean =>
    weighViolations(context.space, search.duals, search.current) <=
      CENTRED_VIOLATIONS * Math.max(tolerance, search.barrier * search.pairs) &&
    search.decrease <= Math.max(CENTRED * search.barrier * search.pairs, ARRIVED_NOISES * search.meritNoise);
  for (let falls = 0; falls < MOST_FALLS && isCentred(); falls++) {
    if (search.barrier * search.pairs <= tolerance) {
      if (isFeasible || search.relaxed) return true;
      // Constraints with small terms must be met more closely than the objective needs.
      search.stalls++;
    }
    if (falls === 0 && isHopeless(search, context)) giveUp(search);
    search.barrier *= wasWhole ? BARRIER_FALL.fast : BARRIER_FALL.usual;
    search.hasFallen = true;
    chooseStep(search, context, system);
  }
  return false;
}

function isJammed({ line, current, decrease, barrier, pairs }: NewtonSearch): boolean {
  return line.length < JAM.length && current.infeasibility > 0 && barrier * pairs < JAM.share * decrease;
}

function raiseBarrier(search: NewtonSearch, context: Context, system: NewtonSystem): void {
  search.barrier = Math.min(JAM.growth * search.barrier, (JAM.share * search.decrease) / search.pairs);
  search.stalls = Math.max(0, search.stalls - 1);
  chooseStep(search, context, system);
}

/** Chooses the step from a new current point. */
function iterate(search: NewtonSearch, context: Context): void {
  const { space } = context;
  const system = systemOf(context);
  const { maxIterations = Number.POSITIVE_INFINITY } = search.settings;
  const wasWhole = search.stage === "try" && search.line.length > WHOLE_LENGTH;
  system.owner = null;
  system.differentiate(search.current.x);
  context.spend(system.derivatives.work + 5 * system.passWork);
  measure(search, context, system);
  if (search.stage === "start") beginMerit(search, space, system);
  if (search.hasFallen) relaxPenalties(search);
  search.hasFallen = false;
  search.stage = "done";
  const mostIterations = Math.min(maxIterations, search.best.infeasibility > 0 ? MOST_INFEASIBLE_ITERATIONS : Infinity);
  if (search.iterations++ >= mostIterations || search.stalls >= MOST_STALLS) return;
  search.isGivenUp = !raisePenalties(search, space);
  if (search.isGivenUp) return;
  resetSlacks(search, space);
  if (!factor(search, context, system)) return;
  search.stage = "try";
  chooseStep(search, context, system);
  if (isJammed(search)) raiseBarrier(search, context, system);
  if (lowerBarrier(search, context, system, wasWhole)) arrive(search, context);
  else if (!Number.isFinite(search.decrease)) search.stage = "done";
  else placeTrial(search);
}

function hearTrial(search: NewtonSearch, context: Context, trial: Iterate): void {
  const { space } = context;
  const { line, current } = search;
  const predicted = line.length * Math.max(0, search.decrease);
  const gain = Number.isFinite(trial.value) ? gainAt(search, space, trial) : Number.NEGATIVE_INFINITY;
  const isAccepted = gain >= SUFFICIENT_SHARE * predicted - FORGIVEN_NOISES * search.meritNoise;
  if (!isAccepted && ++line.tries < MOST_TRIES) {
    const mayBend = line.tries === line.corrections + 1 && line.corrections < MOST_CORRECTIONS && gain > -Infinity;
    if (mayBend && correctStep(search, context, systemOf(context), trial.constraints)) line.corrections++;
    else line.length *= Math.max(CUT.least, Math.min(CUT.most, 0.5 / (1 - gain / predicted) || 0));
    if (placeTrial(search)) return;
  }
  const isStall = !isAccepted || line.length < STALLED_LENGTH;
  if (isStall) search.stalls++;
  else if (gain > toleranceOf(search)) search.stalls = 0;
  moveDuals(search, space, isAccepted ? line.length : 0);
  if (isAccepted) copyIterate(trial, current);
  iterate(search, context);
}

export const newtonSearch: Solver<NewtonSearch> = {
  ask(search: NewtonSearch, _context: Context, batch: Batch): boolean {
    if (search.stage === "done") return false;
    batch.askPoint("ipm", search.asked, search.relaxed);
    return true;
  },

  tell(search: NewtonSearch, context: Context, batch: Batch): void {
    const { trial } = search;
    readIterate(batch, trial);
    context.spend(4 * systemOf(context).passWork);
    noteBest(search, context, trial);
    if (search.stage === "try") hearTrial(search, context, trial);
    else if (!Number.isFinite(trial.value)) giveUp(search);
    else {
      copyIterate(trial, search.current);
      iterate(search, context);
    }
  },
};
