// Which point to try next: the one whose expected improvement, times its chance of being feasible, is greatest.
import { exp, log } from "../../math/elementary.ts";
import type { Cube } from "./cube.ts";
import type { Posterior, Process } from "./process.ts";

/** Random points, and the climbs that follow: from the best of those and from the best trials. */
const RANDOM_POINTS = 50;
export const CLIMBS_FROM_TRIALS = 2;
const STEPS_PER_CLIMB = 50;
/** The best climb goes on for this many more. */
const FINAL_STEPS = 60;
export const PREDICTIONS = RANDOM_POINTS + (1 + CLIMBS_FROM_TRIALS) * STEPS_PER_CLIMB + FINAL_STEPS;

export interface Outlook {
  process: Process;
  objective: Posterior;
  constraints: readonly Posterior[];
  /** The value to improve on; Infinity while no trial is feasible. */
  toBeat: number;
  /** Points that are not to be tried again. */
  taken: readonly Float64Array[];
}

interface Rated {
  point: Float64Array;
  worth: number;
}

/** ln E[max(0, z + N)] for a standard normal N. It is max(0, z) + φ(z)·(1 - |z|·Mills' ratio), the last fitted to 3%. */
function logImprovement(z: number): number {
  const t = Math.abs(z);
  const logTail = -0.5 * t * t - log(Math.sqrt(2 * Math.PI) * (1 + t * t + (2 * t) / (t + 1.2)));
  return z > 0 ? log(z + exp(logTail)) : logTail;
}

/** ln Φ(z), by the logistic curve that is nearest to Φ. */
function logChance(z: number): number {
  return Math.min(0, 1.702 * z) - log(1 + exp(-1.702 * Math.abs(z)));
}

/** The logarithm of a point's worth, or -Infinity once it is clear that it is no more than `rival`. */
function worthOf({ process, objective, constraints, toBeat }: Outlook, point: Float64Array, rival: number): number {
  process.lookAt(point);
  const gain = toBeat - process.meanOf(objective);
  const improvementWith = (uncertainty: number): number => {
    const deviation = uncertainty * objective.deviation;
    return Number.isFinite(gain) ? log(deviation) + logImprovement(gain / deviation) : 0;
  };
  if (improvementWith(process.mostUncertainty()) <= rival) return Number.NEGATIVE_INFINITY;
  const uncertainty = process.uncertainty();
  let worth = improvementWith(uncertainty);
  for (const row of constraints) worth += logChance(-process.meanOf(row) / (uncertainty * row.deviation));
  return worth;
}

export function isSamePoint(a: Float64Array, b: Float64Array): boolean {
  return a.every((share, i) => share === b[i]);
}

/** Null where every point that was looked at is taken. */
export function choosePoint(cube: Cube, outlook: Outlook, bestTrials: readonly Float64Array[]): Float64Array | null {
  const better = (held: Rated, point: Float64Array): Rated => {
    const worth = worthOf(outlook, point, held.worth);
    return worth > held.worth && !outlook.taken.some((taken) => isSamePoint(taken, point)) ? { point, worth } : held;
  };
  const climb = (from: Rated, steps: number): Rated => {
    let held = from;
    for (let k = 0; k < steps; k++) held = better(held, cube.neighbourOf(held.point));
    return held;
  };
  const unrated = (point: Float64Array): Rated => ({ point, worth: Number.NEGATIVE_INFINITY });

  let drawn = unrated(cube.randomPoint());
  for (let k = 0; k < RANDOM_POINTS; k++) drawn = better(drawn, cube.randomPoint());
  const ends = [drawn, ...bestTrials.map(unrated)].map((from) => climb(from, STEPS_PER_CLIMB));
  const { point, worth } = climb(
    ends.reduce((a, b) => (b.worth > a.worth ? b : a)),
    FINAL_STEPS,
  );
  return worth > Number.NEGATIVE_INFINITY ? point : null;
}
