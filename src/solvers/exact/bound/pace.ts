// Decides whether the proof is worth more work, from how fast it has lately been closing.
import { log } from "../../../math/elementary.ts";
import type { Context } from "../../solver.ts";

/** The work that any proof gets before it is judged: about the time of a short search. */
const GRACE_WORK = 4e6;
/** Constraints and integers make searches less sure, and a tree's first gains slower. */
const GRACE_PER_ROW_OR_INTEGER = 1e7;
/** A proof whose gap is down to this share of the value is likely to end, and gets this many times as much. */
const NEARLY_CLOSED = { gap: 0.03, graces: 5 };
/** A proof's pace usually quickens towards its end, so its forecast may pass the work that is left by this factor. */
const OPTIMISM = 4;
/** While searches go on, a proof that is not closing still gets this share of the work, for the points that it finds. */
const SMALLEST_SHARE = 0.3;

/** The share of a constrained model's evaluations that is kept for descents from the relaxations' solutions. */
export const RESERVED_SHARE = 0.2;

/** A reading is taken each time that the work has grown by this factor. */
const READING_RATIO = 1.5;
/** From this share of the budget on, the searches are about to close. */
const LATE_SHARE = 0.95 - RESERVED_SHARE;

/** Having closed this share of the tree between two readings is progress even where the bound stands still. */
const SURE_SHARE = 0.05;

interface Reading {
  work: number;
  bound: number;
  closedShare: number;
}

export interface Pace {
  /** The last three. */
  readings: Reading[];
  isClosing: boolean;
}

export function createPace(): Pace {
  return { readings: [], isClosing: true };
}

/** Whether the proof would end in time at its pace between two readings, by its gap or by the share that is closed. */
function wouldEnd(then: Reading, now: Reading, enough: number, { allowance, work }: Context): boolean {
  if (now.bound === -Infinity) return false;
  const workLeft = OPTIMISM * (allowance - work);
  // The bound of a tree rises by about the same amount each time that its work is doubled.
  const doublings = log(1 + workLeft / now.work) / log(now.work / then.work);
  const bound = now.bound + doublings * (now.bound - then.bound);
  const closedShare = now.closedShare + ((now.closedShare - then.closedShare) * workLeft) / (now.work - then.work);
  return (
    bound >= enough || (closedShare >= 1 && now.bound > then.bound) || now.closedShare - then.closedShare > SURE_SHARE
  );
}

export function notePace(pace: Pace, now: Reading, enough: number, context: Context): void {
  const last = pace.readings.at(-1);
  if (last && now.work < READING_RATIO * last.work) return;
  pace.readings = [...pace.readings.slice(-2), now];
  pace.isClosing = wouldEnd(pace.readings[0], now, enough, context);
}

/** `work` is what the proof has had. */
export function deservesWork({ isClosing }: Pace, work: number, context: Context): boolean {
  const { space, best, bound, need, stopsWhenConverged } = context;
  const difficulty = space.constraints.length + space.integer.reduce((count, isInteger) => count + isInteger, 0);
  if (isClosing || best?.infeasibility !== 0) return true;
  const graces =
    best.value - bound < NEARLY_CLOSED.gap * Math.abs(best.value - space.offset) ? NEARLY_CLOSED.graces : 1;
  if (work < graces * (GRACE_WORK + GRACE_PER_ROW_OR_INTEGER * difficulty)) return true;
  if (need === "proof") return false;
  // Work that the searches will not get to use, since their evaluations run out first, costs them nothing.
  const isSpare = context.work / context.allowance < context.evaluations / context.budget;
  const isLate = context.spent >= LATE_SHARE * context.budget;
  return work < SMALLEST_SHARE * context.work || (isSpare && isLate && (difficulty > 0 || !stopsWhenConverged));
}
