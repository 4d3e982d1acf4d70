// The derivative of each operation by one of its arguments, as a list of factors. The factors are multiplied by
// `chain`, in which zero wins over infinity and NaN; that keeps the branch not taken out of the gradient.
import type { Graph } from "../../../model/graph/graph.ts";
import type { Node, Value } from "../../../model/graph/node.ts";

const FLAT = new Set(["floor", "ceil", "round", "sign", "less", "lessOrEqual", "equal", "unequal"]);
const TWO_OVER_ROOT_PI = 1.1283791670955126;

/** The positions of the arguments that a change can come through. */
export function varyingArguments({ op, args }: Node): number[] {
  if (FLAT.has(op)) return [];
  const positions: number[] = [];
  for (let k = op === "select" ? 1 : 0; k < args.length; k++) {
    if (args[k].op !== "constant" && !FLAT.has(args[k].op)) positions.push(k);
  }
  return positions;
}

/** For an elementwise y = op(a, b), the factors of ∂y/∂a (k = 0) or ∂y/∂b (k = 1). */
export function partial(graph: Graph, y: Node, k: number): Value[] {
  const f = graph.apply.bind(graph);
  const [a, b] = y.args;
  const other = y.args[1 - k];
  const inverse = (value: Value): Value => f("div", 1, value);
  switch (y.op) {
    case "add":
      return [];
    case "sub":
      return k === 0 ? [] : [-1];
    case "neg":
      return [-1];
    case "mul":
      return [other];
    case "square":
      return [2, a];
    case "div":
      return k === 0 ? [inverse(b)] : [-1, y, inverse(b)];
    case "pow":
      return k === 0 ? [b, f("pow", a, f("sub", b, 1))] : [y, f("log", a)];
    case "mod":
      return k === 0 ? [] : [-1, f("round", f("div", f("sub", a, y), b))];
    case "hypot":
      return [y.args[k], inverse(y)];
    case "atan2": {
      const byRadius = inverse(f("hypot", a, b));
      return [k === 0 ? 1 : -1, f("chain", other, byRadius), byRadius];
    }
    // At a tie the first argument leads.
    case "min":
      return [k === 0 ? f("lessOrEqual", a, b) : f("less", b, a)];
    case "max":
      return [k === 0 ? f("lessOrEqual", b, a) : f("less", a, b)];
    case "select":
      return [k === 1 ? a : f("sub", 1, a)];
    case "sqrt":
      return [0.5, inverse(y)];
    case "abs":
      return [f("sign", a)];
    case "exp":
      return [y];
    case "log":
      return [inverse(a)];
    case "log2":
      return [Math.LOG2E, inverse(a)];
    case "log10":
      return [Math.LOG10E, inverse(a)];
    case "erf":
      return [TWO_OVER_ROOT_PI, f("exp", f("neg", f("square", a)))];
    case "sin":
      return [f("cos", a)];
    case "cos":
      return [-1, f("sin", a)];
    case "tan":
      return [f("add", 1, f("square", y))];
    case "asin":
    case "acos":
      return [y.op === "asin" ? 1 : -1, inverse(f("sqrt", f("mul", f("sub", 1, a), f("add", 1, a))))];
    case "atan":
      return [inverse(f("add", 1, f("square", a)))];
    case "sinh":
      return [f("cosh", a)];
    case "cosh":
      return [f("sinh", a)];
    case "tanh":
      // 1 - y² would be 0 from |a| = 19 on.
      return [inverse(f("square", f("cosh", a)))];
    default:
      throw new Error(`${y.op} has no derivative rule`);
  }
}

/** The derivative of a product by each of its factors: the product of the others, also where some are zero. */
export function otherFactors(graph: Graph, factors: Node): Value {
  const f = graph.apply.bind(graph);
  const isZero = f("equal", factors, 0);
  const nonzero = f("select", isZero, 1, factors);
  const noOtherZero = f("equal", graph.reduce("sum", isZero, factors.length), isZero);
  return f("select", noOtherZero, f("div", graph.reduce("prod", nonzero, factors.length), nonzero), 0);
}
