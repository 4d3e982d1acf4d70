// Narrows a box: forwards from arguments to results, and backwards from what a result may be to its arguments.
import { Intervals, State } from "../../../model/operators/intervals.ts";
import { OPERATOR_AT, OPERATORS } from "../../../model/operators/table.ts";
import { encloseNode, Kind } from "../../../model/scalar/view.ts";
import { ROUNDING } from "../simplex/program.ts";
import type { Box } from "./box.ts";
import { narrowArguments } from "./inverses.ts";
import { exponentOf } from "./network.ts";

/** Each sweep gains less than the last, and two rows can trade small steps for ever. */
const MOST_SWEEPS = 12;
/** A larger term would drown the others in its rounding, so it counts as having no bound. */
const HUGE = 1e18;
const { abs, div, square } = OPERATORS;
const TOTAL = new Intervals(1);

/** The share of its terms' size by which a sum may be off, in whatever order the evaluator adds them. */
function roundingOf(terms: number): number {
  return (terms + 8) * Number.EPSILON;
}

/** How far a sum may be from its terms, beyond the share of each coefficient that a program allows for. */
export function doubtOf(box: Box, node: number): number {
  const { starts, args, weights, weightErrors, values, valueErrors } = box.network.view;
  let doubt = 2 * valueErrors[node] + ROUNDING * Math.abs(values[node]);
  for (let k = starts[node]; k < starts[node + 1]; k++) {
    if (!box.isNumber(args[k]) || !Number.isFinite(weights[k])) return Infinity;
    if (weightErrors[k] > 0.1 * ROUNDING * Math.abs(weights[k])) doubt += 2 * weightErrors[k] * box.farthest(args[k]);
  }
  return doubt;
}

/** Encloses a sum in TOTAL, leaving out the terms that reach `limit`. Their counts go to `unbounded`. */
function encloseTerms(box: Box, node: number, limit: number, unbounded: Int32Array): void {
  const { starts, args, weights, weightErrors, values, valueErrors } = box.network.view;
  const { lower, upper } = box;
  const rounding = roundingOf(starts[node + 1] - starts[node]);
  const error = 2 * valueErrors[node] + rounding * Math.abs(values[node]);
  let low = values[node] - error;
  let high = values[node] + error;
  let state: number = Number.isFinite(values[node]) ? State.continuous : State.partial;
  unbounded[0] = unbounded[1] = 0;
  for (let k = starts[node]; k < starts[node + 1]; k++) {
    const weight = weights[k];
    const arg = args[k];
    state = Math.max(state, box.state[arg], Number.isFinite(weight) ? State.continuous : State.partial);
    if (weight === 0 && weightErrors[k] === 0) continue;
    const lowEnd = weight < 0 ? upper[arg] : lower[arg];
    const highEnd = weight < 0 ? lower[arg] : upper[arg];
    const doubt = 2 * weightErrors[k] + rounding * Math.abs(weight);
    if (Math.abs(weight * lowEnd) < limit) low += weight * lowEnd - doubt * Math.abs(lowEnd);
    else unbounded[0]++;
    if (Math.abs(weight * highEnd) < limit) high += weight * highEnd + doubt * Math.abs(highEnd);
    else unbounded[1]++;
  }
  TOTAL.set(0, low, high, state);
  box.work += 20 + 7 * (starts[node + 1] - starts[node]);
}

const UNBOUNDED = new Int32Array(2);

