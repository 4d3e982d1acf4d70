// When a run has its answer: at the caller's goal, by a proof, or by the evidence of its restarts.
import type { Problem } from "../evaluate/problem.ts";
import { FEASIBLE_VIOLATION } from "../evaluate/violation.ts";
import { PROBLEM_LIMITS } from "../model/limits.ts";
import { NEAR_OVERFLOW } from "../solvers/candidate.ts";
import { isClearlyBetter, type Minimum } from "../solvers/minimum.ts";
import type { Context } from "../solvers/solver.ts";
import type { Space } from "../solvers/space.ts";
import type { Ledger } from "./ledger.ts";
import { trueMinima } from "./minima.ts";
import type { Plan } from "./plan.ts";

/** Errors below this count as 0, as in the CEC2013 protocol. */
const ZERO_ERROR = 1e-8;
/** An objective that varies by less than this is in tiny units. Its error must fall below this share of its range. */
const TINY_RANGE = 1e-2;
const ZERO_SHARE_OF_RANGE = 1e-12;

/** Arrivals that suffice while nearly every restart ends at the best value. A black box's restarts are far dearer. */
const UNANIMOUS_ARRIVALS = { formula: 30, blackBox: 10 };
const UNANIMOUS_SHARE = 0.9;
/** Where restarts disagree, a better basin may simply be rarer. These arrivals are needed, and the waits below. */
const CONTESTED_ARRIVALS = 10;
/** The run must have lasted this many times as long as the best value took to find, and this long for each variable. */
const WAIT_FACTOR = 3;
const WAIT_PER_VARIABLE = 1000;
/** Well beyond the magnitudes at which most searches begin. */
const DRIFT_UNITS = 1e3;
/** The search for further minima ends after this many restarts without a new one, and as many as went before. */
const FRUITLESS_RESTARTS = 100;
/** A proof whose gap is more than this share of the value does not end the search before it has converged. */
const LOOSE_GAP = 0.02;
/** A gap below this share of the value is only rounding. */
const CLOSED_GAP = 1e-12;
/** The search that a proof with a gap waits for: whichever of these comes first. The work is about 10 ms. */
const BRIEF_SEARCH = { evaluations: 1000, work: 1e7 };
/** A value below this share of the objective's range is 0 but for rounding. */
const ROUNDED_ZERO = 1e-15;

function rangeOf({ lowest, highest }: Ledger): number {
  return Math.max(0, highest - lowest);
}

/** How far a minimised value falls short of the known optimum. */
export function errorOf({ optimum, sign }: Problem, ledger: Ledger, value: number): number | null {
  if (optimum === null) return null;
  const error = Math.min(value - sign * optimum, Number.MAX_VALUE);
  const range = Math.max(rangeOf(ledger), error);
  const zero = range >= TINY_RANGE ? ZERO_ERROR : ZERO_SHARE_OF_RANGE * range + ZERO_ERROR * Math.abs(optimum);
  return error < Math.min(zero, ZERO_ERROR) ? 0 : Math.max(0, error);
}

export function hasReachedGoal(problem: Problem, { target }: Plan, ledger: Ledger): boolean {
  const { best } = ledger;
  if (best?.infeasibility !== 0) return false;
  return (target !== null && best.value <= problem.sign * target) || errorOf(problem, ledger, best.value) === 0;
}

/** What a proof must leave open because the equalities that carry the objective are met only to a tolerance. */
function leewayOf({ outputs }: Space): number {
  return (
    outputs.reduce((total, { multiplier }) => total + Math.abs(multiplier), 0) * FEASIBLE_VIOLATION * (1 + CLOSED_GAP)
  );
}

/**
 * The gap is relative to the value, or absolute near 0; but an objective in tiny units is held to its own range. A run aims
 * at the gap of the value less its `offset` where that is smaller, or a fixed cost of 1e6 would let any point pass.
 */
export function sufficientBound(space: Space, { gapTolerance }: Plan, ledger: Ledger, offset = 0): number {
  const { best } = ledger;
  if (best?.infeasibility !== 0) return Number.POSITIVE_INFINITY;
  const size = Math.min(Math.abs(best.value), Math.abs(best.value - offset));
  const ownGap = gapTolerance * Math.max(size, Math.min(1, rangeOf(ledger)));
  const gap = Math.min(ownGap + leewayOf(space), gapTolerance * Math.max(size, 1));
  // An overflow to -Infinity would let no bound at all pass for a proof.
  return Math.max(-Number.MAX_VALUE, best.value - gap);
}

