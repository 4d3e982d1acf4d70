// Decides whether the proof is worth more work, from how fast it has lately been closing.
import { log } from "../../../math/elementary.ts";
import type { Context } from "../../solver.ts";

/** The work that any proof gets before it is judged: about the time of a short search. */
const GRACE_WORK = 1e7;
/** Constraints and integers make searches less sure, and a tree's first gains slower. */
const GRACE_PER_ROW_OR_INTEGER = 1e7;
/** A proof's pace usually quickens towards its end, so its forecast may pass the work that is left by this factor. */
const OPTIMISM = 4;
/** While searches go on, a proof that is not closing still gets this share of the work, for the points that it finds. */
const SMALLEST_SHARE = 0.3;

/** The share of a constrained model's evaluations that is kept for descents from the relaxations' solutions. */
export const RESERVED_SHARE = 0.2;

export interface Reading {
  work: number;
  bound: number;
  closedShare: number;
}

export interface Pace {
  /** Readings at about a half and a quarter of the work so far, and the verdict at the later one. */
  readings: Reading[];
  isClosing: boolean;
}

export function createPace(): Pace {
  return { readings: [], isClosing: true };
}

/** The work in all that the proof would take at its pace between two readings. */
function forecast(then: Reading, now: Reading, { sufficientBound, best }: Context): number {
  const byShare = now.work + ((now.work - then.work) * (1 - now.closedShare)) / (now.closedShare - then.closedShare);
  if (!best || now.bound === -Infinity) return Infinity;
  const tolerance = best.value - sufficientBound;
  const [gapThen, gapNow] = [best.value - then.bound, best.value - now.bound];
  // The gap of a tree that closes falls by about the same amount each time that the work is doubled.
  const doublings = (gapNow - tolerance) / (gapThen - gapNow);
  const byGap =
    doublings * log(now.work / then.work) <= log((OPTIMISM * 1e10) / now.work) ? now.work * (1 + doublings) : Infinity;
  return Math.min(byGap, byShare);
}

export function notePace(pace: Pace, now: Reading, context: Context): void {
  const last = pace.readings.at(-1);
  if (last && now.work < 1.5 * last.work) return;
  pace.readings = [...pace.readings.slice(-2), now];
  pace.isClosing = forecast(pace.readings[0], now, context) - now.work <= OPTIMISM * (context.allowance - context.work);
}

/** `work` is what the proof has had. */
export function deservesWork({ isClosing }: Pace, work: number, context: Context): boolean {
  const { space, best, need, stopsWhenConverged } = context;
  const difficulty = space.constraints.length + space.integer.reduce((count, isInteger) => count + isInteger, 0);
  if (isClosing || work < GRACE_WORK + GRACE_PER_ROW_OR_INTEGER * difficulty || best?.infeasibility !== 0) return true;
  if (need === "proof") return false;
  // Work that the searches will not get to use, since their evaluations run out first, costs them nothing.
  const isSpare = context.work / context.allowance < context.evaluations / context.budget;
  const isLate = context.spent >= (1 - RESERVED_SHARE - 0.05) * context.budget;
  return work < SMALLEST_SHARE * context.work || (isSpare && isLate && (difficulty > 0 || !stopsWhenConverged));
}
