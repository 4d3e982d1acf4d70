// Makes a scalar view's nodes in their normal form: constants folded, sums flat, factors outside products.
import { Intervals, State } from "../operators/intervals.ts";
import type { Polyline } from "../operators/polyline.ts";
import { enclose, OPERATORS, type Operator } from "../operators/table.ts";
import { NodeStore } from "./store.ts";
import { Kind } from "./view.ts";
import { exact, times, UNIT, type Weight, WeightedSum } from "./weighted-sum.ts";

/** A sum of up to this many terms is copied into every sum that uses it. */
const SHORT_SUM = 64;
/** Copies make small models wholly flat. Once a view has this many arguments, only the shortest sums are copied. */
const CROWDED = 100_000;
const SHORT_SUM_WHEN_CROWDED = 4;
const NO_VALUE: Weight = { value: 0, error: 0 };
const { mul, pow, select, sqrt, square } = OPERATORS;

/** The operators that are defined for all arguments. */
const TOTAL = new Set(
  Object.values(OPERATORS).filter((operator) => {
    const slots = new Intervals(2);
    slots.set(0, -Infinity, Infinity, State.continuous);
    enclose(operator, slots, 1, 0, 0, 0);
    return slots.state[1] < State.partial;
  }),
);

export class Algebra {
  readonly store: NodeStore;
  /** The nodes that may be undefined, and so are kept even with a weight of 0. */
  readonly #partial = new Set<number>();
  /** The sums into which a long one was copied. They are not copied on, or a recurrence would grow quadratically. */
  readonly #holdersOfLong = new Set<number>();
  readonly #polylines = new Map<Polyline, number>();

  constructor(dimension: number) {
    this.store = new NodeStore(dimension);
  }

  constant(value: number): number {
    return this.store.node(Kind.constant, exact(value), []);
  }

