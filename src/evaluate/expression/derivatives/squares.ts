// Recognises a weighted sum of squares by handing a weight down from the root, through sums and constant factors.

import { type Constant, fold } from "../../../math/interpreter.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import { every, isNode, loopBody, type Node, reachable, unwrap, type Value } from "../../../model/graph/node.ts";

export interface Square {
  readonly residual: Node;
  readonly weight: Constant;
}

export interface SumOfSquares {
  /** The derivative of the objective by the sum: 1, unless it is the sum's square root. */
  readonly scale: Value;
  readonly scalars: Square[];
  /** The squares in each `sum` node. */
  readonly loops: Map<Node, Square[]>;
}

type Share = readonly [Node, Constant];

function constantOf(node: Node): Constant | null {
  const value = unwrap(node);
  return isNode(value) ? null : value;
}

/** Reads a node as a constant combination of others. */
function linearShares({ op, args }: Node): Share[] | null {
  const [a, b, c] = args;
  if (op === "constant") return [];
  if (op === "neg") return [[a, -1]];
  if (op === "add" || op === "sub") {
    return [
      [a, 1],
      [b, op === "add" ? 1 : -1],
    ];
  }
  if (op !== "mul" && op !== "div" && op !== "select") return null;
  const [first, second] = [constantOf(a), constantOf(b)];
  if (op === "div") return second === null ? null : [[a, fold("div", [1, second])]];
  if (op === "mul") return first !== null ? [[b, first]] : second !== null ? [[a, second]] : null;
  if (first === null) return null;
  return [
    [b, first],
    [c, fold("sub", [1, first])],
  ];
}

/** Reads a node as w·r², however that is spelt: r^2, r*r, w*r*r or r/w*r. */
function asSquare({ op, args }: Node): Share | null {
  if (op === "square") return [args[0], 1];
  if (op !== "mul") return null;
  for (const k of [0, 1]) {
    const shares = linearShares(args[k]);
    if (shares?.length === 1 && shares[0][0] === args[1 - k]) return shares[0];
  }
  return null;
}

/** Hands weights down through `nodes`, parents first. Returns false on meeting something that is not a square. */
function handDown(
  graph: Graph,
  nodes: Node[],
  weights: Map<Node, Constant>,
  squares: Square[],
  other: (node: Node, weight: Constant) => boolean,
): boolean {
  // As a node, a vector of weights is held once, and counts against the limit of memory.
  const held = (weight: Constant): Constant => (typeof weight === "number" ? weight : graph.node(weight).value);
  for (const node of nodes.reverse()) {
    const weight = weights.get(node);
    if (weight === undefined || other(node, weight)) continue;
    const shares = linearShares(node);
    for (const [part, factor] of shares ?? []) {
      weights.set(part, held(fold("add", [weights.get(part) ?? 0, fold("chain", [weight, factor])])));
    }
    if (shares) continue;
    const square = asSquare(node);
    if (!square) return false;
    const total = held(fold("chain", [weight, square[1]]));
    if (!every(total, (value) => value >= 0 && value < Infinity)) return false;
    squares.push({ residual: square[0], weight: total });
  }
  return true;
}

/** Looks through a square root, and positive multiples of one, as in a root-mean-square error. */
function underRoot(graph: Graph, objective: Node, sign: number): { total: Node; weight: number; scale: Value } {
  let node = objective;
  let multiple = sign;
  for (let shares = linearShares(node); shares; shares = linearShares(node)) {
    const varying = shares.filter(([part]) => part.op !== "constant");
    if (varying.length !== 1) break;
    node = varying[0][0];
    multiple *= varying[0][1] as number;
  }
  if (node.op !== "sqrt" || !(multiple > 0)) return { total: objective, weight: sign, scale: 1 };
  return { total: node.args[0], weight: 1, scale: graph.apply("div", multiple / 2, node) };
}

/** Reads sign · objective, which is what solvers minimise, as a sum of squares. */
export function findSquares(graph: Graph, objective: Node, sign: 1 | -1): SumOfSquares | null {
  const { total, weight, scale } = underRoot(graph, objective, sign);
  const found: SumOfSquares = { scale, scalars: [], loops: new Map() };
  const weights = new Map<Node, Constant>([[total, weight]]);
  const enterLoop = (sum: Node, weight: Constant): boolean => {
    if (sum.op !== "sum") return false;
    const [body] = sum.args;
    const squares: Square[] = [];
    found.loops.set(sum, squares);
    // A scalar inside a loop leaves it with its weights added up.
    const leaveLoop = (node: Node, each: Constant): boolean => {
      if (node.length > 0) return false;
      weights.set(
        node,
        ((weights.get(node) as number | undefined) ?? 0) + (graph.reduce("sum", each, body.length) as number),
      );
      return true;
    };
    return handDown(graph, loopBody([body]), new Map([[body, weight]]), squares, leaveLoop);
  };
  const scalars = reachable([total]).filter(({ length }) => length === 0);
  if (!handDown(graph, scalars, weights, found.scalars, enterLoop)) return null;
  return residualsOf(found).length > 0 ? found : null;
}

export function residualsOf({ scalars, loops }: SumOfSquares): Node[] {
  return [scalars, ...loops.values()].flat().map(({ residual }) => residual);
}
