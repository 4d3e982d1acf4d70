// Line scans along each of D axes in turn, for as long as they jump to other basins. This is both the test of
// separability and its use: a function that is separable along the axes is solved in a pass or two.
import type { Batch } from "../batch.ts";
import type { Candidate } from "../candidate.ts";
import { anywhere } from "../cma-es/descent.ts";
import { axesOf, type CurvatureAxes, curvatureAxes, startCurvatureAxes } from "../ogm/curvature-axes.ts";
import type { Context, Solver } from "../solver.ts";
import { askLineScan, type LineScan, startLineScan, tellLineScan } from "./line-scan.ts";

export interface Sweep {
  best: Candidate;
  /** Null for the variables' own axes, and while the principal ones are being measured. */
  axes: Float64Array | null;
  /** Where to measure them, until its value is known. */
  centre: Float64Array | null;
  curvature: CurvatureAxes | null;
  line: LineScan | null;
  density: number;
  lines: number;
  /** The number of the latest line that ended in another basin. */
  lastJump: number;
}

const PHASE = "axes";
const MOST_PASSES = 8;
/** The best point may lie on a kink, so the curvature is measured this share of the way to a uniform point. */
const OFFSET = 2e-3;

export function startSweep(context: Context, from: Candidate, principal: boolean, density: number): Sweep {
  const centre = principal ? anywhere(context).x.map((x, i) => from.x[i] + OFFSET * (x - from.x[i])) : null;
  return { best: from, axes: null, centre, curvature: null, line: null, density, lines: 0, lastJump: 0 };
}

export const sweep: Solver<Sweep> = {
  ask(state: Sweep, context: Context, batch: Batch): boolean {
    const { dimension } = context.space;
    if (state.centre) batch.askPoint(PHASE, state.centre);
    else if (state.curvature && curvatureAxes.ask(state.curvature, context, batch)) batch.phase = PHASE;
    else {
      if (state.curvature) state.axes = axesOf(state.curvature, context);
      state.curvature = null;
      while (!state.line?.asked.length) {
        if (state.lines >= Math.min(state.lastJump + dimension, MOST_PASSES * dimension)) return false;
        state.line = nextLine(state, context);
      }
      askLineScan(state.line, batch, PHASE);
    }
    context.spend(500 + batch.count * (60 + 2 * dimension));
    return true;
  },

  tell(state: Sweep, context: Context, batch: Batch): void {
    const { curvature, line } = state;
    if (state.centre) {
      state.curvature = startCurvatureAxes(batch.candidate(0));
      state.centre = null;
    } else if (curvature) curvatureAxes.tell(curvature, context, batch);
    else if (line) {
      tellLineScan(line, batch);
      state.best = line.best;
      if (line.asked.length > 0) return;
      const { width } = context.space;
      let square = 0;
      for (let i = 0; i < width.length; i++) {
        const moved = (line.best.x[i] - line.origin.x[i]) / width[i];
        square += moved * moved;
      }
      if (Math.sqrt(square) * state.density >= 1) state.lastJump = state.lines;
    }
  },
};

function nextLine(state: Sweep, context: Context): LineScan {
  const { dimension, width, integer } = context.space;
  const { axes, best, density } = state;
  const k = state.lines++ % dimension;
  const direction = width.map((size, i) => size * (axes ? axes[k * dimension + i] : Number(i === k)));
  return startLineScan(context, best, direction, integer[k] ? Math.min(density, width[k]) : density);
}
