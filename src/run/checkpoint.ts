// The stored form of a run. `search` belongs to the engine version that wrote it; any version can read the rest.
import { FEASIBLE_VIOLATION } from "../evaluate/violation.ts";
import type { RandomState } from "../math/random.ts";
import { decode, encode } from "./codec.ts";
import type { Coordinates } from "./coordinates.ts";
import { infeasibilityOf } from "./feasibility.ts";
import { createLedger, type Ledger } from "./ledger.ts";
import { RUN_LIMITS } from "./limits.ts";
import type { SavedBatch } from "./open-batch.ts";
import type { Plan } from "./plan.ts";
import type { Stint } from "./stint.ts";

/** Raise this when the shape of anything but `search` changes, and migrate the older shapes in `readCheckpoint`. */
const FORMAT = 2;

export interface Checkpoint {
  engineVersion: string;
  plan: Plan;
  ledger: Ledger;
  open: SavedBatch | null;
  search: { random: RandomState; stint: Stint };
}

export function writeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  return encode({ format: FORMAT, ...checkpoint });
}

export function readCheckpoint(bytes: Uint8Array): Checkpoint {
  const { format, ...checkpoint } = decode(bytes) as Checkpoint & { format: number };
  if (format === 1) return fromFormat1(checkpoint);
  if (format !== FORMAT) throw new Error(`The run was saved in format ${format}; this release reads up to ${FORMAT}.`);
  return checkpoint;
}

/** Format 1 had no minima, proofs or range of values, and its runs always spent their budgets. */
function fromFormat1({ plan, ledger, open, ...rest }: Checkpoint): Checkpoint {
  const { calibration, ...kept } = ledger as Ledger & { calibration: { scales: Float64Array } | null };
  const rows = kept.trace.rows.map((row) => ({
    ...row,
    feasible: row.violation <= FEASIBLE_VIOLATION,
    bound: Number.NEGATIVE_INFINITY,
  }));
  const values = [...rows, ...kept.archive].map(({ value }) => value);
  return {
    ...rest,
    plan: {
      ...plan,
      gapTolerance: RUN_LIMITS.defaultGapTolerance,
      minima: null,
      stopWhenConverged: false,
      batchSize: null,
    },
    ledger: {
      ...createLedger(kept.maxEvaluations, false),
      ...kept,
      scales: calibration?.scales ?? null,
      lowest: Math.min(...values),
      highest: Math.max(...values),
      best: kept.best && { ...kept.best, phase: rows[rows.length - 1].phase },
      trace: { ...kept.trace, rows },
    },
    open: open && { ...open, origin: "placed" },
  };
}

/** An earlier engine may have had another test of feasibility. */
export function rescoreBest(coordinates: Coordinates, { best, scales }: Ledger): void {
  if (!best || !scales) return;
  const point = { points: best.x, constraints: best.constraints };
  best.infeasibility = infeasibilityOf(coordinates, coordinates.space.constraints, scales, point, 0);
}
