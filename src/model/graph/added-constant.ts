import { entry, linearArguments, type Node, reachable } from "./node.ts";

/** The constant that a scalar adds to its other terms, as 1e6 in 1e6 + 2*(x - y^2). Loops are not looked into. */
export function addedConstant(root: Node): number {
  const constants = new Map<Node, number>();
  for (const node of reachable([root], (each) => (each.op === "sum" ? [] : each.args))) {
    const [a = 0, b = 0] = node.args.map((arg) => constants.get(arg));
    if (node.op === "constant") constants.set(node, entry(node.value, 0));
    else if (node.op === "add") constants.set(node, a + b);
    else if (node.op === "sub") constants.set(node, a - b);
    else if (node.op === "neg") constants.set(node, -a);
    else if (linearArguments(node).length === 0) continue;
    else if (node.op === "mul") constants.set(node, a * b);
    else if (node.op === "div") constants.set(node, a / b);
  }
  const constant = constants.get(root) ?? 0;
  return Number.isFinite(constant) ? constant : 0;
}
