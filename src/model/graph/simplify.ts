// Rewrites that save work. Sums and products are never regrouped, and 0·x stays, since x may be NaN.
import { OPERATORS, type OperatorName } from "../operators/table.ts";
import { every, isNode, lengthOf, type Node, unwrap, type Value } from "./node.ts";

/** What a rewrite needs of the graph. */
interface Builder {
  apply(op: OperatorName, ...operands: Value[]): Value;
}

/** Beyond this, a chain of products loses more digits than it is worth. */
const LARGEST_PRODUCT_POWER = 64;

function isNegation(value: Value): value is Node {
  return isNode(value) && value.op === "neg";
}

function isOrdinary(value: Value): boolean {
  return !isNode(value) && every(value, (item) => item !== 0 && Number.isFinite(item));
}

/** For an exponent that is a multiple of 1/2. */
function productPower(graph: Builder, base: Value, exponent: number): Value {
  if (exponent < 0) return graph.apply("div", 1, productPower(graph, base, -exponent));
  if (exponent <= 1) return exponent === 0 ? 1 : exponent === 1 ? base : graph.apply("sqrt", base);
  if (exponent % 1 !== 0)
    return graph.apply("mul", productPower(graph, base, exponent - 0.5), graph.apply("sqrt", base));
  if (exponent % 2 === 1) return graph.apply("mul", productPower(graph, base, exponent - 1), base);
  return graph.apply("square", productPower(graph, base, exponent / 2));
}

function power(graph: Builder, base: Value, exponent: Value): Value | undefined {
  if (base === Math.E) return graph.apply("exp", exponent);
  if (typeof exponent !== "number" || !Number.isInteger(2 * exponent)) return undefined;
  return Math.abs(exponent) <= LARGEST_PRODUCT_POWER ? productPower(graph, base, exponent) : undefined;
}

function product(graph: Builder, a: Value, b: Value): Value | undefined {
  if (a === 1) return b;
  if (a === -1) return graph.apply("neg", b);
  // The sign moves to where it costs nothing: into a constant, or out of the loop.
  if (isNegation(b) && (!isNode(a) ? lengthOf(a) <= b.length : a.length < b.length)) {
    return graph.apply("mul", graph.apply("neg", a), b.args[0]);
  }
  return undefined;
}

/** log(normcdf(z)) and log(1 - normcdf(z)), which as written would be -Infinity in the tail. */
function logOfProbability(graph: Builder, { op, args }: Node): Value | undefined {
  if (op === "normcdf") return graph.apply("logNormcdf", args[0]);
  const isComplement = op === "sub" && unwrap(args[0]) === 1 && args[1].op === "normcdf";
  return isComplement ? graph.apply("logNormcdf", graph.apply("neg", args[1].args[0])) : undefined;
}

/** A cheaper equal of op(a, b, c), of which at least one is a node. */
export function simplify(graph: Builder, op: OperatorName, [a, b, c]: readonly Value[]): Value | undefined {
  switch (op) {
    case "add":
      if (a === 0 || b === 0) return a === 0 ? b : a;
      if (isNegation(b)) return graph.apply("sub", a, b.args[0]);
      return isNegation(a) ? graph.apply("sub", b, a.args[0]) : undefined;
    case "sub":
      if (b === 0) return a;
      return isNegation(b) ? graph.apply("add", a, b.args[0]) : undefined;
    case "mul":
      return a === b ? graph.apply("square", a) : (product(graph, a, b) ?? product(graph, b, a));
    case "chain":
      if (a === 0 || b === 0) return 0;
      return a === b || isOrdinary(a) || isOrdinary(b) ? graph.apply("mul", a, b) : undefined;
    case "div":
      return b === 1 ? a : undefined;
    case "neg":
      return isNegation(a) ? a.args[0] : undefined;
    case "square":
      // abs(r)^2 is the square of the smooth residual r.
      return isNode(a) && (a.op === "neg" || a.op === "abs") ? graph.apply("square", a.args[0]) : undefined;
    case "pow":
      return power(graph, a, b);
    case "log":
      return logOfProbability(graph, a as Node);
    case "min":
    case "max":
    case "logsumexp":
      return a === OPERATORS[op].identity ? b : b === OPERATORS[op].identity ? a : undefined;
    case "select":
      if (typeof a !== "number") return undefined;
      return a !== 0 ? b : c;
    default:
      return undefined;
  }
}
