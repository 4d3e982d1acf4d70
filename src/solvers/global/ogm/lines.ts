// OGM along the lines through one point. The paper's pairs differ in every coordinate, so the slope at one says little
// of where the other's vanishes. Pairs on one line do bracket a minimum, and the jump between them converges on it.
// A sweep scans every line, narrows its promising brackets, and merges the lines' best moves.
import { type Batch, largestBatch } from "../../batch.ts";
import type { Candidate, Score } from "../../candidate.ts";
import type { Context, Solver } from "../../solver.ts";
import type { Region, Space } from "../../space.ts";
import { mapUniform } from "../mvmo/mapping.ts";
import { type Bracket, findBrackets, hopeOf, narrow, nextPlace, type Sample } from "./brackets.ts";
import { axesOf, type CurvatureAxes, curvatureAxes, startCurvatureAxes } from "./curvature-axes.ts";
import { type Directions, extentOf, moveAlong, placeOf, placeOfBase } from "./directions.ts";

export interface LinesSettings {
  /** Points on each line in a scan. */
  scan: number;
  sweeps: number;
  /** A sweep is poor if it gains no more than this share of the sum of its lines' gains. */
  promise: number;
  /** The search ends after this many poor sweeps in a row. */
  patience: number;
  /** The step with which the curvature's axes are measured; null to follow the coordinates. Not for integers. */
  curvatureStep: number | null;
  /** The search is given up once it is converging on a value that is not below this. */
  toBeat: number;
}

export interface Lines extends Directions {
  settings: LinesSettings;
  stage: "start" | "scan" | "jump" | "merge" | "done";
  curvature: CurvatureAxes | null;
  best: Candidate;
  baseScore: Score;
  sweep: number;
  /** The next line to scan, or the jumps made. */
  step: number;
  /** The lowest sample of each line. */
  lowest: Sample[];
  brackets: Bracket[];
  /** The last sweep gained just what its lines promised. */
  isAdditive: boolean;
  /** Sweeps in a row that stayed in their basin, or gained much less than their lines promised. */
  poorSweeps: number;
  /** What the last sweep gained. */
  gained: number;
}

/** The mapping's shape in successive scans: even over the region, then ever denser near the base. */
const SCAN_SHAPES = [0, 8, 0, 16];
/** The most jumps within each bracket in a sweep. Where the lines do not interact, each can be solved to the end. */
const JUMPS = { usual: 4, additive: 30 };
/** The lines do not interact if their merged gain is the sum of their gains to within this share. */
const ADDITIVE_ERROR = 1e-3;
/** A move of this share of a line's length may lead to another basin. Shorter ones are a descent's job. */
const FAR_MOVE = 0.01;
/** The lowest brackets of a line are narrowed: one for this many points of its scan. */
const POINTS_PER_BRACKET = 4;
/** A search is hopeless if it would not win with this many times the gain of its last two sweeps. */
const HOPED_GAINS = 2;
/** The work for each point, and for each of its coordinates along the coordinates and along other axes. */
const WORK = { point: 150, coordinate: 2, axis: 6 };

/** Starts from an evaluated point, or from one that is still to be evaluated. */
export function startLines(best: Candidate, region: Region, settings: LinesSettings): Lines {
  return {
    settings,
    region,
    stage: Number.isFinite(best.value) ? "scan" : "start",
    curvature: null,
    best,
    base: best.x,
    baseScore: best,
    axes: null,
    sweep: 0,
    step: 0,
    lowest: [],
    brackets: [],
    isAdditive: false,
    poorSweeps: 0,
    gained: Number.POSITIVE_INFINITY,
  };
}

export const lines: Solver<Lines> = {
  ask(state: Lines, context: Context, batch: Batch): boolean {
    const { space } = context;
    if (state.stage === "jump" && !askJumps(state, batch)) state.stage = "merge";
    if (state.stage === "merge" && !askMerges(state, space, batch)) endSweep(state);
    if (state.stage === "start") askCopies(state, batch, 1);
    if (state.stage === "scan" && state.settings.curvatureStep && !state.axes) {
      state.curvature ??= startCurvatureAxes(context, state.region, state.best.x, state.settings.curvatureStep);
      if (curvatureAxes.ask(state.curvature, context, batch)) return true;
      state.axes = axesOf(state.curvature, context);
      state.curvature = null;
    }
    if (state.stage === "scan") askScan(state, context, batch);
    if (state.stage === "done") context.keep({ ...state.best, standing: "passing" });
    else context.spend(batch.count * (WORK.point + (state.axes ? WORK.axis : WORK.coordinate) * space.dimension));
    return state.stage !== "done";
  },

  tell(state: Lines, context: Context, batch: Batch): void {
    if (state.curvature) {
      curvatureAxes.tell(state.curvature, context, batch);
      return;
    }
    state.best = batch.bestOf(state.best);
    if (state.stage === "start") beginSweep(state);
    else if (state.stage === "merge") endSweep(state);
    else if (state.stage === "scan") hearScan(state, context.space, batch);
    else {
      const isOpen = (bracket: Bracket, k: number): boolean =>
        k >= batch.count || narrow(bracket, hearSample(state, bracket.line, batch, k));
      state.brackets = state.brackets.filter(isOpen);
      state.step++;
    }
  },
};

