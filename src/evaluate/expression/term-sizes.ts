// The size of a constraint's own terms: the sum of their absolute values, through sums and constant factors.
import { type Constant, fold, foldReduction } from "../../math/interpreter.ts";
import type { Graph } from "../../model/graph/graph.ts";
import { type Block, linearArguments, type Node, reachable, type Value } from "../../model/graph/node.ts";
import type { RowBlock } from "../../model/lowering/constraints.ts";

function sizeOf(graph: Graph, node: Node, known: (node: Node) => Value): Value {
  const { op, args } = node;
  if (linearArguments(node).length === 0) return graph.apply("abs", node);
  const [a, b, c] = args;
  if (op === "neg") return known(a);
  if (op === "sum") return graph.reduce("sum", known(a), a.length);
  if (op === "select") return graph.apply("select", a, known(b), known(c));
  return graph.apply(op === "mul" || op === "div" ? op : "add", known(a), known(b));
}

/** Blocks laid out as the rows are, which give each row's size in place of its value. */
export function termSizeBlocks(graph: Graph, rows: readonly RowBlock[]): Block[] {
  const sizes = new Map<Node, Value>();
  const known = (node: Node): Value => sizes.get(node) ?? graph.apply("abs", node);
  const sides = rows.flatMap(({ left, right }) => [left, right]);
  for (const node of reachable(sides, linearArguments)) sizes.set(node, sizeOf(graph, node, known));
  return rows.map((row) => ({ ...row, node: graph.node(graph.apply("add", known(row.left), known(row.right))) }));
}

function smallestFactorOf({ op, args, value }: Node, known: (node: Node) => Constant): Constant {
  const [a, b, c] = args;
  if (op === "constant") return fold("select", [value, fold("abs", [value]), Infinity]);
  if (op === "add" || op === "sub") return fold("min", [known(a), known(b)]);
  if (op === "mul") return fold("mul", [known(a), known(b)]);
  if (op === "div" && b.op === "constant") return fold("div", [known(a), known(b)]);
  if (op === "neg" || op === "div") return known(a);
  if (op === "select" && a.op === "constant") return fold("select", [a.value, known(b), known(c)]);
  if (op !== "sum") return 1;
  const turns = known(a);
  return typeof turns === "number" ? turns : foldReduction("minOver", turns);
}

/** For each block, its rows' least constant term or constant factor of a term, by size, leaving out zeros. */
export function smallestFactors(rows: readonly RowBlock[]): Constant[] {
  const factors = new Map<Node, Constant>();
  const known = (node: Node): Constant => factors.get(node) as Constant;
  const below = (node: Node): readonly Node[] =>
    node.op === "mul" || linearArguments(node).length > 0 || node.op === "div" ? node.args : [];
  const sides = rows.flatMap(({ left, right }) => [left, right]);
  for (const node of reachable(sides, below)) factors.set(node, smallestFactorOf(node, known));
  return rows.map(({ left, right }) => {
    const least = fold("min", [known(left), known(right)]);
    return fold("select", [fold("less", [least, Infinity]), least, 1]);
  });
}
