// Past a million radians the kernel reduces an angle the slow way, which takes many times as long. Interval
// arithmetic over the box finds where that may happen, so that a problem's cost is not far underestimated.

import { type Node, reachable } from "../../model/graph/node.ts";
import type { Box } from "../../model/variables.ts";

type Interval = readonly [low: number, high: number];

const LARGEST_FAST_ANGLE = 1e6;
const ANYTHING: Interval = [-Infinity, Infinity];
const TRIGONOMETRIC = new Set(["sin", "cos", "tan"]);
const WITHIN_PI = new Set(["sin", "cos", "asin", "acos", "atan", "atan2", "tanh", "erf", "sign"]);

function hull(values: Iterable<number>): Interval {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low <= high ? [low, high] : ANYTHING;
}

const sizeOf = ([low, high]: Interval): number => Math.max(-low, high);
const times = (a: Interval, b: Interval): Interval => hull([a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]]);

function intervalOf({ op, value, args }: Node, [a, b, c]: Interval[], box: Box): Interval {
  const values = typeof value === "number" ? [value] : value;
  switch (op) {
    case "constant":
      return hull(values);
    case "variable":
      return hull([...new Set(values)].flatMap((place) => [box.lower[place], box.upper[place]]));
    case "add":
      return hull([a[0] + b[0], a[1] + b[1]]);
    case "sub":
      return hull([a[0] - b[1], a[1] - b[0]]);
    case "neg":
      return [-a[1], -a[0]];
    case "mul":
      return times(a, b);
    case "div":
      return b[0] > 0 || b[1] < 0 ? times(a, [1 / b[1], 1 / b[0]]) : ANYTHING;
    case "square":
      return [Math.max(0, times(a, a)[0]), sizeOf(a) * sizeOf(a)];
    case "abs":
      return [Math.max(0, a[0]), sizeOf(a)];
    case "sqrt":
      return [Math.sqrt(Math.max(0, a[0])), Math.sqrt(sizeOf(a))];
    case "hypot":
      return [0, sizeOf(a) + sizeOf(b)];
    case "sum":
      return times(a, [args[0].length, args[0].length]);
    case "floor":
    case "ceil":
    case "round":
      return [Math.floor(a[0]), Math.ceil(a[1])];
    case "min":
    case "max":
      return hull([...a, ...b]);
    case "select":
      return hull([...b, ...c]);
    case "mod":
      return hull([0, ...b]);
    case "exp":
      // e^13 is below the largest fast angle.
      return [0, a[1] <= 0 ? 1 : a[1] <= 13 ? 450_000 : Infinity];
    default:
      return WITHIN_PI.has(op) ? [-Math.PI, Math.PI] : op.startsWith("log") ? [-1075, 1075] : ANYTHING;
  }
}

/** How many of the angles in one evaluation may be slow to reduce. */
export function countWideAngles(outputs: readonly Node[], box: Box): number {
  const uses = reachable(outputs).filter(({ op }) => TRIGONOMETRIC.has(op));
  const intervals = new Map<Node, Interval>();
  const known = (node: Node): Interval => intervals.get(node) as Interval;
  for (const node of reachable(uses.map(({ args }) => args[0]))) {
    intervals.set(node, intervalOf(node, node.args.map(known), box));
  }
  const wide = uses.filter(({ args }) => sizeOf(known(args[0])) > LARGEST_FAST_ANGLE);
  return wide.reduce((count, { length }) => count + Math.max(1, length), 0);
}
