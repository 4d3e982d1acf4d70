// The size of a constraint's own terms: the sum of their absolute values, through sums and constant factors.
import type { Graph } from "../../model/graph/graph.ts";
import { type Block, linearArguments, type Node, reachable, type Value } from "../../model/graph/node.ts";
import type { RowBlock } from "../../model/model.ts";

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