  /** Adds weight · node to a sum. A long sum is copied in only if it `hasFewUsers`. */
  add(sum: WeightedSum, node: number, weight: Weight, hasFewUsers = false): void {
    const { ops, starts, args, weights, weightErrors, values, valueErrors } = this.store;
    const isLong = this.store.argumentCount(node) > (args.length < CROWDED ? SHORT_SUM : SHORT_SUM_WHEN_CROWDED);
    const staysWhole = isLong && (!hasFewUsers || this.#holdersOfLong.has(node));
    if (ops[node] !== Kind.constant && (ops[node] !== Kind.sum || staysWhole)) {
      sum.addTerm(node, weight);
      return;
    }
    sum.holdsLongSum ||= isLong;
    sum.addConstant(times(weight, values[node], valueErrors[node]));
    for (let k = starts[node]; k < starts[node + 1]; k++)
      sum.addTerm(args[k], times(weight, weights[k], weightErrors[k]));
  }

  sum({ constant, terms, holdsLongSum }: WeightedSum): number {
    const weightOf = (node: number): Weight => terms.get(node) as Weight;
    const args = [...terms.keys()].filter((node) => weightOf(node).value !== 0 || this.#partial.has(node));
    if (args.length === 0) return this.constant(constant.value);
    const weights = args.sort((a, b) => a - b).map(weightOf);
    const isPlain = args.length === 1 && weights[0].value === 1 && !(weights[0].error || constant.error);
    if (isPlain && constant.value === 0) return args[0];
    const node = this.store.node(Kind.sum, constant, args, weights);
    if (holdsLongSum) this.#holdersOfLong.add(node);
    return this.#noting(
      node,
      args,
      [constant, ...weights].every(({ value }) => Number.isFinite(value)),
    );
  }

  lookup(polyline: Polyline, arg: number): number {
    if (this.#isConstant(arg)) return this.constant(polyline.value(this.store.values[arg]));
    if (!this.#polylines.has(polyline)) this.#polylines.set(polyline, this.store.polylines.push(polyline) - 1);
    const index = exact(this.#polylines.get(polyline) as number);
    return this.#noting(this.store.node(Kind.lookup, index, [arg]), [arg], true);
  }

  apply(operator: Operator, args: readonly number[]): number {
    const [a, b, c] = args.map((arg) => (this.#isConstant(arg) ? this.store.values[arg] : undefined));
    if (args.every((arg) => this.#isConstant(arg))) return this.constant(operator.value(a as number, b, c));
    if (operator === mul) return this.#product(args[0], args[1]);
    if (operator === square) return this.#product(args[0], args[0]);
    if (operator === select && a !== undefined) return args[a !== 0 ? 1 : 2];
    if (operator === pow && b !== undefined) return this.#power(args[0], b);
    if (a === operator.identity) return args[1];
    if (b === operator.identity) return args[0];
    return this.#operation(operator, args);
  }

  #isConstant(node: number): boolean {
    return this.store.ops[node] === Kind.constant;
  }

  /** Notes whether a node may be undefined, and returns it. */
  #noting(node: number, args: readonly number[], isTotal: boolean): number {
    const mayFail = (arg: number): boolean => this.#partial.has(arg) || !Number.isFinite(this.store.values[arg]);
    if (!isTotal || args.some(mayFail)) this.#partial.add(node);
    return node;
  }

  #operation(operator: Operator, args: readonly number[], isTotal = TOTAL.has(operator)): number {
    return this.#noting(this.store.node(operator.opcode, NO_VALUE, args), args, isTotal);
  }

  #power(base: number, exponent: number): number {
    if (exponent === 0 || exponent === 1) return exponent === 0 ? this.constant(1) : base;
    if (exponent === 2 || exponent === 0.5) return this.#operation(exponent === 2 ? square : sqrt, [base]);
    return this.#operation(pow, [base, this.constant(exponent)], Number.isInteger(exponent) && exponent > 0);
  }

  /** Reads a node as base^exponent, for an exponent that is a multiple of 1/2 above 0. */
  #asPower(node: number): [base: number, exponent: number] {
    const { ops, values } = this.store;
    const base = this.store.argument(node, 0);
    if (ops[node] === square.opcode || ops[node] === sqrt.opcode) return [base, ops[node] === sqrt.opcode ? 0.5 : 2];
    const exponent = this.store.argument(node, 1);
    const isFixed = ops[node] === pow.opcode && this.#isConstant(exponent) && Number.isInteger(2 * values[exponent]);
    return isFixed && values[exponent] > 0 ? [base, values[exponent]] : [node, 1];
  }

  /** The graph spells x^3 as x²·x. As one power it has a tighter interval, and a known shape. */
  #bareProduct(a: number, b: number): number {
    const [[firstBase, p], [secondBase, q]] = [this.#asPower(a), this.#asPower(b)];
    // √x·√x is not x, which is defined below 0.
    const keepsDomain = Number.isInteger(p) || Number.isInteger(q);
    if (firstBase === secondBase && keepsDomain) return this.#power(firstBase, p + q);
    if (firstBase === b) return this.#power(b, p + 1);
    if (secondBase === a) return this.#power(a, q + 1);
    return a === b ? this.#power(a, 2) : this.#operation(mul, [Math.min(a, b), Math.max(a, b)]);
  }

  #product(a: number, b: number): number {
    const { ops, starts, args, weights, weightErrors, values, valueErrors } = this.store;
    let weight = UNIT;
    const factors: number[] = [];
    for (const node of [a, b]) {
      const at = starts[node];
      const isMultiple =
        ops[node] === Kind.sum && starts[node + 1] === at + 1 && values[node] === 0 && !valueErrors[node];
      if (this.#isConstant(node)) weight = times(weight, values[node]);
      else if (isMultiple) weight = times(weight, weights[at], weightErrors[at]);
      if (!this.#isConstant(node)) factors.push(isMultiple ? args[at] : node);
    }
    const sum = new WeightedSum();
    this.add(sum, factors.length === 1 ? factors[0] : this.#bareProduct(factors[0], factors[1]), weight);
    return this.sum(sum);
  }
}
