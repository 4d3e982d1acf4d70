// The stored form of a run. `search` belongs to the engine version that wrote it; any version can read the rest.
import type { RandomState } from "../math/random.ts";
import { decode, encode } from "./codec.ts";
import type { Ledger } from "./ledger.ts";
import type { Leg } from "./leg.ts";
import type { SavedBatch } from "./open-batch.ts";
import type { Plan } from "./plan.ts";

/** Raise this when the shape of anything but `search` changes, and migrate the older shapes in `readCheckpoint`. */
const FORMAT = 1;

export interface Checkpoint {
  engineVersion: string;
  plan: Plan;
  ledger: Ledger;
  open: SavedBatch | null;
  search: { random: RandomState; leg: Leg };
}

export function writeCheckpoint(checkpoint: Checkpoint): Uint8Array {
  return encode({ format: FORMAT, ...checkpoint });
}

export function readCheckpoint(bytes: Uint8Array): Checkpoint {
  const { format, ...checkpoint } = decode(bytes) as Checkpoint & { format: number };
  if (format !== FORMAT) throw new Error(`The run was saved in format ${format}; this release reads up to ${FORMAT}.`);
  return checkpoint;
}
