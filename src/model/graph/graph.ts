import { type Constant, fold, foldReduction, opcodeOf } from "../../math/interpreter.ts";
import { EXPRESSION_LIMITS } from "../expression-limits.ts";
import { grouped, TooLarge } from "../faults.ts";
import type { Polyline } from "../operators/polyline.ts";
import type { Reduction } from "../operators/reductions.ts";
import type { OperatorName } from "../operators/table.ts";
import { isNode, type Lookup, longest, type Node, unwrap, type Value } from "./node.ts";
import { simplify } from "./simplify.ts";

const COMMUTATIVE = new Set(["add", "mul", "chain", "equal", "unequal"]);
const NO_ARGUMENTS: readonly Node[] = [];
/** An opcode and two ids, each below its range, make one exact number as a key. */
const OPCODE_RANGE = 1 << 8;
const ID_RANGE = 1 << 22;

export function checkMemory(bytes: number): void {
  if (bytes <= EXPRESSION_LIMITS.memoryBytes) return;
  const limit = grouped(EXPRESSION_LIMITS.memoryBytes);
  throw new TooLarge(
    `The compiled problem needs more than the limit of ${limit} bytes. Use shorter loops or less data.`,
  );
}

function hashOf(bits: Int32Array): number {
  let hash = bits.length;
  for (let k = 0; k < bits.length; k++) hash = Math.imul(hash ^ bits[k] ^ (hash >>> 15), 0x9e3779b1);
  return hash >> 2;
}

function sameNumbers(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (!Object.is(a[k], b[k])) return false;
  return true;
}

/** Makes nodes: folds constants, simplifies, shares equal nodes, and refuses to grow past the limits. */
export class Graph {
  size = 0;
  /** Off for what is derived from a finished model, and is no larger than it. */
  isLimited = true;
  #tableBytes = 0;
  readonly #operations = new Map<number | string, Node>();
  readonly #lookups = new Map<Polyline, Map<number | string, Node>>();
  readonly #leaves = { constant: new Map<number | string, Node>(), variable: new Map<number | string, Node>() };

  /** Frees the tables that find equal nodes, which are most of a graph's memory. Nodes may still be added. */
  forgetNodes(): void {
    for (const known of [this.#operations, this.#lookups, this.#leaves.constant, this.#leaves.variable]) known.clear();
  }

  node(value: Value): Node {
    return isNode(value) ? value : this.#leaf("constant", value);
  }

  variable(places: Constant): Node {
    return this.#leaf("variable", places);
  }

  apply(op: OperatorName, ...operands: Value[]): Value {
    const values = operands.map(unwrap);
    if (!values.some(isNode)) return fold(op, values as Constant[]);
    const simpler = simplify(this, op, values);
    if (simpler !== undefined) return unwrap(simpler);
    const args = operands.map((value) => this.node(value));
    if (COMMUTATIVE.has(op) && args[0].id > args[1].id) args.reverse();
    return this.#operation(op, args, longest(args));
  }

  /** Makes one number of `body` over the turns of a loop. */
  reduce(op: Reduction, body: Value, turns: number): Value {
    if (body instanceof Float64Array) return foldReduction(op, body);
    if (isNode(body) && body.length > 0) return this.#operation(op, [body], 0);
    if (op === "minOver" || op === "maxOver") return body;
    if (op === "logsumexpOver") return this.apply("add", body, this.apply("log", turns));
    return this.apply(op === "sum" ? "mul" : "pow", body, turns);
  }

  lookup(op: Lookup, polyline: Polyline, operand: Value): Value {
    const x = unwrap(operand);
    const at = (item: number): number => (op === "interp" ? polyline.value(item) : polyline.slope(item));
    if (!isNode(x)) return typeof x === "number" ? at(x) : x.map(at);
    const known = this.#lookups.get(polyline) ?? new Map<number | string, Node>();
    this.#lookups.set(polyline, known);
    const key = `${op},${x.id}`;
    return known.get(key) ?? this.#add(known, key, op, [x], x.length, 0, polyline);
  }

  #operation(op: OperatorName | Reduction, args: Node[], length: number): Node {
    const pair = opcodeOf(op) + OPCODE_RANGE * (args[0].id + ID_RANGE * (args[1]?.id ?? 0));
    const key = args.length > 2 ? `${pair},${args[2].id}` : pair;
    return this.#operations.get(key) ?? this.#add(this.#operations, key, op, args, length, 0);
  }

  #leaf(op: "constant" | "variable", value: Constant): Node {
    const known = this.#leaves[op];
    if (typeof value === "number") {
      const key = Object.is(value, -0) ? "-0" : value;
      return known.get(key) ?? this.#add(known, key, op, NO_ARGUMENTS, 0, value);
    }
    if (value.every((item) => Object.is(item, value[0]))) return this.#leaf(op, value[0]);
    const key = `#${hashOf(new Int32Array(value.buffer, value.byteOffset, 2 * value.length))}`;
    const match = known.get(key);
    if (match && sameNumbers(match.value as Float64Array, value)) return match;
    this.#tableBytes += value.byteLength;
    if (this.isLimited) checkMemory(this.#tableBytes);
    return this.#add(known, key, op, NO_ARGUMENTS, value.length, value);
  }

  #add(
    known: Map<number | string, Node>,
    key: number | string,
    op: Node["op"],
    args: readonly Node[],
    length: number,
    value: Constant,
    polyline: Polyline | null = null,
  ): Node {
    if (this.isLimited && this.size >= EXPRESSION_LIMITS.operations) {
      const limit = grouped(EXPRESSION_LIMITS.operations);
      throw new TooLarge(
        `The problem and its derivatives take more than the limit of ${limit} operations. Write repeated terms as one sum over data, or use shorter loops.`,
      );
    }
    const node = { id: this.size++, op, args, length, value, polyline, walk: 0 };
    known.set(key, node);
    return node;
  }
}
