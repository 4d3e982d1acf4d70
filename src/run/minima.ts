// The one store of minima, and the evidence that it gathers of whether the best of them is the lowest.
import { compareScores, copyCandidate, isBetter } from "../solvers/candidate.ts";
import { areInOneBasin, isClearlyBetter, type Minimum, type Outcome } from "../solvers/minimum.ts";
import type { Space } from "../solvers/space.ts";

export interface Minima {
  /** One for each basin, best first. */
  points: Minimum[];
  /** The independent searches that have ended. */
  restarts: number;
  /** Those that ended at the best value. */
  arrivals: number;
  /** The points that searches have tried by their own means. */
  trials: number;
  /** Those and the run's evaluations, when the best value was first reached. */
  foundAt: number;
  /** `restarts` when a search last settled in a basin that was not known. */
  newestAt: number;
}

export function createMinima(): Minima {
  return { points: [], restarts: 0, arrivals: 0, trials: 0, foundAt: 0, newestAt: 0 };
}

export function keepOutcome(
  store: Minima,
  space: Space,
  outcome: Outcome,
  evaluations: number,
  capacity: number,
): void {
  if (!Number.isFinite(outcome.value)) return;
  const { points } = store;
  store.trials += outcome.trials ?? 0;
  if (points.length === 0 || isClearlyBetter(space, outcome, points[0])) {
    store.arrivals = 0;
    store.foundAt = evaluations + store.trials;
  }
  const hasArrived = points.length === 0 || !isClearlyBetter(space, points[0], outcome);
  if (outcome.independent) store.restarts++;
  if (outcome.independent && hasArrived) store.arrivals++;
  if (points.length >= capacity && !isBetter(outcome, points[capacity - 1])) return;

  const { standing, noise } = outcome;
  const twin = points.find((point) => areInOneBasin(space, point, outcome));
  if (standing !== "passing" && (!twin || twin.hits === 0)) store.newestAt = store.restarts;
  if (twin) merge(space, twin, outcome);
  else points.push({ ...copyCandidate(outcome), standing, noise, hits: Number(standing !== "passing") });
  points.sort(compareScores).splice(capacity);
}

function merge(space: Space, kept: Minimum, outcome: Outcome): void {
  if (isClearlyBetter(space, kept, outcome)) return;
  if (isClearlyBetter(space, outcome, kept) || kept.standing === "passing") kept.standing = outcome.standing;
  // A polish is the end of a search that has been counted already.
  if (outcome.standing !== "passing" && !(outcome.exact && kept.hits > 0)) kept.hits++;
  kept.noise = outcome.noise || kept.noise;
  if (outcome.exact || isBetter(outcome, kept)) Object.assign(kept, copyCandidate(outcome));
}

/** The local minima: the best point if a search has settled there, and the others that have passed their check. */
export function trueMinima({ points }: Minima): Minimum[] {
  return points.filter(
    ({ standing, infeasibility }, k) =>
      infeasibility === 0 && (k === 0 ? standing !== "passing" : standing === "checked"),
  );
}
