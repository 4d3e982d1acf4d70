import type { Graph } from "../../../model/graph/graph.ts";
import { type Block, entry, loopBody, type Node, type Value } from "../../../model/graph/node.ts";
import type { OperatorName } from "../../../model/operators/table.ts";

function oneTurn(graph: Graph, node: Node, turn: number, known: (node: Node) => Value): Value {
  const { op, args, value, polyline } = node;
  if (op === "constant") return entry(value, turn);
  if (op === "variable") return graph.variable(entry(value, turn));
  return polyline
    ? graph.lookup("interp", polyline, known(args[0]))
    : graph.apply(op as OperatorName, ...args.map(known));
}

/** One scalar for each row, since the tape has a row for each. A swept family is written out here. */
export function scalarRows(graph: Graph, blocks: readonly Block[], rowCount: number): Node[] {
  const rows = new Array<Node>(rowCount);
  for (const { node: root, from, step, count } of blocks) {
    const vectors = loopBody([root]).filter(({ length }) => length > 0);
    const values = new Map<Node, Value>();
    const known = (node: Node): Value => values.get(node) ?? node;
    for (let turn = 0; turn < count; turn++) {
      for (const node of vectors) values.set(node, oneTurn(graph, node, turn, known));
      rows[from + turn * step] = graph.node(known(root));
    }
  }
  return rows;
}
