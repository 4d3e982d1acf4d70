import type { OperatorName } from "./table.ts";

/** Each makes one number of a loop's turns, as its `pair` operator does of two. The cost is for each turn. */
export const REDUCTIONS = {
  sum: { pair: "add", cost: 0.25 },
  prod: { pair: "mul", cost: 0.8 },
  minOver: { pair: "min", cost: 1.5 },
  maxOver: { pair: "max", cost: 1.5 },
  logsumexpOver: { pair: "logsumexp", cost: 8 },
} as const satisfies Record<string, { pair: OperatorName; cost: number }>;

export type Reduction = keyof typeof REDUCTIONS;

export function isReductionName(op: string): op is Reduction {
  return Object.hasOwn(REDUCTIONS, op);
}
