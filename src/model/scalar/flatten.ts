// Builds the scalar view from the graph, turn by turn. A linear node with a single reader gets no node of its own: it
// is walked while its reader's sum is gathered, so that time and memory grow with the number of terms.
import { type Block, entry, isFlat, linearArguments, type Node, reachable } from "../graph/node.ts";
import { isReductionName, REDUCTIONS } from "../operators/reductions.ts";
import { OPERATORS, type OperatorName } from "../operators/table.ts";
import { Algebra } from "./algebra.ts";
import { ViewTooLarge } from "./store.ts";
import type { ScalarView } from "./view.ts";
import { over, times, UNIT, type Weight, WeightedSum } from "./weighted-sum.ts";

/** Operations with every loop written out; they take about a second to flatten. */
const MOST_TURNS = 3_000_000;
/** A long sum is copied into this many users at most: enough for both sides of a constraint, and an objective. */
const FEW_USERS = 4;

type Pending = readonly [node: Node, turn: number, weight: Weight];

const turnsOf = ({ length }: Node): number => Math.max(1, length);

class Flattening {
  readonly algebra: Algebra;
  /** By node id: how many times each of its numbers is read. */
  readonly #uses: Float64Array;
  /** Quotients such as the one in floor(n/3), which a weight of 1/3 would blur just where it matters. */
  readonly #exactQuotients = new Set<Node>();
  /** The view's node for a scalar, or for each turn of a vector. */
  readonly #built = new Map<Node, number | Int32Array>();

  constructor(dimension: number, nodes: readonly Node[], outputs: readonly Node[]) {
    const ids = nodes[nodes.length - 1].id + 1;
    this.algebra = new Algebra(dimension);
    this.#uses = new Float64Array(ids);
    for (const node of nodes) {
      if (isFlat(node)) for (const arg of node.args) if (arg.op === "div") this.#exactQuotients.add(arg);
    }
    const isReadOutsideSums = new Uint8Array(ids);
    for (const { id } of outputs) isReadOutsideSums[id] = 1;
    for (const node of nodes) {
      for (const arg of node.args) {
        this.#uses[arg.id] += arg.length === 0 ? turnsOf(node) : 1;
        if (!this.#isLinear(node)) isReadOutsideSums[arg.id] = 1;
      }
    }
    for (const node of nodes) {
      if (node.args.length === 0) continue;
      if (this.#isLinear(node) && this.#uses[node.id] === 1 && !isReadOutsideSums[node.id]) continue;
      const build = (_: number, turn: number): number => this.#build(node, turn);
      this.#built.set(node, node.length === 0 ? this.#build(node, 0) : new Int32Array(node.length).map(build));
    }
  }

  /** The view's node for one turn of a node that is a leaf, or has been built. */
  at(node: Node, turn: number): number {
    if (node.op === "variable") return entry(node.value, turn);
    if (node.op === "constant") return this.algebra.constant(entry(node.value, turn));
    const built = this.#built.get(node) as number | Int32Array;
    return typeof built === "number" ? built : built[turn];
  }

  #isLinear(node: Node): boolean {
    return linearArguments(node).length > 0 && !this.#exactQuotients.has(node);
  }

  #build(node: Node, turn: number): number {
    const { op, args, polyline } = node;
    if (this.#isLinear(node)) return this.#gather(node, turn);
    if (polyline) return this.algebra.lookup(polyline, this.at(args[0], turn));
    if (!isReductionName(op)) {
      const operands = args.map((arg) => this.at(arg, turn));
      return this.algebra.apply(OPERATORS[op as OperatorName], operands);
    }
    let total = this.at(args[0], 0);
    for (let next = 1; next < args[0].length; next++) {
      total = this.algebra.apply(OPERATORS[REDUCTIONS[op].pair], [total, this.at(args[0], next)]);
    }
    return total;
  }

  #gather(root: Node, rootTurn: number): number {
    const sum = new WeightedSum();
    const pending: Pending[] = [[root, rootTurn, UNIT]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, turn, weight] = next;
      if (node.op === "constant") sum.addConstant(times(weight, entry(node.value, turn)));
      else if (node.op !== "variable" && !this.#built.has(node)) pushTerms(pending, next);
      else this.algebra.add(sum, this.at(node, turn), weight, this.#uses[node.id] <= FEW_USERS);
    }
    return this.algebra.sum(sum);
  }
}

/** Hands a linear node's weight down to its terms. */
function pushTerms(pending: Pending[], [{ op, args }, turn, weight]: Pending): void {
  const [a, b, c] = args;
  if (op === "add") pending.push([b, turn, weight], [a, turn, weight]);
  else if (op === "sub") pending.push([b, turn, times(weight, -1)], [a, turn, weight]);
  else if (op === "neg") pending.push([a, turn, times(weight, -1)]);
  else if (op === "div") pending.push([a, turn, over(weight, entry(b.value, turn))]);
  else if (op === "select") pending.push([entry(a.value, turn) !== 0 ? b : c, turn, weight]);
  else if (op === "sum") for (let each = a.length - 1; each >= 0; each--) pending.push([a, each, weight]);
  else if (a.op === "constant") pending.push([b, turn, times(weight, entry(a.value, turn))]);
  else pending.push([a, turn, times(weight, entry(b.value, turn))]);
}

/** Null where the view would be too large. */
export function flatten(dimension: number, objective: Node, rows: readonly Block[]): ScalarView | null {
  const roots = [objective, ...rows.map(({ node }) => node)];
  const nodes = reachable(roots);
  if (nodes.reduce((total, node) => total + turnsOf(node), 0) > MOST_TURNS) return null;
  try {
    const flattening = new Flattening(dimension, nodes, roots);
    const outputs = new Int32Array(rows.reduce((total, { count }) => total + count, 1));
    outputs[0] = flattening.at(objective, 0);
    for (const { node, from, step, count } of rows) {
      for (let turn = 0; turn < count; turn++) outputs[1 + from + turn * step] = flattening.at(node, turn);
    }
    return flattening.algebra.store.finish(outputs);
  } catch (error) {
    if (error instanceof ViewTooLarge) return null;
    throw error;
  }
}