function narrowTerms(box: Box, node: number): void {
  const { starts, args, weights, weightErrors } = box.network.view;
  const { lower, upper } = box;
  const rounding = roundingOf(starts[node + 1] - starts[node]);
  encloseTerms(box, node, HUGE, UNBOUNDED);
  // How far the terms may rise from their least values, and fall from their greatest.
  const rise = upper[node] - TOTAL.lower[0] + rounding * Math.abs(upper[node]);
  const fall = TOTAL.upper[0] - lower[node] + rounding * Math.abs(lower[node]);
  for (let k = starts[node]; k < starts[node + 1]; k++) {
    const weight = weights[k];
    const arg = args[k];
    const doubt = (2 * weightErrors[k]) / Math.abs(weight) + rounding;
    if (!(doubt < 0.1) || !box.isNumber(arg)) continue;
    const least = weight * (weight < 0 ? upper[arg] : lower[arg]);
    const most = weight * (weight < 0 ? lower[arg] : upper[arg]);
    const hasLeast = Math.abs(least) < HUGE;
    const hasMost = Math.abs(most) < HUGE;
    const high = UNBOUNDED[0] > (hasLeast ? 0 : 1) ? Infinity : rise + (hasLeast ? least : 0);
    const low = UNBOUNDED[1] > (hasMost ? 0 : 1) ? -Infinity : (hasMost ? most : 0) - fall;
    if (!(high < most || low > least)) continue;
    const from = (weight < 0 ? high : low) / weight;
    const until = (weight < 0 ? low : high) / weight;
    box.narrow(arg, from - 2 * doubt * Math.abs(from), until + 2 * doubt * Math.abs(until));
  }
  box.work += 7 * (starts[node + 1] - starts[node]);
}

/** At a pole the evaluator takes the sign of the infinity from that of a zero, which an interval does not know. */
function mayTurnAtPole(box: Box, node: number): boolean {
  const { view } = box.network;
  const isQuotient = view.ops[node] === div.opcode;
  if (!isQuotient && !(view.ops[node] === OPERATORS.pow.opcode && !(exponentOf(view, node) > 0))) return false;
  const divisor = view.args[view.starts[node] + Number(isQuotient)];
  const op = view.ops[divisor];
  const isPlusZero = box.lower[divisor] === 0 && (op === Kind.variable || op === square.opcode || op === abs.opcode);
  return box.holds(divisor, 0) && !isPlusZero && (box.lower[node] === -Infinity || box.upper[node] === Infinity);
}

/** Returns whether the node's own interval is narrower than its arguments make it, so that it has something to tell them. */
function encloseResult(box: Box, node: number): boolean {
  const { view, needed } = box.network;
  const { lower, upper, state } = box;
  const [oldLower, oldUpper, oldState] = [lower[node], upper[node], state[node]];
  if (view.ops[node] === Kind.sum) {
    encloseTerms(box, node, Infinity, UNBOUNDED);
    box.set(node, UNBOUNDED[0] ? -Infinity : TOTAL.lower[0], UNBOUNDED[1] ? Infinity : TOTAL.upper[0], TOTAL.state[0]);
  } else {
    encloseNode(view, box, node);
    box.work += 70 + 3 * (OPERATOR_AT[view.ops[node]]?.cost ?? 0);
    const isOpen = state[node] === State.partial && !needed[node] && mayTurnAtPole(box, node);
    if (isOpen) box.set(node, -Infinity, Infinity, State.partial);
  }
  const [low, high, newState] = [lower[node], upper[node], state[node]];
  box.set(node, oldLower, oldUpper, oldState);
  if (oldState === State.empty) return false;
  if (newState === State.empty) box.vacate(node);
  else if (newState < oldState) {
    state[node] = newState;
    box.touch(node);
  }
  if (newState !== State.empty) box.narrow(node, low, high);
  return newState === State.partial || lower[node] > low || upper[node] < high;
}

/** Returns false if the box holds no feasible point. */
export function propagate(box: Box): boolean {
  const { dimension, size, ops } = box.network.view;
  const { dueForward, dueBackward } = box;
  for (let sweep = 0, isDue = true; sweep < MOST_SWEEPS && isDue && !box.isEmpty; sweep++) {
    isDue = false;
    box.work += 2 * size;
    for (let node = dimension; node < size && !box.isEmpty; node++) {
      if (!dueForward[node]) continue;
      dueForward[node] = 0;
      dueBackward[node] = Number(encloseResult(box, node));
    }
    for (let node = size - 1; node >= dimension && !box.isEmpty; node--) {
      if (!dueBackward[node]) continue;
      dueBackward[node] = 0;
      if (!box.isNumber(node) || ops[node] === Kind.constant) continue;
      isDue = true;
      if (ops[node] === Kind.sum) narrowTerms(box, node);
      else narrowArguments(box, node);
    }
  }
  return !box.isEmpty;
}
