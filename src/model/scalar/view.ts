// The model with every loop written out, as a flat graph of single numbers. It serves whatever must see structure:
// telling linear from curved, presolve, sparse derivatives and bounds.

import { productDown, productUp, sumDown, sumUp } from "../../math/elementary.ts";
import { type Intervals, State } from "../operators/intervals.ts";
import type { Polyline } from "../operators/polyline.ts";
import { enclose, OPERATOR_AT } from "../operators/table.ts";

/** The nodes that are not rows of the operator table. Their numbers are above every opcode. */
export const Kind = {
  /** Node i is variable i, for each i below the dimension, and no other node is a variable. */
  variable: 252,
  /** The number in `values`. */
  constant: 253,
  /** `values` plus the weighted arguments, which are distinct, in rising order, and never constants. */
  sum: 254,
  /** `interp` of its argument in polylines[values]. A variable with listed values is read through one. */
  lookup: 255,
} as const;

/**
 * Arguments come before their users, and equal subexpressions are one node. Sums are flat, and constant factors are
 * moved out of products into their weights: 2*x*(3*y) is a sum of mul(x, y) alone. A sum has another sum as an
 * argument only where that one is long and much used, as in a long recurrence, whose flat form would be quadratic.
 * There is no add, sub or neg, and x^3 or x^1.5 is one `pow`.
 */
export interface ScalarView {
  readonly dimension: number;
  readonly size: number;
  /** A Kind, or an opcode whose row is in OPERATOR_AT. */
  readonly ops: Uint8Array;
  /** The arguments of node i are args[starts[i]] up to, but not including, args[starts[i + 1]]. */
  readonly starts: Int32Array;
  readonly args: Int32Array;
  /** Beside `args`; 1 outside sums. A weight is 0 only where its term may be undefined, and the sum with it. */
  readonly weights: Float64Array;
  readonly values: Float64Array;
  /** How far flattening may have rounded each weight, and each sum's constant. Enclosures allow for it. */
  readonly weightErrors: Float64Array;
  readonly valueErrors: Float64Array;
  readonly polylines: readonly Polyline[];
  /** The node of the objective, in the caller's sense. */
  readonly objective: number;
  /** The node of each constraint row's c, in the order of the evaluator's. */
  readonly rows: Int32Array;
}

/** Writes every node's value at a point. They differ from the evaluator's by the roundings of regrouped sums. */
export function evaluateView(view: ScalarView, point: ArrayLike<number>, into: Float64Array): void {
  const { ops, starts, args, weights, values } = view;
  for (let node = 0; node < view.size; node++) {
    const op = ops[node];
    const first = starts[node];
    const end = starts[node + 1];
    if (op === Kind.variable) into[node] = point[node];
    else if (op === Kind.lookup) into[node] = view.polylines[values[node]].value(into[args[first]]);
    else if (op === Kind.sum || op === Kind.constant) {
      let total = values[node];
      for (let k = first; k < end; k++) total += weights[k] * into[args[k]];
      into[node] = total;
    } else {
      const second = Math.min(first + 1, end - 1);
      into[node] = OPERATOR_AT[op].value(into[args[first]], into[args[second]], into[args[end - 1]]);
    }
  }
}

function encloseSum(view: ScalarView, slots: Intervals, node: number): void {
  const { args, weights, weightErrors } = view;
  const { lower, upper } = slots;
  let state: number = Number.isFinite(view.values[node]) ? State.continuous : State.partial;
  let low = view.values[node];
  let high = low;
  let errorBelow = view.valueErrors[node];
  let errorAbove = errorBelow;
  for (let k = view.starts[node]; k < view.starts[node + 1]; k++) {
    const weight = weights[k];
    const lowEnd = weight < 0 ? upper[args[k]] : lower[args[k]];
    const highEnd = weight < 0 ? lower[args[k]] : upper[args[k]];
    state = Math.max(state, slots.state[args[k]], Number.isFinite(weight) ? State.continuous : State.partial);
    low = sumDown(low, productDown(weight, lowEnd));
    high = sumUp(high, productUp(weight, highEnd));
    if (weightErrors[k] === 0) continue;
    errorBelow += weightErrors[k] * Math.abs(lowEnd);
    errorAbove += weightErrors[k] * Math.abs(highEnd);
  }
  // Doubling the errors covers the roundings in adding them up.
  if (state === State.empty) slots.setEmpty(node);
  else slots.set(node, sumDown(low, -2 * errorBelow), sumUp(high, 2 * errorAbove), state);
}

/** Encloses a node other than a variable in its own slot, from its arguments' slots. */
export function encloseNode(view: ScalarView, slots: Intervals, node: number): void {
  const { args, values } = view;
  const op = view.ops[node];
  const first = view.starts[node];
  const last = view.starts[node + 1] - 1;
  if (op === Kind.sum) encloseSum(view, slots, node);
  else if (op === Kind.constant) slots.setConstant(node, values[node]);
  else if (op === Kind.lookup) view.polylines[values[node]].enclose(slots, node, args[first]);
  else enclose(OPERATOR_AT[op], slots, node, args[first], args[Math.min(first + 1, last)], args[last]);
}

/** Encloses every node over a box. `slots` must have one slot for each node. */
export function encloseView(view: ScalarView, lower: Float64Array, upper: Float64Array, slots: Intervals): void {
  for (let node = 0; node < view.dimension; node++) slots.set(node, lower[node], upper[node], State.continuous);
  for (let node = view.dimension; node < view.size; node++) encloseNode(view, slots, node);
}
