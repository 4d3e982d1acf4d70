// Computes terms of a fit's formula for every row. The model's own evaluator gives only their total.
import { copy, foldInto, MAX_SWEEP } from "../../math/interpreter.ts";
import { type RowTerm, termsUnder } from "../../model/fit/formula.ts";
import type { Inputs } from "../../model/fit/rows.ts";
import { POLYLINE_COST } from "../../model/operators/polyline.ts";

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

/** Two terms in each pass, since most sums have no more. */
function addUp({ term: { value, weights }, args, values }: Step, count: number): void {
  if (args.length === 0) values[0] = value;
  for (let k = 0; k < args.length; k += 2) {
    const { values: a, mask: p } = args[k];
    const u = weights[k];
    if (k + 1 === args.length) {
      for (let i = 0; i < count; i++) values[i] = (k === 0 ? value : values[i]) + u * a[i & p];
      return;
    }
    const { values: b, mask: q } = args[k + 1];
    const v = weights[k + 1];
    for (let i = 0; i < count; i++) values[i] = (k === 0 ? value : values[i]) + u * a[i & p] + v * b[i & q];
  }
}

function operandOf({ values, mask }: Step): number | Float64Array {
  return mask ? values : values[0];
}

/** Products and quotients are not worth a trip into the kernel. */
function applyOperator({ term: { op, operator, polyline }, args, values }: Step, count: number): void {
  const { values: a, mask: p } = args[0];
  const { values: b, mask: q } = args[args.length - 1];
  if (op === "mul" || op === "square") for (let i = 0; i < count; i++) values[i] = a[i & p] * b[i & q];
  else if (op === "div") for (let i = 0; i < count; i++) values[i] = a[i & p] / b[i & q];
  else if (op === "chain") {
    for (let i = 0; i < count; i++) {
      const product = a[i & p] * b[i & q];
      values[i] = Number.isNaN(product) && (a[i & p] === 0 || b[i & q] === 0) ? 0 : product;
    }
  } else if (polyline) {
    for (let i = 0; i < count; i++) values[i] = op === "slope" ? polyline.slope(a[i]) : polyline.value(a[i]);
  } else if (operator) foldInto(operator.opcode, args.map(operandOf), values);
}

function costOf({ operator, polyline, args }: RowTerm): number {
  return ROW_WORK * Math.max(1, args.length) + (polyline ? POLYLINE_COST : (operator?.cost ?? 0));
}

export class RowProgram {
  /** The work of one run. */
  readonly work: number;
  readonly #results: readonly Float64Array[];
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
    // Whole units add up to the same total wherever the run is sliced.
    this.work = Math.ceil(work);
    this.#results = terms.map(() => new Float64Array(inputs.count));
    this.#inputs = inputs;
    this.#outputs = terms.map(stepOf);
    this.#sweep = sweep;
    this.#steps = [...steps.values()];
    if (sweep < inputs.count) return;
    // With every row in one sweep, what depends on no parameter is computed once.
    this.#steps = this.#steps.filter(({ term }) => term.parameters.length === 0);
    this.run(new Float64Array(0));
    this.#steps = [...steps.values()].filter(({ term }) => term.parameters.length > 0);
  }

  /** For each of the terms, its value in every row times that row's factor. The next run overwrites the arrays. */
  run(x: Float64Array, factors: Float64Array | null = null): readonly Float64Array[] {
    const { count, columns } = this.#inputs;
    for (let from = 0; from < count; from += this.#sweep) {
      const length = Math.min(this.#sweep, count - from);
      for (const step of this.#steps) {
        const { op, value } = step.term;
        if (op === "parameter") step.values[0] = x[value];
        else if (op === "sum" || op === "constant") addUp(step, step.mask ? length : 1);
        else if (op === "column") copy(columns[value], from, step.values, 0, length);
        else applyOperator(step, step.mask ? length : 1);
      }
      for (let k = 0; k < this.#results.length; k++) {
        const { values, mask } = this.#outputs[k];
        const result = this.#results[k];
        if (factors) for (let i = 0; i < length; i++) result[from + i] = values[i & mask] * factors[from + i];
        else for (let i = 0; i < length; i++) result[from + i] = values[i & mask];
      }
    }
    return this.#results;
  }
}

/** One term in one row. It walks the term as a tree, so it suits only small formulas. */
export function valueAt(term: RowTerm, x: Float64Array, inputs: Inputs, row: number): number {
  const { op, args, value, weights, operator, polyline } = term;
  if (op === "parameter") return x[value];
  if (op === "column") return inputs.columns[value][row];
  if (polyline) return polyline.value(valueAt(args[0], x, inputs, row));
  if (operator) {
    const a = valueAt(args[0], x, inputs, row);
    const b = args.length > 1 ? valueAt(args[1], x, inputs, row) : 0;
    return op === "mul" ? a * b : operator.value(a, b, args.length > 2 ? valueAt(args[2], x, inputs, row) : 0);
  }
  let total = value;
  for (let k = 0; k < args.length; k++) total += weights[k] * valueAt(args[k], x, inputs, row);
  return total;
}
