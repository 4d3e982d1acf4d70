// Computes terms of a fit's formula for every row, in the kernel. The model's own evaluator gives only their total.
import { copy, heap, MAX_SWEEP, opcodeOf, REPEATED, run } from "../../math/interpreter.ts";
import { type RowTerm, termsUnder } from "../../model/fit/formula.ts";
import type { Inputs } from "../../model/fit/rows.ts";
import { POLYLINE_COST } from "../../model/operators/polyline.ts";
import { MODE, type Program } from "../expression/program/assembler.ts";
import { Layout } from "../expression/program/layout.ts";

/** Work units for a run, for each term, and for each of its rows beside the operator's own cost. */
const WORK = { run: 100, term: 10, row: 0.4 };
/** The most numbers that a program holds. A formula of very many terms sweeps fewer rows at a time. */
const MOST_NUMBERS = 500_000;
/** The kernel computes numbers in pairs, so a term that is the same in every row is held twice. */
const PAIR = 2;

function costOf({ operator, polyline, args }: RowTerm): number {
  return WORK.row * Math.max(1, args.length) + (polyline ? POLYLINE_COST : (operator?.cost ?? 0));
}

function repeated(layout: Layout, value: number): number {
  return layout.table(Float64Array.of(value, value)) | REPEATED;
}

/** Adds the kernel's instructions that leave a term at the address `to`, given the operands of its arguments. */
function writeTerm(code: number[], layout: Layout, term: RowTerm, to: number, operands: number[]): void {
  const { op, value, weights, operator, polyline } = term;
  const [a = 0, b = 0, c = 0] = operands;
  if (polyline) code.push(opcodeOf(op === "slope" ? op : "interp"), to, a, layout.polyline(polyline), 0);
  else if (operator) code.push(operator.opcode, to, a, b, c);
  for (const [k, weight] of weights.entries())
    code.push(opcodeOf("mulAdd"), to, repeated(layout, weight), operands[k], k === 0 ? repeated(layout, value) : to);
}

/** A loop of the kernel over so many numbers. */
function section(turns: number, code: number[]): number[] {
  return [turns, Int32Array.BYTES_PER_ELEMENT * code.length, MODE.always, 0, 0].concat(code);
}

/** A parameter's place or a column's number, and where the kernel expects it. */
interface Slot {
  readonly source: number;
  readonly address: number;
}

export class RowProgram {
  /** The work of one run. */
  readonly work: number;
  readonly #inputs: Inputs;
  readonly #layout: Layout;
  readonly #program: Program;
  readonly #sweep: number;
  readonly #parameters: Slot[] = [];
  readonly #columns: Slot[] = [];
  /** Addresses. */
  readonly #factors: number;
  readonly #outputs: readonly number[];
  readonly #results: readonly Float64Array[];

  /** Programs that take turns should share a layout, so that neither puts the other out of the kernel's memory. */
  constructor(terms: readonly RowTerm[], inputs: Inputs, layout = new Layout()) {
    const ordered = termsUnder(terms);
    const longest = Math.min(MAX_SWEEP, Math.ceil(MOST_NUMBERS / (ordered.length + terms.length)));
    const sweep = Math.ceil(inputs.count / Math.ceil(inputs.count / longest)) || 1;
    const allocate = (length: number): number => layout.allocate(Float64Array.BYTES_PER_ELEMENT * length);
    const [onceCode, rowCode]: number[][] = [[], []];
    const operands = new Map<RowTerm, number>();
    const operandOf = (term: RowTerm): number => operands.get(term) as number;
    let work = WORK.run + terms.length * inputs.count;
    layout.isLimited = false;
    for (const term of ordered) {
      const { op, args, value } = term;
      const varies = term.columns.length > 0;
      const isConstant = op === "constant" || (op === "sum" && args.length === 0);
      const address = isConstant ? repeated(layout, value) : allocate(varies ? sweep : PAIR);
      operands.set(term, varies ? address : address | REPEATED);
      if (op === "parameter") this.#parameters.push({ source: value, address });
      else if (op === "column") this.#columns.push({ source: value, address });
      else writeTerm(varies ? rowCode : onceCode, layout, term, address, args.map(operandOf));
      work += WORK.term + (varies ? inputs.count : PAIR) * costOf(term);
    }
    this.#factors = allocate(sweep);
    this.#outputs = terms.map(() => allocate(sweep));
    for (const [k, term] of terms.entries())
      rowCode.push(opcodeOf("mul"), this.#outputs[k], operandOf(term), this.#factors, 0);
    const words = new Int32Array(section(PAIR, onceCode).concat(section(sweep, rowCode)));
    const start = layout.table(words);
    // Whole units add up to the same total wherever the run is sliced.
    this.work = Math.ceil(work);
    this.#inputs = inputs;
    this.#layout = layout;
    this.#program = { start, end: start + words.byteLength };
    this.#sweep = sweep;
    this.#results = terms.map(() => new Float64Array(inputs.count));
  }

  /** For each of the terms, its value in every row times that row's factor. The next run overwrites the arrays. */
  run(x: Float64Array, factors: Float64Array | null = null): readonly Float64Array[] {
    const { count, columns } = this.#inputs;
    const results = this.#results;
    this.#layout.load();
    const { numbers } = heap;
    for (const { source, address } of this.#parameters) numbers[address >> 3] = numbers[(address >> 3) + 1] = x[source];
    for (let from = 0; from < count; from += this.#sweep) {
      const length = Math.min(this.#sweep, count - from);
      for (const { source, address } of this.#columns) copy(columns[source], from, numbers, address >> 3, length);
      if (factors) copy(factors, from, numbers, this.#factors >> 3, length);
      else numbers.fill(1, this.#factors >> 3, (this.#factors >> 3) + length);
      run(this.#program.start, this.#program.end, 1, 0, MODE.plain);
      for (let k = 0; k < results.length; k++) copy(numbers, this.#outputs[k] >> 3, results[k], from, length);
    }
    return results;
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
