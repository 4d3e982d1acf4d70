// The parts that sweep lines. A sweep both tests whether the problem is separable along them, and solves it if it is.
import { copyCandidate, unevaluated } from "../../candidate.ts";
import { chooseSite, randomPoint, regionAround } from "../../regions.ts";
import type { Part } from "../../schedule/part.ts";
import type { Context } from "../../solver.ts";
import { canMeasureCurvature } from "./curvature-axes.ts";
import { type Lines, lines, startLines } from "./lines.ts";
import { askHalfMoves, movesAddUp } from "./separability.ts";

/**
 * The evaluations that must be left for each line: to sweep more than once, to measure the curvature, and for each poor
 * sweep that is put up with.
 */
const PER_LINE = { repeated: 100, curvature: 300, patient: 2000 };
/** The share of the sum of its lines' gains that a sweep must gain. */
const PROMISE = { strict: 0.9, patient: 0.3 };
/** The points of a scan along each line. */
const SCAN = { least: 4, most: 32 };
/** A search may plan scans for this many times what is left, since most end early. */
const OVERBOOKING = 2;
const MOST_SWEEPS = 12;
const MOST_POOR_SWEEPS = 3;
/** How often curvature sweeps begin at the best point again, where axes measured afresh may do better. */
const FROM_BEST_SHARE = 0.5;
/**
 * The steps of the second differences, in widths of the region, for one search after another. A fine step gives the
 * truest directions, but a caller's simulation may be accurate to few digits.
 */
const CURVATURE_STEPS = [1e-6, 1e-6, 1e-3];
/** The weight of sweeps while a better basin, which another part has found, waits for one. */
const NEW_BASIN_WEIGHT = 2;

function eagerForNewBasins(usualWeight: number): Part["weight"] {
  return ({ basinChanged, hasConverged }) => (basinChanged && !hasConverged ? NEW_BASIN_WEIGHT : usualWeight);
}

/** From the best point, or from a random one for as long as that may yet beat it. */
function startSweeps(context: Context, left: number, fromBest: boolean, curvatureStep: number | null): Lines {
  const { best, random, space } = context;
  const perLine = left / space.dimension;
  const origin = fromBest ? best : null;
  const region = origin ? regionAround(context, origin.x) : chooseSite(context).region;
  // A small budget affords coarser, fewer and less patient sweeps.
  return startLines(origin ? copyCandidate(origin) : unevaluated(randomPoint(random, region)), region, {
    scan: Math.max(SCAN.least, Math.min(SCAN.most, Math.floor(perLine / SCAN.least))),
    sweeps: Math.min(MOST_SWEEPS, Math.ceil((OVERBOOKING * perLine) / SCAN.most)),
    promise: perLine > PER_LINE.patient ? PROMISE.patient : PROMISE.strict,
    patience: Math.min(MOST_POOR_SWEEPS, Math.ceil(perLine / PER_LINE.patient)),
    curvatureStep,
    toBeat: !fromBest && best?.infeasibility === 0 ? best.value : Number.POSITIVE_INFINITY,
  });
}

/** For coordinates that hardly interact. */
export const coordinateSweeps: Part<Lines> = {
  ...lines,
  role: "search",
  weight: eagerForNewBasins(0.2),
  wait: 10,
  start: (context, { count, left, basinChanged }) =>
    count === 0 || left > PER_LINE.repeated * context.space.dimension
      ? startSweeps(context, left, basinChanged, null)
      : null,
};

interface TestedSweeps {
  sweeps: Lines;
  /** Null until it has been tested. */
  isSeparable: boolean | null;
}

/** For a small budget, which cannot spare a whole sweep to learn that the coordinates interact. */
export const testedSweeps: Part<TestedSweeps> = {
  role: "search",
  weight: 4,
  polishesItself: true,

  start: (context, { left, basinChanged }) =>
    basinChanged && context.best?.infeasibility === 0
      ? { sweeps: startSweeps(context, left, true, null), isSeparable: null }
      : null,

  ask({ sweeps, isSeparable }, context, batch) {
    if (isSeparable !== null) return isSeparable && lines.ask(sweeps, context, batch);
    askHalfMoves(sweeps, context, batch);
    return true;
  },

  tell(state, context, batch) {
    if (state.isSeparable === null) state.isSeparable = movesAddUp(state.sweeps, batch);
    else lines.tell(state.sweeps, context, batch);
  },
};

/** For other directions that hardly interact. */
export const curvatureSweeps: Part<Lines> = {
  ...lines,
  role: "search",
  weight: eagerForNewBasins(0.6),
  wait: 25,
  start(context, { count, left, basinChanged }) {
    const { space, random } = context;
    if (!canMeasureCurvature(space) || left <= PER_LINE.curvature * space.dimension) return null;
    const fromBest = basinChanged || random.uniform() < FROM_BEST_SHARE;
    return startSweeps(context, left, fromBest, CURVATURE_STEPS[count % CURVATURE_STEPS.length]);
  },
};