type Proven = "optimal" | "infeasible" | "unbounded";

export function provenVerdict(space: Space, plan: Plan, ledger: Ledger, offset = 0): Proven | null {
  const { bound, conflict, unbounded } = ledger.proof;
  if (conflict) return "infeasible";
  if (unbounded) return "unbounded";
  return bound >= sufficientBound(space, plan, ledger, offset) ? "optimal" : null;
}

/**
 * Whether a variable lies far out, where no second search has ended. It has then most likely ceased to matter, and restarts
 * agree only on the best that the other variables can do without it.
 */
function hasDrifted({ loose, anchor, unit, scaledByData }: Space, { x, hits }: Minimum): boolean {
  return (
    !scaledByData && hits <= 1 && x.some((value, i) => loose[i] && Math.abs(value - anchor[i]) > DRIFT_UNITS * unit[i])
  );
}

/** Whether the objective has led an integer to the end of the whole numbers, which is no bound of the caller's. */
function hasRunOut({ integer }: Space, x: Float64Array): boolean {
  return x.some((value, i) => integer[i] && Math.abs(value) >= PROBLEM_LIMITS.integerBound);
}

/** Independent restarts have kept arriving at the best value, and have found none better. */
export function hasConverged(space: Space, { best, minima, evaluations, highest }: Ledger): boolean {
  const { points, restarts, arrivals, trials, foundAt } = minima;
  const unanimous = UNANIMOUS_ARRIVALS[space.exactDerivatives ? "formula" : "blackBox"];
  const isUnanimous = arrivals >= unanimous && arrivals >= UNANIMOUS_SHARE * restarts;
  const hasWaited = evaluations + trials >= WAIT_FACTOR * foundAt + WAIT_PER_VARIABLE * space.dimension;
  if (!(isUnanimous || (arrivals >= CONTESTED_ARRIVALS && hasWaited && !hasDrifted(space, points[0])))) return false;
  if (best?.infeasibility !== 0 || best.value < NEAR_OVERFLOW || hasRunOut(space, best.x)) return false;
  // Where every value has been the same, the restarts have only found a plateau.
  return highest > best.value && !isClearlyBetter(space, best, points[0]);
}

/** Near 0 the gap tolerance is absolute, so a bound of 0 proves any small value, though a far smaller one may exist. */
function isLooselyProven(ledger: Ledger): boolean {
  const value = ledger.best?.value ?? 0;
  const isZero = Math.abs(value) <= ROUNDED_ZERO * Math.min(1, rangeOf(ledger));
  return !isZero && value - ledger.proof.bound > LOOSE_GAP * Math.abs(value);
}

/**
 * A gap may hold a point that the caller would tell from the best one: a neighbouring integer, or another basin of an
 * objective that varies little beside its size. So a quick proof that leaves a gap does not end the search at once.
 */
function isHastilyProven({ best, proof, evaluations }: Ledger, work: number): boolean {
  const isEarly = evaluations < BRIEF_SEARCH.evaluations && work < BRIEF_SEARCH.work;
  return isEarly && !!best && best.value - proof.bound > CLOSED_GAP * Math.abs(best.value);
}

function lacksMinima({ minima: wanted }: Plan, { minima }: Ledger): boolean {
  if (wanted === null || minima.restarts >= 2 * minima.newestAt + FRUITLESS_RESTARTS) return false;
  return Math.max(1, trueMinima(minima).length) < wanted;
}

export function whatIsNeeded(space: Space, plan: Plan, ledger: Ledger, work: number): Context["need"] {
  const proven = provenVerdict(space, plan, ledger, space.offset);
  if (proven === "infeasible" || proven === "unbounded") return "finish";
  if (!proven && !(ledger.stopsWhenConverged && hasConverged(space, ledger))) return "search";
  const isInDoubt = proven && (isLooselyProven(ledger) || isHastilyProven(ledger, work));
  if (isInDoubt && !hasConverged(space, ledger)) return "search";
  if (lacksMinima(plan, ledger)) return "search";
  return proven ? "finish" : "proof";
}
