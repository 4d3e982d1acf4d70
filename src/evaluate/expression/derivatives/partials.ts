// Partial derivatives as graph nodes. Those of elementwise operators come from the operator table.
import type { Graph } from "../../../model/graph/graph.ts";
import { isFlat, type Node, type Value } from "../../../model/graph/node.ts";
import { OPERATORS, type OperatorName } from "../../../model/operators/table.ts";

/** The positions of the arguments that a change can come through. */
export function varyingArguments(node: Node): number[] {
  if (isFlat(node)) return [];
  const { op, args } = node;
  const positions: number[] = [];
  for (let k = op === "select" ? 1 : 0; k < args.length; k++) {
    if (args[k].op !== "constant" && !isFlat(args[k])) positions.push(k);
  }
  return positions;
}

/** For an elementwise y, the factors of its derivative by argument k. */
export function partial(graph: Graph, y: Node, k: number): Value[] {
  const [a, b] = y.args;
  if (y.polyline) return [graph.lookup("slope", y.polyline, a)];
  const { derivative } = OPERATORS[y.op as OperatorName];
  const f = (op: string, ...args: Value[]): Value => graph.apply(op as OperatorName, ...args);
  return derivative === "flat" ? [0] : derivative<Value>({ f, y, a, b, k });
}

/** The derivative of a reduction by each of its turns. */
export function partialByTurn(graph: Graph, reduction: Node): Value {
  const f = graph.apply.bind(graph);
  const [body] = reduction.args;
  if (reduction.op === "sum") return 1;
  if (reduction.op === "logsumexpOver") return f("exp", f("sub", body, reduction));
  if (reduction.op === "prod") {
    // The product of the other factors, also where some are zero.
    const isZero = f("equal", body, 0);
    const nonzero = f("select", isZero, 1, body);
    const noOtherZero = f("equal", graph.reduce("sum", isZero, body.length), isZero);
    return f("select", noOtherZero, f("div", graph.reduce("prod", nonzero, body.length), nonzero), 0);
  }
  // A least or a greatest follows the first turn that reaches it.
  const turn = new Float64Array(body.length).map((_, k) => k);
  const first = graph.reduce("minOver", f("select", f("equal", body, reduction), turn, Infinity), body.length);
  return f("equal", turn, first);
}
