// A fit's formula for one row, as linked terms that know which parameters and columns lie under them.
import type { Polyline } from "../operators/polyline.ts";
import { isOperatorName, OPERATOR_AT, OPERATORS, type Operator, type OperatorName } from "../operators/table.ts";
import { Kind, type ScalarView } from "../scalar/view.ts";

export interface RowTerm {
  readonly op: OperatorName | "parameter" | "column" | "constant" | "sum" | "lookup" | "slope";
  readonly args: readonly RowTerm[];
  /** A constant, a sum's constant part, a parameter's place in the point, or a column's number. */
  readonly value: number;
  /** Of a sum's arguments. */
  readonly weights: readonly number[];
  readonly operator: Operator | null;
  /** The table of a `lookup`, or of its `slope`. */
  readonly polyline: Polyline | null;
  readonly parameters: readonly number[];
  readonly columns: readonly number[];
}

export function rowTerm(
  op: RowTerm["op"],
  args: readonly RowTerm[],
  { value = 0, weights = [], polyline = null }: Partial<Pick<RowTerm, "value" | "weights" | "polyline">> = {},
): RowTerm {
  const gather = (field: "parameters" | "columns"): readonly number[] => {
    const lists = args.map((arg) => arg[field]).filter(({ length }) => length > 0);
    return lists.length > 1 ? [...new Set(lists.flat())] : (lists[0] ?? []);
  };
  const parameters = op === "parameter" ? [value] : gather("parameters");
  const columns = op === "column" ? [value] : gather("columns");
  return {
    op,
    args,
    value,
    weights,
    operator: isOperatorName(op) ? OPERATORS[op] : null,
    polyline,
    parameters,
    columns,
  };
}

/** The objective of a view whose first `dimension` variables are parameters, and the rest columns. */
export function formulaOf(view: ScalarView, dimension: number): RowTerm {
  const terms: RowTerm[] = [];
  for (const [node, op] of view.ops.entries()) {
    const [from, to, value] = [view.starts[node], view.starts[node + 1], view.values[node]];
    const args = Array.from(view.args.subarray(from, to), (arg) => terms[arg]);
    if (node < dimension) terms.push(rowTerm("parameter", [], { value: node }));
    else if (op === Kind.variable) terms.push(rowTerm("column", [], { value: node - dimension }));
    else if (op === Kind.constant) terms.push(rowTerm("constant", [], { value }));
    else if (op === Kind.sum)
      terms.push(rowTerm("sum", args, { value, weights: [...view.weights.subarray(from, to)] }));
    else if (op === Kind.lookup) terms.push(rowTerm("lookup", args, { polyline: view.polylines[value] }));
    else terms.push(rowTerm(OPERATOR_AT[op].name, args));
  }
  return terms[view.objective];
}

/** Every term under the roots, once, and arguments before their users. */
export function termsUnder(roots: readonly RowTerm[]): RowTerm[] {
  const ordered = new Set<RowTerm>();
  const stack = [...roots];
  while (stack.length > 0) {
    const term = stack[stack.length - 1];
    const waiting = term.args.filter((arg) => !ordered.has(arg));
    if (waiting.length === 0) ordered.add(stack.pop() as RowTerm);
    for (const arg of waiting.reverse()) stack.push(arg);
  }
  return [...ordered];
}

/** The number of terms, with each counted as often as it is used. */
export function treeSizeOf(formula: RowTerm): number {
  const sizes = new Map<RowTerm, number>();
  for (const term of termsUnder([formula]))
    sizes.set(
      term,
      term.args.reduce((size, arg) => size + (sizes.get(arg) ?? 0), 1),
    );
  return sizes.get(formula) ?? 0;
}
