// Turns the nodes of a scalar view into the columns and rows of a matrix form.
import type { Model } from "../model.ts";
import { OPERATORS } from "../operators/table.ts";
import { Kind, type ScalarView } from "../scalar/view.ts";
import { type Affine, columnAlone, FormBuilder, type MatrixForm } from "./form.ts";
import { isProduct, type Positions, Pull } from "./positions.ts";
import { addProducts, type Product } from "./quadratic.ts";

/** Each value that is looked up by an integer takes a binary column. */
const MOST_CHOICES = 50_000;
const NO_COLUMN = -1;

class Lifting {
  readonly form: FormBuilder;
  readonly #view: ScalarView;
  /** By node: the column that stands for it, once it has one. */
  readonly #columns: Int32Array;
  /** By integer variable: the first of the binaries that say which value it has. */
  readonly #choices = new Map<number, number>();

  constructor(view: ScalarView, { box }: Model) {
    this.#view = view;
    this.form = new FormBuilder(box);
    this.#columns = new Int32Array(view.size).map((_, node) => (node < view.dimension ? node : NO_COLUMN));
  }

  /** Gives a column to each node that needs one. Its rows come later, so that the model's own rows are first. */
  addColumns(pulls: Uint8Array): number[] {
    const { ops, starts, args, size, dimension } = this.#view;
    const needsColumn = ops.map((op, node) =>
      Number(pulls[node] !== Pull.none && op !== Kind.sum && op !== Kind.constant && !isProduct(op)),
    );
    for (let node = dimension; node < size; node++) {
      if (ops[node] !== Kind.sum || pulls[node] === Pull.none) continue;
      for (let k = starts[node]; k < starts[node + 1]; k++) needsColumn[args[k]] = 1;
    }
    const lifted = [...needsColumn.keys()].filter((node) => node >= dimension && needsColumn[node]);
    for (const node of lifted) this.#columns[node] = this.form.addColumn();
    return lifted;
  }

  column(node: number): number {
    return this.#columns[node];
  }

  affine(node: number): Affine {
    const { ops, starts, args, weights, values, valueErrors } = this.#view;
    if (ops[node] !== Kind.sum && ops[node] !== Kind.constant) return columnAlone(this.#columns[node]);
    const terms: Affine = { constant: values[node], error: valueErrors[node], columns: [], weights: [] };
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      terms.columns.push(this.#columns[args[k]]);
      terms.weights.push(weights[k]);
    }
    return terms;
  }

  operands(node: number): Affine[] {
    const { starts, args } = this.#view;
    return Array.from(args.subarray(starts[node], starts[node + 1]), (arg) => this.affine(arg));
  }

  /** Adds the rows that tie a node's column to its arguments. */
  tie(node: number): void {
    const op = this.#view.ops[node];
    const column = this.#columns[node];
    if (op === Kind.sum) this.form.addRow(this.affine(node), "==", column);
    else if (op === Kind.lookup) this.form.addRow(this.#lookedUp(node), "==", column);
    else {
      const operands = this.operands(node);
      if (op === OPERATORS.abs.opcode) {
        const [inner] = operands;
        operands.push({ ...inner, constant: -inner.constant, weights: inner.weights.map((weight) => -weight) });
        this.form.lower[column] = 0;
      }
      for (const operand of operands) this.form.addRow(operand, op === OPERATORS.min.opcode ? ">=" : "<=", column);
    }
  }

  /** A table read at an integer is Σ value·z, over binaries z of which just that integer's is 1. */
  #lookedUp(node: number): Affine {
    const { form } = this;
    const { args, starts, polylines, values } = this.#view;
    const variable = args[starts[node]];
    const count = form.upper[variable] - form.lower[variable] + 1;
    const integers = Array.from({ length: count }, (_, k) => form.lower[variable] + k);
    const first = this.#choices.get(variable) ?? form.cost.length;
    const overChoices = (weight: (integer: number) => number, constant = 0): Affine => ({
      constant,
      error: 0,
      columns: integers.map((_, k) => first + k),
      weights: integers.map(weight),
    });
    if (!this.#choices.has(variable)) {
      this.#choices.set(variable, first);
      for (const _ of integers) form.addColumn(0, 1, 1);
      const exactlyOne = overChoices(() => 1, -1);
      form.addRow(exactlyOne, "==");
      form.addRow(overChoices(Number), "==", variable);
    }
    return overChoices((integer) => polylines[values[node]].value(integer));
  }
}

function countChoices({ ops, args, starts }: ScalarView, { box }: Model): number {
  const choicesOf = (variable: number): number => box.upper[variable] - box.lower[variable] + 1;
  return ops.reduce((total, op, node) => total + (op === Kind.lookup ? choicesOf(args[starts[node]]) : 0), 0);
}

/** Null where the objective is not convex, or a table is read at too many integers. */
export function lift(view: ScalarView, model: Model, equalities: Uint8Array, positions: Positions): MatrixForm | null {
  if (!(countChoices(view, model) <= MOST_CHOICES)) return null;
  const lifting = new Lifting(view, model);
  const { form } = lifting;
  const lifted = lifting.addColumns(positions.pulls);
  for (const [row, node] of view.rows.entries()) form.addRow(lifting.affine(node), equalities[row] ? "==" : "<=");
  for (const node of lifted) lifting.tie(node);
  form.offset = positions.offset;
  const products: Product[] = [];
  for (const [node, weight] of positions.weights.entries()) {
    if (weight === 0) continue;
    if (isProduct(view.ops[node])) {
      const [left, right = left] = lifting.operands(node);
      products.push({ weight, left, right });
    } else form.cost[lifting.column(node)] += weight;
  }
  const hasIntegers = form.integer.some((integer, i) => integer && form.lower[i] < form.upper[i]);
  if (products.length > 0 && (hasIntegers || !addProducts(form, products))) return null;
  return form.finish();
}
