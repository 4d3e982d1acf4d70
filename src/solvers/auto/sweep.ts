// Line scans along each of D axes in turn, for as long as they jump to other basins. This is both the test of
// separability and its use: a function that is separable along the axes is solved in a pass or two.
import type { Batch } from "../batch.ts";
import type { Candidate } from "../candidate.ts";
import type { Context, Solver } from "../solver.ts";
import { askLineScan, type LineScan, startLineScan, tellLineScan } from "./line-scan.ts";
import { askCurvature, type Curvature, startCurvature, tellCurvature } from "./principal-axes.ts";

export interface Sweep {
  best: Candidate;
  /** Null for the variables' own axes, and while the principal ones are being measured. */
  axes: Float64Array | null;
  curvature: Curvature | null;
  line: LineScan | null;
  density: number;
  lines: number;
  /** The number of the latest line that ended in another basin. */
  lastJump: number;
}

const PHASE = "axes";
const MOST_PASSES = 8;

export function startSweep(context: Context, from: Candidate, principal: boolean, density: number): Sweep {
  const curvature = principal ? startCurvature(context, from.x) : null;
  return { best: from, axes: null, curvature, line: null, density, lines: 0, lastJump: 0 };
}

export const sweep: Solver<Sweep> = {
  ask(state: Sweep, context: Context, batch: Batch): boolean {
    const { dimension } = context.space;
    if (state.curvature) askCurvature(state.curvature, context, batch, PHASE);
    else {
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
    if (curvature) {
      state.axes = tellCurvature(curvature, context, batch);
      if (state.axes) state.curvature = null;
    } else if (line) {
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
