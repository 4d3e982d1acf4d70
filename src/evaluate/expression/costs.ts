// Nanoseconds, measured on the machine of docs/speed.md.
import { POLYLINE_COST } from "../../model/operators/polyline.ts";
import { REDUCTIONS } from "../../model/operators/reductions.ts";
import { PLAIN_COST } from "../../model/operators/rule.ts";
import { OPERATORS } from "../../model/operators/table.ts";

/** For each number that an instruction sweeps. Fused instructions cost as much as a plain one. */
const PER_NUMBER = new Map([
  ...Object.entries({ ...OPERATORS, ...REDUCTIONS }).map(([op, { cost }]) => [op, cost] as const),
  ...Object.entries({ interp: POLYLINE_COST, slope: POLYLINE_COST }),
  ...Object.entries({ gather: 0.4, scatter: 0.9, load: 0.5, store: 0.5, storeRows: 0.5, splat: 0 }),
]);
const DISPATCH = 2;

export const COSTS = {
  /** Entering the kernel. */
  call: 20,
  /** One number into or out of it. */
  copy: 0.4,
  /** One edge of the tape. */
  edge: 1.5,
  /** One term of the Gauss-Newton matrix, outside a loop. */
  product: 0.4,
  /** An angle that may be slow to reduce: up to 45 if it is, and nothing if it is not. */
  wideAngle: 18,
} as const;

/** The cost for one point of an instruction that sweeps `numbers` for it, and is shared by `points`. */
export function instructionCost(op: string, numbers: number, points: number): number {
  return DISPATCH / points + numbers * (PER_NUMBER.get(op) ?? PLAIN_COST);
}
