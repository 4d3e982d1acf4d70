// An expression is compiled to a graph in which equal subexpressions are one node. A node is a scalar, or a vector
// with one number for each turn of a loop; what does not depend on the loop's index stays a scalar, outside it.
import type { Constant } from "../../math/interpreter.ts";
import type { Polyline } from "../operators/polyline.ts";
import { isReductionName, REDUCTIONS, type Reduction } from "../operators/reductions.ts";
import { isOperatorName, OPERATORS, type OperatorName } from "../operators/table.ts";

/** The value of a polyline, or its slope. */
export type Lookup = "interp" | "slope";

export interface Node {
  /** Larger than the ids of its arguments. */
  readonly id: number;
  readonly op: OperatorName | Reduction | Lookup | "constant" | "variable";
  readonly args: readonly Node[];
  /** 0 for a scalar. */
  readonly length: number;
  /** A constant's value, or a variable's place in the point. */
  readonly value: Constant;
  /** A lookup's table. */
  readonly polyline: Polyline | null;
  /** The last walk that met it. */
  walk: number;
}

/** A node whose numbers are the entries from, from + step, ... of some list. A scalar fills all `count` of them. */
export interface Block {
  readonly node: Node;
  readonly from: number;
  readonly step: number;
  readonly count: number;
}

/** Constants stay outside the graph until they meet a variable. */
export type Value = Constant | Node;

export function isNode(value: Value): value is Node {
  return typeof value === "object" && !(value instanceof Float64Array);
}

export function isReduction(node: Node): boolean {
  return isReductionName(node.op);
}

/** Whether a node is a step function, whose derivative is 0. */
export function isFlat({ op }: Node): boolean {
  return op === "slope" || (isOperatorName(op) && OPERATORS[op].derivative === "flat");
}

/** Whether a node's slope or value jumps somewhere. */
export function isKinked({ op }: Node): boolean {
  const name = isReductionName(op) ? REDUCTIONS[op].pair : op;
  return name === "interp" || (isOperatorName(name) && OPERATORS[name].kinked);
}

export function lengthOf(value: Value): number {
  return typeof value === "number" ? 0 : value.length;
}

export function longest(values: readonly Value[]): number {
  let length = 0;
  for (const value of values) length = Math.max(length, lengthOf(value));
  return length;
}

export function unwrap(value: Value): Value {
  return isNode(value) && value.op === "constant" ? value.value : value;
}

export function entry(constant: Constant, turn: number): number {
  return typeof constant === "number" ? constant : constant[turn];
}

export function every(constant: Constant, test: (value: number) => boolean): boolean {
  return typeof constant === "number" ? test(constant) : constant.every(test);
}

/** Whether places in the point follow one another, as for x[i]. */
export function isContiguous(places: Float64Array): boolean {
  return places.every((place, turn) => place === places[0] + turn);
}

const NOTHING: readonly Node[] = [];
let walks = 0;

/** The arguments of a node that is a weighted sum of them, with weights known when compiling; otherwise none. */
export function linearArguments({ op, args }: Node): readonly Node[] {
  if (op === "add" || op === "sub" || op === "neg" || op === "sum") return args;
  const [firstIsFixed, secondIsFixed] = [args[0]?.op === "constant", args[1]?.op === "constant"];
  if (op === "select") return firstIsFixed ? args.slice(1) : NOTHING;
  if (op === "mul" && firstIsFixed) return [args[1]];
  return (op === "mul" || op === "div") && secondIsFixed ? [args[0]] : NOTHING;
}

/** The roots and all below them, arguments first. It does not recurse, since a graph may be very deep. */
export function reachable(roots: readonly Node[], below = (node: Node): readonly Node[] => node.args): Node[] {
  const walk = ++walks;
  const found: Node[] = [];
  const meet = (node: Node): void => {
    if (node.walk !== walk) found.push(node);
    node.walk = walk;
  };
  roots.forEach(meet);
  for (const node of found) below(node).forEach(meet);
  return found.sort((a, b) => a.id - b.id);
}

/** The vectors under some roots, and the scalars that they read. */
export function loopBody(roots: readonly Node[]): Node[] {
  return reachable(roots, (node) => (node.length > 0 ? node.args : NOTHING));
}