/** Asks for `count` copies of the base, for the caller to move. */
function askCopies({ base }: Lines, batch: Batch, count: number): Float64Array {
  const points = batch.askValues("ogm", count);
  for (let k = 0; k < count; k++) points.set(base, k * base.length);
  return points;
}

function askScan(state: Lines, { space, random }: Context, batch: Batch): void {
  const { scan } = state.settings;
  const count = scan * Math.min(space.dimension - state.step, Math.floor(largestBatch(space.dimension) / scan));
  const points = askCopies(state, batch, count);
  const shape = SCAN_SHAPES[state.sweep % SCAN_SHAPES.length];
  for (let first = 0, line = state.step; first < count; first += scan, line++) {
    const [from, to] = extentOf(state, line);
    const mean = (placeOfBase(state, line) - from) / (to - from) || 0;
    const offset = random.uniform();
    for (let k = 0; k < scan; k++) {
      const even = (k + offset) / scan;
      const share = shape ? mapUniform(mean, shape, shape, even) : even;
      moveAlong(state, line, from + (to - from) * share, points, first + k);
    }
  }
}

/** From a feasible base the value is minimised over feasible points; from any other, the infeasibility. */
function heightOf({ baseScore }: Lines, { value, infeasibility }: Score): number {
  if (baseScore.infeasibility > 0) return infeasibility;
  return infeasibility > 0 ? Number.POSITIVE_INFINITY : value;
}

function hearSample(state: Lines, line: number, batch: Batch, k: number): Sample {
  const height = heightOf(state, { value: batch.values[k], infeasibility: batch.infeasibilities[k] });
  const sample = { at: placeOf(state, line, batch.points, k), height };
  if (height < state.lowest[line].height) state.lowest[line] = sample;
  return sample;
}

function hearScan(state: Lines, space: Space, batch: Batch): void {
  const { scan } = state.settings;
  for (let first = 0; first < batch.count; first += scan) {
    const line = state.step++;
    state.lowest[line] = { at: placeOfBase(state, line), height: heightOf(state, state.baseScore) };
    const samples = [state.lowest[line]];
    for (let k = first; k < first + scan; k++) samples.push(hearSample(state, line, batch, k));
    state.brackets.push(...findBrackets(line, samples).slice(0, Math.ceil(scan / POINTS_PER_BRACKET)));
  }
  if (state.step < space.dimension) return;
  state.stage = "jump";
  state.step = 0;
}

function askJumps(state: Lines, batch: Batch): boolean {
  if (state.step >= (state.isAdditive ? JUMPS.additive : JUMPS.usual)) return false;
  state.brackets = state.brackets.filter((bracket) => hopeOf(bracket) < state.lowest[bracket.line].height);
  const asked = state.brackets.slice(0, largestBatch(state.base.length));
  if (asked.length === 0) return false;
  const points = askCopies(state, batch, asked.length);
  for (const [k, bracket] of asked.entries()) moveAlong(state, bracket.line, nextPlace(bracket), points, k);
  return true;
}

/** The best two moves together, the best three, and so on. Where the lines do not interact, the last is best. */
function askMerges(state: Lines, space: Space, batch: Batch): boolean {
  const { lowest } = state;
  const moved = [...lowest.keys()].filter((line) => lowest[line].at !== placeOfBase(state, line));
  if (moved.length < 2) return false;
  moved.sort((a, b) => lowest[a].height - lowest[b].height);
  const points = askCopies(state, batch, moved.length - 1);
  for (const [rank, line] of moved.entries()) {
    const k = Math.max(0, rank - 1);
    if (k > 0) points.copyWithin(k * space.dimension, (k - 1) * space.dimension, k * space.dimension);
    moveAlong(state, line, lowest[line].at, points, k);
  }
  return true;
}

function hasMovedFar(state: Lines): boolean {
  return state.lowest.some(({ at }, line) => {
    const [from, to] = extentOf(state, line);
    return Math.abs(at - placeOfBase(state, line)) > FAR_MOVE * (to - from);
  });
}

function endSweep(state: Lines): void {
  const before = heightOf(state, state.baseScore);
  const promised = state.lowest.reduce((sum, { height }) => sum + (before - height), 0);
  const gained = before - heightOf(state, state.best);
  const moves = state.lowest.filter(({ height }) => height < before).length;
  state.isAdditive = moves > 1 && Math.abs(gained - promised) < ADDITIVE_ERROR * promised;
  const hasPaid = state.isAdditive || (hasMovedFar(state) && gained > state.settings.promise * promised);
  state.poorSweeps = hasPaid ? 0 : state.poorSweeps + 1;
  const { value, infeasibility } = state.best;
  const hopeless = infeasibility === 0 && value - HOPED_GAINS * (gained + state.gained) >= state.settings.toBeat;
  state.gained = gained;
  // Axes that were not quite right are measured again, as other terms may matter less at the better point.
  if (!state.isAdditive) state.axes = null;
  beginSweep(state);
  if (++state.sweep >= state.settings.sweeps || state.poorSweeps >= state.settings.patience || hopeless)
    state.stage = "done";
}

function beginSweep(state: Lines): void {
  state.stage = "scan";
  state.base = state.best.x;
  state.baseScore = state.best;
  state.step = 0;
  state.brackets = [];
}
