// OGM along the coordinate lines through one point. The paper's pairs differ in every coordinate, so the slope of one
// says little of where the other's vanishes. Pairs on one line do bracket a minimum, and the jump is then exact.
// A sweep scans every line, narrows its promising brackets, and merges the lines' best moves.
import { type Batch, MAX_BATCH } from "../batch.ts";
import { beats, type Candidate, copyCandidate } from "../candidate.ts";
import { mapUniform } from "../mvmo/mapping.ts";
import type { Context, Solver } from "../solver.ts";
import { type Bracket, findBrackets, hopeOf, narrow, predictBottom, type Sample } from "./brackets.ts";

export interface LinesSettings {
  /** Points on each line in a scan. */
  scan: number;
  /** Jumps of each bracket in a sweep, at most. */
  jumps: number;
  sweeps: number;
}

export interface Lines {
  settings: LinesSettings;
  best: Candidate;
  /** The point that this sweep's lines run through. */
  base: Candidate;
  stage: "start" | "scan" | "jump" | "merge" | "done";
  sweep: number;
  /** The next line to scan, or the jumps made. */
  step: number;
  /** The lowest sample of each line. */
  lowest: Sample[];
  brackets: Bracket[];
  idleSweeps: number;
}

/** The mapping's shape in successive scans: even over the box, then ever denser near the base. */
const SCAN_SHAPES = [0, 8, 0, 16];

/** Starts from an evaluated point, or from one that is still to be evaluated. */
export function startLines(start: Candidate | Float64Array, settings: LinesSettings): Lines {
  const known = !(start instanceof Float64Array);
  const unknown = Number.POSITIVE_INFINITY;
  const best = known ? copyCandidate(start) : { x: start.slice(), value: unknown, infeasibility: unknown };
  return {
    settings,
    best,
    base: best,
    stage: known ? "scan" : "start",
    sweep: 0,
    step: 0,
    lowest: [],
    brackets: [],
    idleSweeps: 0,
  };
}

export const lines: Solver<Lines> = {
  ask(state: Lines, context: Context, batch: Batch): boolean {
    if (state.stage === "start") askCopies(state, batch, 1);
    if (state.stage === "jump" && !askJumps(state, context, batch)) state.stage = "merge";
    if (state.stage === "merge" && !askMerges(state, batch)) endSweep(state);
    if (state.stage === "scan") askScan(state, context, batch);
    if (state.stage !== "done") context.spend(batch.count * (150 + 2 * context.space.dimension));
    return state.stage !== "done";
  },

  tell(state: Lines, { space: { dimension } }: Context, batch: Batch): void {
    for (let k = 0; k < batch.count; k++) {
      const { value, infeasibility } = state.best;
      if (beats(batch.values[k], batch.infeasibilities[k], value, infeasibility)) state.best = batch.candidate(k);
    }
    if (state.stage === "start") {
      state.base = state.best;
      state.stage = "scan";
    } else if (state.stage === "merge") endSweep(state);
    else if (state.stage === "scan") hearScan(state, dimension, batch);
    else {
      const isOpen = (bracket: Bracket, k: number): boolean =>
        k >= batch.count || narrow(bracket, hearSample(state, batch, k, bracket.coordinate));
      state.brackets = state.brackets.filter(isOpen);
      state.step++;
    }
  },
};

/** Asks for `count` copies of the base, for the caller to alter. */
function askCopies({ base }: Lines, batch: Batch, count: number): Float64Array {
  const points = batch.askValues("ogm", count);
  for (let k = 0; k < count; k++) points.set(base.x, k * base.x.length);
  return points;
}

function askScan(state: Lines, { space, random }: Context, batch: Batch): void {
  const { dimension, lower, width } = space;
  const { scan } = state.settings;
  const count = Math.min(dimension - state.step, Math.floor(MAX_BATCH / scan));
  const points = askCopies(state, batch, count * scan);
  const shape = SCAN_SHAPES[state.sweep % SCAN_SHAPES.length];
  for (let line = 0; line < count; line++) {
    const i = state.step + line;
    const mean = (state.base.x[i] - lower[i]) / width[i];
    const offset = random.uniform();
    for (let k = 0; k < scan; k++) {
      const share = (k + offset) / scan;
      points[(line * scan + k) * dimension + i] =
        lower[i] + width[i] * (shape ? mapUniform(mean, shape, shape, share) : share);
    }
  }
}

/** From a feasible base the value is minimised over feasible points; from any other, the infeasibility. */
function heightOf({ base }: Lines, value: number, infeasibility: number): number {
  if (base.infeasibility > 0) return infeasibility;
  return infeasibility > 0 ? Number.POSITIVE_INFINITY : value;
}

function hearSample(state: Lines, { points, values, infeasibilities }: Batch, k: number, i: number): Sample {
  const sample = { at: points[k * state.base.x.length + i], height: heightOf(state, values[k], infeasibilities[k]) };
  if (sample.height < state.lowest[i].height) state.lowest[i] = sample;
  return sample;
}

function hearScan(state: Lines, dimension: number, batch: Batch): void {
  const { base, settings } = state;
  for (let first = 0; first < batch.count; first += settings.scan) {
    const i = state.step++;
    state.lowest[i] = { at: base.x[i], height: heightOf(state, base.value, base.infeasibility) };
    const samples = [state.lowest[i]];
    for (let k = first; k < first + settings.scan; k++) samples.push(hearSample(state, batch, k, i));
    const distinct = samples.sort((a, b) => a.at - b.at).filter(({ at }, k) => k === 0 || at !== samples[k - 1].at);
    const brackets = findBrackets(i, distinct).sort((a, b) => a.middle.height - b.middle.height);
    state.brackets.push(...brackets.slice(0, Math.ceil(settings.scan / 4)));
  }
  if (state.step < dimension) return;
  state.stage = "jump";
  state.step = 0;
}

function askJumps(state: Lines, { space }: Context, batch: Batch): boolean {
  if (state.step >= state.settings.jumps) return false;
  state.brackets = state.brackets.filter((bracket) => hopeOf(bracket) < state.lowest[bracket.coordinate].height);
  const asked = state.brackets.slice(0, MAX_BATCH);
  if (asked.length === 0) return false;
  const points = askCopies(state, batch, asked.length);
  for (const [k, bracket] of asked.entries())
    points[k * space.dimension + bracket.coordinate] = predictBottom(bracket).at;
  return true;
}

/** The best two moves together, the best three, and so on. Where coordinates do not interact, the last is best. */
function askMerges(state: Lines, batch: Batch): boolean {
  const { base, lowest } = state;
  const moved = [...lowest.keys()].filter((i) => lowest[i].at !== base.x[i]);
  if (moved.length < 2) return false;
  moved.sort((a, b) => lowest[a].height - lowest[b].height);
  const points = askCopies(state, batch, moved.length - 1);
  for (const [rank, i] of moved.entries()) {
    for (let k = Math.max(0, rank - 1); k < batch.count; k++) points[k * base.x.length + i] = lowest[i].at;
  }
  return true;
}

function endSweep(state: Lines): void {
  state.idleSweeps = state.best === state.base ? state.idleSweeps + 1 : 0;
  state.stage = ++state.sweep < state.settings.sweeps && state.idleSweeps < 2 ? "scan" : "done";
  state.base = state.best;
  state.step = 0;
  state.brackets = [];
}
