// Past a million radians the kernel reduces an angle the slow way, which takes many times as long. Interval
// arithmetic over the box finds where that may happen, so that a problem's cost is not far underestimated.
import { type Node, reachable } from "../../model/graph/node.ts";
import { Intervals, State } from "../../model/operators/intervals.ts";
import { enclose, isOperatorName, OPERATORS } from "../../model/operators/table.ts";
import type { Box } from "../../model/variables.ts";

const LARGEST_FAST_ANGLE = 1e6;
const TRIGONOMETRIC = new Set(["sin", "cos", "tan"]);

/** Encloses all of a node's turns together, in the slot of its id. */
function encloseTurns(node: Node, slots: Intervals, box: Box): void {
  const { id, op, value, args } = node;
  const [a, b = a, c = b] = args.map((arg) => arg.id);
  if (node.polyline) node.polyline.enclose(slots, id, a);
  else if (isOperatorName(op)) enclose(OPERATORS[op], slots, id, a, b, c);
  else if (op === "prod") slots.set(id, -Infinity, Infinity, State.partial);
  else if (args.length > 0) {
    const turns = op === "sum" ? args[0].length : 1;
    slots.set(id, turns * slots.lower[a], turns * slots.upper[a], slots.state[a]);
  } else {
    slots.set(id, Infinity, -Infinity, State.continuous);
    for (const item of typeof value === "number" ? [value] : value) {
      if (op === "variable") slots.include(id, box.lower[item], box.upper[item]);
      else if (!Number.isNaN(item)) slots.include(id, item, item);
    }
  }
}

/** How many of the angles in one evaluation may be slow to reduce. */
export function countWideAngles(outputs: readonly Node[], box: Box): number {
  const uses = reachable(outputs).filter(({ op }) => TRIGONOMETRIC.has(op));
  const slots = new Intervals(uses.at(-1)?.id ?? 0);
  for (const node of reachable(uses.map(({ args }) => args[0]))) encloseTurns(node, slots, box);
  const wide = uses.filter(({ args }) => slots.farthest(args[0].id) > LARGEST_FAST_ANGLE);
  return wide.reduce((count, { length }) => count + Math.max(1, length), 0);
}
