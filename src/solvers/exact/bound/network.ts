// What the tree works on: a graph whose objective is minimised, with a range for each variable and row.
import { OPERATOR_AT, OPERATORS, type OperatorName } from "../../../model/operators/table.ts";
import { Kind, type ScalarView } from "../../../model/scalar/view.ts";
import { SparseLists } from "../simplex/sparse-lists.ts";

export interface Range {
  readonly lower: number;
  readonly upper: number;
}

export interface Statement {
  readonly view: ScalarView;
  readonly variables: { readonly lower: Float64Array; readonly upper: Float64Array; readonly integer: Uint8Array };
  /** For each of the view's rows, with the tolerance of the run's feasibility test included. */
  readonly ranges: readonly Range[];
}

export interface Network extends Statement {
  /** List k holds the nodes that have node k as an argument. */
  readonly users: SparseLists;
  /** 1 for each node that is a whole number wherever it is finite. */
  readonly whole: Uint8Array;
  /** 1 for each node that must be finite at a feasible point. A branch of an `if`, for one, need not be. */
  readonly needed: Uint8Array;
}

const opcodes = (...names: OperatorName[]): Set<number> => new Set(names.map((name) => OPERATORS[name].opcode));

const ALWAYS_WHOLE = opcodes("floor", "ceil", "round", "sign", "less", "lessOrEqual", "equal", "unequal");
const KEEPS_WHOLE = opcodes("mul", "square", "abs", "min", "max", "mod", "select");
/** These are finite only if all their arguments are. Others, such as exp, make a number of an infinity. */
const KEEPS_INFINITE = opcodes(
  ...(["mul", "square", "sqrt", "cbrt", "abs", "hypot", "log", "log2", "log10", "log1p", "sin", "cos", "tan"] as const),
  ...(["asin", "acos", "sinh", "cosh", "asinh", "acosh", "atanh"] as const),
);

export function argumentsOf({ args, starts }: ScalarView, node: number): Int32Array {
  return args.subarray(starts[node], starts[node + 1]);
}

/** The exponent of a square, a root or a power by a constant; otherwise NaN. */
export function exponentOf({ ops, args, starts, values }: ScalarView, node: number): number {
  if (ops[node] === OPERATORS.square.opcode) return 2;
  if (ops[node] === OPERATORS.sqrt.opcode) return 0.5;
  const isFixed = ops[node] === OPERATORS.pow.opcode && ops[args[starts[node] + 1]] === Kind.constant;
  return isFixed ? values[args[starts[node] + 1]] : Number.NaN;
}

/** Whether a node is an operator or a lookup, rather than a variable, a constant or a sum. */
export function isCurved({ ops }: ScalarView, node: number): boolean {
  return ops[node] < Kind.variable || ops[node] === Kind.lookup;
}

function isWhole(view: ScalarView, whole: Uint8Array, node: number): boolean {
  const { ops, starts, args, weights, weightErrors, values, valueErrors } = view;
  const op = ops[node];
  if (ALWAYS_WHOLE.has(op)) return true;
  if (op === Kind.lookup) return false;
  for (let k = starts[node]; k < starts[node + 1]; k++) {
    if (!whole[args[k]] || !Number.isInteger(weights[k]) || weightErrors[k] > 0) return false;
  }
  if (op === Kind.sum || op === Kind.constant) return Number.isInteger(values[node]) && valueErrors[node] === 0;
  return KEEPS_WHOLE.has(op);
}

function findNeeded(view: ScalarView): Uint8Array {
  const { ops, starts, args } = view;
  const needed = new Uint8Array(view.size);
  for (const node of [view.objective, ...view.rows]) needed[node] = 1;
  for (let node = view.size - 1; node >= view.dimension; node--) {
    if (!needed[node]) continue;
    const op = ops[node];
    if (op === Kind.sum || KEEPS_INFINITE.has(op)) for (const arg of argumentsOf(view, node)) needed[arg] = 1;
    else if (OPERATOR_AT[op] === OPERATORS.div || exponentOf(view, node) > 0) needed[args[starts[node]]] = 1;
  }
  return needed;
}

export function createNetwork(statement: Statement): Network {
  const { view, variables } = statement;
  const links = new SparseLists();
  const whole = new Uint8Array(view.size);
  whole.set(variables.integer);
  for (let node = 0; node < view.size; node++) {
    for (let k = view.starts[node]; k < view.starts[node + 1]; k++) links.push(view.args[k], view.weights[k]);
    links.close();
    if (node >= view.dimension) whole[node] = Number(isWhole(view, whole, node));
  }
  const users = new SparseLists();
  users.transpose(links, view.size);
  return { ...statement, users, whole, needed: findNeeded(view) };
}

export function countUsers({ users }: Network, node: number): number {
  return users.starts[node + 1] - users.starts[node];
}

/** Whether a node is a variable of the relaxation. A constant is not, nor is a sum that nothing reads: that is only a row. */
export function hasColumn(network: Network, node: number): boolean {
  const op = network.view.ops[node];
  return op !== Kind.constant && (op !== Kind.sum || countUsers(network, node) > 0);
}
