// Where the derivatives of a scalar view may not be 0, and where each product of the chain rule goes.
import { OPERATOR_AT } from "../../model/operators/table.ts";
import { Kind, type ScalarView } from "../../model/scalar/view.ts";
import { IntList } from "../expression/int-list.ts";
import { OperatorPartials } from "./operator-partials.ts";

/** With these a plan stays under about 25 MB, and one pass over it under 10 ms. */
const MOST_GRADIENT_PRODUCTS = 600_000;
const MOST_HESSIAN_PRODUCTS = 2_000_000;
const MOST_HESSIAN_ENTRIES = 100_000;

/** The variables that derivatives are taken by. */
export interface Unknowns {
  /** The view's variable for each unknown, rising. */
  readonly variables: readonly number[];
  /** The unknowns that are the logarithms of their variables. */
  readonly logarithms: readonly number[];
}

export interface GradientPlan {
  /** Node i depends on unknowns[starts[i]] up to, but not including, unknowns[starts[i + 1]], which rise. */
  readonly starts: Int32Array;
  readonly unknowns: Int32Array;
  /** For each argument of each node in turn, the place in the node's gradient of each entry of the argument's. */
  readonly targets: Int32Array;
  /** Null for all but the rows of the operator table. */
  readonly partials: readonly (OperatorPartials | null)[];
}

export interface HessianPlan {
  /** The places off the diagonal. Entry i of the Hessian is on the diagonal, and entry (unknowns + k) is place k. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The entry that each product is added to, in the order in which they are made. */
  readonly targets: Int32Array;
}

function partialsOf({ ops, starts, args }: ScalarView, gradientStarts: Int32Array): (OperatorPartials | null)[] {
  const made = new Map<number, OperatorPartials>();
  const varies = (arg: number): boolean => gradientStarts[arg + 1] > gradientStarts[arg];
  return Array.from(ops, (op, node) => {
    if (op >= Kind.variable) return null;
    const flags = Array.from(args.subarray(starts[node], starts[node + 1]), varies);
    const key = flags.reduce((bits, flag, k) => bits + (Number(flag) << k), op << 3);
    const partials = made.get(key) ?? new OperatorPartials(OPERATOR_AT[op], flags);
    made.set(key, partials);
    return partials;
  });
}

/** Null where it would be too large. */
export function planGradients(view: ScalarView, { variables }: Unknowns): GradientPlan | null {
  const starts = new Int32Array(view.size + 1);
  const unknowns = new IntList();
  const targets = new IntList();
  /** Where each unknown was last put. */
  const places = new Int32Array(variables.length).fill(-1);
  for (let node = 0; node < view.size; node++) {
    const read: number[] = [];
    for (let edge = view.starts[node]; edge < view.starts[node + 1]; edge++) {
      const arg = view.args[edge];
      for (let at = starts[arg]; at < starts[arg + 1]; at++) read.push(unknowns.get(at));
      if (targets.length + read.length > MOST_GRADIENT_PRODUCTS) return null;
    }
    if (variables[unknowns.length] === node) unknowns.push(unknowns.length);
    for (const unknown of Int32Array.from(read).sort()) {
      if (places[unknown] >= starts[node]) continue;
      places[unknown] = unknowns.length;
      unknowns.push(unknown);
    }
    for (const unknown of read) targets.push(places[unknown]);
    starts[node + 1] = unknowns.length;
  }
  return { starts, unknowns: unknowns.toArray(), targets: targets.toArray(), partials: partialsOf(view, starts) };
}

/** Null where it would be too large. */
export function planHessian(view: ScalarView, gradients: GradientPlan, count: number): HessianPlan | null {
  const { starts, unknowns, partials } = gradients;
  const entries = new Map<number, number>();
  const targets = new IntList();
  const entryAt = (i: number, j: number): number => {
    if (i === j) return i;
    const key = Math.max(i, j) * count + Math.min(i, j);
    const entry = entries.get(key) ?? count + entries.size;
    entries.set(key, entry);
    return entry;
  };
  for (let node = 0; node < view.size; node++) {
    for (const { k, l } of partials[node]?.second ?? []) {
      const a = view.args[view.starts[node] + k];
      const b = view.args[view.starts[node] + l];
      for (let i = starts[a]; i < starts[a + 1]; i++) {
        const end = k === l ? i + 1 : starts[b + 1];
        for (let j = starts[b]; j < end; j++) targets.push(entryAt(unknowns[i], unknowns[j]));
        if (targets.length > MOST_HESSIAN_PRODUCTS || entries.size > MOST_HESSIAN_ENTRIES) return null;
      }
    }
  }
  const keys = Int32Array.from(entries.keys());
  return { rows: keys.map((key) => key / count), columns: keys.map((key) => key % count), targets: targets.toArray() };
}

/** The unknowns in which some function has a kink or a jump. */
export function kinkedUnknowns({ ops }: ScalarView, { starts, unknowns }: GradientPlan): Set<number> {
  const kinked = new Set<number>();
  for (const [node, op] of ops.entries()) {
    if (op !== Kind.lookup && !OPERATOR_AT[op]?.kinked) continue;
    for (let at = starts[node]; at < starts[node + 1]; at++) kinked.add(unknowns[at]);
  }
  return kinked;
}
