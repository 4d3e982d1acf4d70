// A fit's formula for one row, as linked terms that know which parameters and columns lie under them.
import type { Polyline } from "../operators/polyline.ts";
import { isOperatorName, OPERATOR_AT, OPERATORS, type Operator, type OperatorName } from "../operators/table.ts";
import { Kind, type ScalarView } from "../scalar/view.ts";

export const WAVES: ReadonlySet<string> = new Set(["sin", "cos", "tan"]);
const LOGARITHMS = new Set(["log", "log2", "log10"]);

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

/** The arguments in each of which a term is affine. */
function affineArguments({ op, args }: RowTerm): readonly RowTerm[] {
  if (op === "sum" || op === "mul") return args;
  return op === "div" ? [args[0]] : op === "select" ? args.slice(1) : [];
}

/** As many of the `candidates` as possible in which the formula is jointly affine, taken in order. */
export function linearParameters(formula: RowTerm, candidates: readonly number[]): number[] {
  const terms = termsUnder([formula]);
  const chosen = new Set<number>();
  const holdsChosen = ({ parameters }: RowTerm): boolean => parameters.some((place) => chosen.has(place));
  const staysAffine = (term: RowTerm): boolean => {
    const holders = term.args.filter(holdsChosen).length;
    return holders === affineArguments(term).filter(holdsChosen).length && !(term.op === "mul" && holders > 1);
  };
  for (const place of candidates) {
    chosen.add(place);
    if (!terms.every(staysAffine)) chosen.delete(place);
  }
  return [...chosen];
}

/** Each factor of a divisor is a piece of its own, and so is each term of a sum that is fitted on a log scale. */
function piecesOf({ op }: RowTerm, curved: RowTerm[]): RowTerm[][] {
  const [inner] = curved;
  const isLoggedSum = LOGARITHMS.has(op) && inner.op === "sum";
  const parts = op === "div" ? factorsOf(inner).map(({ term }) => term) : isLoggedSum ? inner.args : null;
  return parts?.filter((part) => isShaped(part) || !isShaped(inner)).map((part) => [part]) ?? [curved];
}

/** Those `among` the parameters of each curved piece that the formula adds or multiplies up, such as a peak's place and width. */
export function featuresOf(formula: RowTerm, among: readonly number[]): number[][] {
  const features = new Map<string, number[]>();
  const outer = new Set([formula]);
  for (const term of outer) {
    const affine = affineArguments(term);
    for (const arg of affine) outer.add(arg);
    const curved = term.args.filter((arg) => !affine.includes(arg) && arg.parameters.length > 0);
    if (curved.length === 0 || term.columns.length === 0) continue;
    for (const piece of piecesOf(term, curved)) {
      const places = among.filter((i) => piece.some(({ parameters }) => parameters.includes(i)));
      if (places.length > 0) features.set(places.join(), places);
    }
  }
  return [...features.values()].sort((a, b) => a[0] - b[0]);
}

/** The angles of sines, cosines and tangents that are shaped. */
export function anglesOf(formula: RowTerm): RowTerm[] {
  const waves = termsUnder([formula]).filter((term) => WAVES.has(term.op) && isShaped(term));
  return [...new Set(waves.map(({ args }) => args[0]))];
}

/** Whether a term depends on both a parameter and a column. */
export function isShaped({ parameters, columns }: RowTerm): boolean {
  return parameters.length > 0 && columns.length > 0;
}

export interface Factor {
  term: RowTerm;
  divides: boolean;
}

export function factorsOf(term: RowTerm, divides = false): Factor[] {
  if (term.op !== "mul" && term.op !== "div") return [{ term, divides }];
  return [...factorsOf(term.args[0], divides), ...factorsOf(term.args[1], divides !== (term.op === "div"))];
}

/** The parameters that multiply an exponential or a power which others shape, as A does in A*exp(-r*t). */
export function prefactorsOf(formula: RowTerm): number[] {
  return termsUnder([formula]).flatMap((product) => {
    const factors = factorsOf(product).map(({ term }) => term);
    const isSteep = factors.some((term) => (term.op === "exp" || term.op === "pow") && isShaped(term));
    return isSteep ? factors.filter(({ op }) => op === "parameter").map(({ value }) => value) : [];
  });
}

/** The divisors that are sums of parameters alone, such as ka - ke. */
export function constantDivisorsOf(formula: RowTerm): RowTerm[] {
  return termsUnder([formula])
    .flatMap(({ op, args }) => (op === "div" ? factorsOf(args[1]) : []))
    .map(({ term }) => term)
    .filter(({ op, columns }) => op === "sum" && columns.length === 0);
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
