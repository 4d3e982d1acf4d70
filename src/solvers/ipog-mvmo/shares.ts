import type { Shares } from "../hybrid/index.ts";
import type { Context } from "../solver.ts";

/** The gradients that one descent needs in an ill-conditioned valley. */
const DESCENT_GRADIENTS = 90;
const STARTS = 0.04;
const DEPTH = 0.3;
const POLISH = 0.02;
const PAIRS = 0.005;
/** OGM's pairs are of no use with fewer gradients than the minima that they are chosen from. */
const PAIR_GRADIENTS = 20;

/** The shares follow what a gradient by differences costs. A phase that ends early leaves the rest to the explorer. */
export function chooseShares({ space, budget }: Context, phases: { ipm: boolean; ogm: boolean }): Shares {
  const gradient = (space.dimension + 2) / budget;
  const ogm = phases.ogm && (space.exactDerivatives || PAIR_GRADIENTS * gradient <= PAIRS) ? PAIRS : 0;
  if (!phases.ipm) return { starts: 0, depth: 0, ogm, polish: 0 };
  const descent = DESCENT_GRADIENTS * gradient;
  if (descent < 0.7) {
    return { starts: STARTS, depth: Math.max(DEPTH, 1.3 * descent), ogm, polish: Math.max(POLISH, descent / 4) };
  }
  // There is room for one descent at most, so it is kept until the other phases have chosen its start.
  return { starts: STARTS, depth: 0.05, ogm, polish: descent < 1.5 ? 0.8 : 0.55 };
}
