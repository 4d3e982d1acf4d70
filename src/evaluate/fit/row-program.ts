// Computes terms of a fit's formula for every row. The model's own evaluator gives only their total.
import { foldInto, MAX_SWEEP } from "../../math/interpreter.ts";
import type { Inputs } from "../../model/fit/fit.ts";
import { type RowTerm, termsUnder } from "../../model/fit/formula.ts";
import { POLYLINE_COST } from "../../model/operators/polyline.ts";
import { isOperatorName, OPERATORS, type OperatorName } from "../../model/operators/table.ts";

/** Work units for each term, and for each of its rows beside the operator's own cost. */
const STEP_WORK = 40;
const ROW_WORK = 1.2;
/** The most numbers that a program holds. A formula of very many terms sweeps fewer rows at a time. */
const MOST_NUMBERS = 500_000;

interface Step {
  readonly term: RowTerm;
  readonly args: readonly Step[];
  /** One number where the term is the same for every row. */
  readonly values: Float64Array;
  /** values[row & mask] is a row's number in either case. */
  readonly mask: 0 | -1;
}

function addUp({ term: { value, weights }, args, values }: Step, count: number): void {
  for (let i = 0; i < count; i++) values[i] = value;
  for (let k = 0; k < args.length; k++) {
    const { values: addend, mask } = args[k];
    const weight = weights[k];
    for (let i = 0; i < count; i++) values[i] += weight * addend[i & mask];
  }
}

/** Products and quotients are not worth a trip into the kernel. */
function applyOperator({ term: { op, polyline }, args, values }: Step, count: number): void {
  const { values: a, mask: p } = args[0];
  const { values: b, mask: q } = args[args.length - 1];
  if (op === "mul" || op === "square") for (let i = 0; i < count; i++) values[i] = a[i & p] * b[i & q];
  else if (op === "div") for (let i = 0; i < count; i++) values[i] = a[i & p] / b[i & q];
  else if (op === "chain") {
    for (let i = 0; i < count; i++) values[i] = a[i & p] === 0 || b[i & q] === 0 ? 0 : a[i & p] * b[i & q];
  } else if (polyline) {
    for (let i = 0; i < count; i++) values[i] = op === "slope" ? polyline.slope(a[i]) : polyline.value(a[i]);
  } else {
    const operands = args.map((arg) => (arg.mask ? arg.values : arg.values[0]));
    foldInto(op, operands, values);
  }
}

function costOf({ op, polyline, args }: RowTerm): number {
  return ROW_WORK * Math.max(1, args.length) + (polyline ? POLYLINE_COST : isOperatorName(op) ? OPERATORS[op].cost : 0);
}

export class RowProgram {
  /** For each of the terms, its value in every row. `run` overwrites them, and so may the caller. */
  readonly results: readonly Float64Array[];
  /** The work of one run. */
  readonly work: number;
  readonly #inputs: Inputs;
  readonly #outputs: readonly Step[];
  readonly #sweep: number;
  #steps: readonly Step[];

  constructor(terms: readonly RowTerm[], inputs: Inputs) {
    const ordered = termsUnder(terms);
    const sweep = Math.max(1, Math.min(inputs.count, MAX_SWEEP, Math.floor(MOST_NUMBERS / ordered.length)));
    const steps = new Map<RowTerm, Step>();
    const stepOf = (term: RowTerm): Step => steps.get(term) as Step;
    let work = terms.length * inputs.count;
    for (const term of ordered) {
      const varies = term.columns.length > 0;
      const values = new Float64Array(varies ? sweep : 1);
      steps.set(term, { term, args: term.args.map(stepOf), values, mask: varies ? -1 : 0 });
      work += STEP_WORK + (varies ? inputs.count : 1) * costOf(term);
    }
    this.results = terms.map(() => new Float64Array(inputs.count));
    this.work = work;
    this.#inputs = inputs;
    this.#outputs = terms.map(stepOf);
    this.#sweep = sweep;
    this.#steps = [...steps.values()];
    if (sweep < inputs.count) return;
    // With every row in one sweep, what depends on no parameter is computed once.
    this.run(new Float64Array(0));
    this.#steps = this.#steps.filter(({ term }) => term.parameters.length > 0);
  }

  run(x: ArrayLike<number>): readonly Float64Array[] {
    const { count, columns } = this.#inputs;
    for (let from = 0; from < count; from += this.#sweep) {
      const length = Math.min(this.#sweep, count - from);
      for (const step of this.#steps) {
        const { op, value } = step.term;
        if (op === "parameter" || op === "constant") step.values[0] = op === "constant" ? value : x[value];
        else if (op === "column") step.values.set(columns[value].subarray(from, from + length));
        else if (op === "sum") addUp(step, step.mask ? length : 1);
        else applyOperator(step, step.mask ? length : 1);
      }
      for (let k = 0; k < this.results.length; k++) {
        const { values, mask } = this.#outputs[k];
        const result = this.results[k];
        for (let i = 0; i < length; i++) result[from + i] = values[i & mask];
      }
    }
    return this.results;
  }
}

/** One term in one row. It walks the term as a tree, so it suits only small formulas. */
export function valueAt(term: RowTerm, x: ArrayLike<number>, inputs: Inputs, row: number): number {
  const { op, args, value, weights, polyline } = term;
  if (op === "parameter") return x[value];
  if (op === "column") return inputs.columns[value][row];
  if (op === "constant" || op === "sum") {
    let total = value;
    for (let k = 0; k < args.length; k++) total += weights[k] * valueAt(args[k], x, inputs, row);
    return total;
  }
  const a = valueAt(args[0], x, inputs, row);
  if (polyline) return polyline.value(a);
  const b = args.length > 1 ? valueAt(args[1], x, inputs, row) : 0;
  return OPERATORS[op as OperatorName].value(a, b, args.length > 2 ? valueAt(args[2], x, inputs, row) : 0);
}
