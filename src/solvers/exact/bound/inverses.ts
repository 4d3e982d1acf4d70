// From what an operator's result may be to what its arguments may be. The common operators have their inverse here.
// Any other is narrowed by trying slices of its arguments, which needs only its row of the operator table.
import { exp, log, pow } from "../../../math/elementary.ts";
import { State } from "../../../model/operators/intervals.ts";
import { OPERATOR_AT, OPERATORS } from "../../../model/operators/table.ts";
import { encloseNode } from "../../../model/scalar/view.ts";
import { type Box, middleOf } from "./box.ts";
import { exponentOf } from "./network.ts";

/** Covers the error of a function and of its inverse, so that a point which the evaluator accepts is never cut off. */
const ERROR = 1e-12;
/** Covers a result that has underflowed to 0. */
const TINY = 1e-300;
const SLICES = 6;

const down = (x: number): number => x - ERROR * Math.abs(x);
const up = (x: number): number => x + ERROR * Math.abs(x);

/** Narrows a node to the union of [from, until] and the mirror image of [mirrorFrom, mirrorUntil]; either may be empty. */
function narrowToPieces(
  box: Box,
  node: number,
  from: number,
  until: number,
  mirrorFrom: number,
  mirrorUntil: number,
): void {
  const low = Math.max(box.lower[node], down(from));
  const high = Math.min(box.upper[node], up(until));
  const otherLow = Math.max(box.lower[node], -up(mirrorUntil));
  const otherHigh = Math.min(box.upper[node], -down(mirrorFrom));
  if (low > high && otherLow > otherHigh) box.vacate(node);
  else if (low > high) box.narrow(node, otherLow, otherHigh);
  else if (otherLow > otherHigh) box.narrow(node, low, high);
  else box.narrow(node, Math.min(low, otherLow), Math.max(high, otherHigh));
}

/** For factor · other = product. */
function narrowFactor(box: Box, factor: number, other: number, product: number): void {
  const { lower, upper } = box;
  const least = lower[product] - TINY;
  const most = upper[product] + TINY;
  if (least <= 0 && most >= 0 && box.holds(other, 0)) return;
  const near = box.nearest(other);
  const plus = upper[other];
  const minus = -lower[other];
  narrowToPieces(
    box,
    factor,
    plus > 0 ? least / (least < 0 ? near : plus) : Number.MAX_VALUE,
    plus > 0 ? most / (most > 0 ? near : plus) : -1,
    minus > 0 ? least / (least < 0 ? near : minus) : Number.MAX_VALUE,
    minus > 0 ? most / (most > 0 ? near : minus) : -1,
  );
}

/** The size whose power is `result`, or that of 0 where the result is negative. */
function rootOf(result: number, exponent: number): number {
  const size = Math.max(0, result);
  return Math.min(Number.MAX_VALUE, exponent === 2 ? Math.sqrt(size) : pow(size, 1 / exponent));
}

/** `mirror` is 1 where a negative base gives the same result, -1 where it gives the opposite, and 0 where it has none. */
function narrowBase(box: Box, node: number, base: number, exponent: number, mirror: number): void {
  const least = down(box.lower[node]) - TINY;
  const most = up(box.upper[node]) + TINY;
  const first = exponent > 0 ? least : most;
  const last = exponent > 0 ? most : least;
  const from = most < 0 ? Number.MAX_VALUE : rootOf(first, exponent);
  const until = most < 0 ? -1 : rootOf(last, exponent);
  if (mirror > 0) narrowToPieces(box, base, from, until, from, until);
  else if (mirror === 0 || least > 0) narrowToPieces(box, base, from, until, Number.MAX_VALUE, -1);
  else narrowToPieces(box, base, from, until, rootOf(-last, exponent), rootOf(-first, exponent));
}

/** Whether a node can be in its interval while one argument is within a slice. */
function allowsSlice(box: Box, node: number, arg: number, from: number, until: number): boolean {
  const { lower, upper, state } = box;
  const [argLower, argUpper, least, most, known] = [lower[arg], upper[arg], lower[node], upper[node], state[node]];
  lower[arg] = from;
  upper[arg] = until;
  encloseNode(box.network.view, box, node);
  const allows = state[node] !== State.empty && !(lower[node] > most || upper[node] < least);
  box.set(node, least, most, known);
  lower[arg] = argLower;
  upper[arg] = argUpper;
  box.work += 60 + 3 * (OPERATOR_AT[box.network.view.ops[node]]?.cost ?? 0);
  return allows;
}

