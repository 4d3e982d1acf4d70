// Planes that come from integers close most of the gap in some models, and in others only make every program larger. So
// they get a trial at the root, once the other planes have done what they can, and are used only if they paid there.
import { type Basis, Family } from "../basis.ts";

/** They must raise the bound by this share of the gap, or of its own size. */
const PAYING_SHARE = { gap: 0.05, size: 0.1 };

export interface Trial {
  stage: "waiting" | "on" | "over";
  /** The bound when it began, and what it added. */
  before: number;
  gain: number;
}

export function createTrial(): Trial {
  return { stage: "waiting", before: 0, gain: 0 };
}

/** The gap is known only once a good point is, so a gain that seemed small may yet turn out to be large. */
export function paysOff({ before, gain }: Trial, enough: number): boolean {
  return (
    gain > Math.min(PAYING_SHARE.gap * Math.abs(enough - before), PAYING_SHARE.size * Math.max(1, Math.abs(before)))
  );
}

/** To be called when the root's rounds have ceased to pay. Returns whether it should be visited again. */
export function advanceTrial(
  trial: Trial,
  basis: Basis,
  root: { bound: number; enough: number; isWhole: boolean },
): boolean {
  const { bound, enough, isWhole } = root;
  if (trial.stage === "waiting" && !isWhole && bound > -Infinity) {
    Object.assign(trial, { stage: "on", before: bound });
    return true;
  }
  if (trial.stage !== "on") return false;
  Object.assign(trial, { stage: "over", gain: bound - trial.before });
  if (paysOff(trial, enough)) return false;
  const count = basis.cuts.length;
  basis.cuts = basis.cuts.filter(({ family }) => family !== Family.fixed);
  return basis.cuts.length < count;
}