/** Cuts what it can off one end of an argument, by bisection. */
function shave(box: Box, node: number, arg: number, isLowerEnd: boolean): void {
  const isWhole = box.network.whole[arg] === 1;
  let end = isLowerEnd ? box.lower[arg] : box.upper[arg];
  let inner = isLowerEnd ? box.upper[arg] : box.lower[arg];
  if (Number.isFinite(end) && allowsSlice(box, node, arg, end, end)) return;
  for (let k = 0; k < SLICES; k++) {
    const middle = isLowerEnd ? middleOf(end, inner) : middleOf(inner, end);
    const cut = !isWhole ? middle : isLowerEnd ? Math.floor(middle) : Math.ceil(middle);
    if (!(isLowerEnd ? end <= cut && cut < inner : inner < cut && cut <= end)) break;
    if (allowsSlice(box, node, arg, Math.min(end, cut), Math.max(end, cut))) inner = cut;
    else end = isWhole && Number.isSafeInteger(cut) ? cut + (isLowerEnd ? 1 : -1) : cut;
  }
  box.narrow(arg, isLowerEnd ? end : -Infinity, isLowerEnd ? Infinity : end);
}

/** Returns false if the operator has no inverse here. All its arguments are numbers. */
function invert(box: Box, node: number, a: number, b: number): boolean {
  const { view } = box.network;
  const { lower, upper } = box;
  const operator = OPERATOR_AT[view.ops[node]];
  const exponent = exponentOf(view, node);
  if (operator === OPERATORS.mul) {
    narrowFactor(box, a, b, node);
    if (!box.isEmpty) narrowFactor(box, b, a, node);
  } else if (operator === OPERATORS.div) {
    const products = [lower[node] * lower[b], lower[node] * upper[b], upper[node] * lower[b], upper[node] * upper[b]];
    const ends = products.map((product) => product || 0);
    box.narrow(a, down(Math.min(...ends)), up(Math.max(...ends)));
    if (!box.isEmpty) narrowFactor(box, b, node, a);
  } else if (operator === OPERATORS.abs) narrowBase(box, node, a, 1, 1);
  else if (Number.isFinite(exponent)) {
    narrowBase(box, node, a, exponent, !Number.isInteger(exponent) ? 0 : exponent % 2 === 0 ? 1 : -1);
  } else if (operator === OPERATORS.exp) {
    const least = lower[node] > TINY ? down(log(down(lower[node]))) : -Infinity;
    box.narrow(a, least, up(log(up(upper[node]) + TINY)));
  } else if (operator === OPERATORS.log) box.narrow(a, down(exp(down(lower[node]))), up(exp(up(upper[node]))) + TINY);
  else if (operator === OPERATORS.max) {
    box.narrow(a, upper[b] < lower[node] ? lower[node] : -Infinity, upper[node]);
    box.narrow(b, upper[a] < lower[node] ? lower[node] : -Infinity, upper[node]);
  } else if (operator === OPERATORS.min) {
    box.narrow(a, lower[node], lower[b] > upper[node] ? upper[node] : Infinity);
    box.narrow(b, lower[node], lower[a] > upper[node] ? upper[node] : Infinity);
  } else return false;
  return true;
}

/** The branch of an `if` that is taken throughout the box; -1 if the node is no such `if`. */
export function takenBranch(box: Box, node: number): number {
  const { ops, args, starts } = box.network.view;
  const condition = args[starts[node]];
  if (ops[node] !== OPERATORS.select.opcode || !box.isNumber(condition) || !box.isPoint(condition)) return -1;
  return args[starts[node] + (box.lower[condition] === 0 ? 2 : 1)];
}

export function narrowArguments(box: Box, node: number): void {
  const { args, starts, ops } = box.network.view;
  const first = starts[node];
  const last = starts[node + 1] - 1;
  const branch = takenBranch(box, node);
  box.work += 90;
  if (branch >= 0 && box.isNumber(branch)) box.narrow(branch, box.lower[node], box.upper[node]);
  const isChoice = ops[node] === OPERATORS.select.opcode;
  if (!isChoice && !(box.isNumber(args[first]) && box.isNumber(args[last]))) return;
  if (invert(box, node, args[first], args[last])) return;
  for (let k = first; k <= (isChoice ? first : last) && !box.isEmpty; k++) {
    if (!box.isNumber(args[k]) || box.isPoint(args[k])) continue;
    shave(box, node, args[k], true);
    if (!box.isEmpty) shave(box, node, args[k], false);
  }
}
