// Rewrites a statement into an equal one whose relaxation is tighter. Only nodes that are needed are rewritten, so no
// change of rounding can reach a jump, and the box tells where a rule's conditions hold.
import { OPERATOR_AT, OPERATORS } from "../../../model/operators/table.ts";
import { Kind, type ScalarView } from "../../../model/scalar/view.ts";
import { over, times, UNIT, type Weight, WeightedSum } from "../../../model/scalar/weighted-sum.ts";
import type { Box } from "./box.ts";
import { asLogOfShare, asRatioCurve } from "./compounds.ts";
import { ViewCopy } from "./copy.ts";
import { argumentsOf } from "./network.ts";
import { completeSquares } from "./quadratics.ts";
import { findSides, Side } from "./sides.ts";

/** A product of sums is written out only if that gives at most this many terms. */
const MOST_PRODUCTS = 16;
const MOST_FACTORS = 200;
const { div, exp, log, mul, pow } = OPERATORS;

function logarithmOf(base: number): Weight {
  const value = log.value(base);
  return { value, error: 4 * Number.EPSILON * Math.abs(value) };
}

class Rewriting extends ViewCopy {
  work = 0;
  readonly #box: Box;
  readonly #sides: Uint8Array;

  constructor(box: Box) {
    super(box.network.view);
    this.#box = box;
    this.#sides = findSides(box);
    const { view, needed } = box.network;
    for (let node = view.dimension; node < view.size; node++) {
      this.nodes[node] = (needed[node] ? this.#rewrite(node) : null) ?? this.plain(node);
    }
  }

  #rewrite(node: number): number | null {
    const { view, algebra, nodes } = this;
    const box = this.#box;
    if (view.ops[node] === Kind.sum) return this.#sum(node);
    const operator = OPERATOR_AT[view.ops[node]];
    const [a, b] = argumentsOf(view, node);
    if (operator === mul) {
      return this.#exponential(node) ?? this.#distributed(a, b) ?? this.#distributed(b, a) ?? this.#product(a, b);
    }
    if (operator === div && box.isNumber(b)) return this.#quotient(a, b);
    if (
      operator === pow &&
      box.isNumber(a) &&
      box.isNumber(b) &&
      box.lower[a] > 0 &&
      !box.isPoint(a) &&
      !box.isPoint(b)
    ) {
      return algebra.apply(exp, [algebra.apply(mul, [nodes[b], algebra.apply(log, [nodes[a]])])]);
    }
    return null;
  }

  #sum(node: number): number {
    const sum = this.addTerms(new WeightedSum(), node);
    const sides = this.#sides[node];
    if (sides !== Side.both) this.work += completeSquares(this.algebra, sum, sides === Side.below ? 1 : -1);
    return this.algebra.sum(sum);
  }

  /** 2^x·exp(y) is convex as exp(x·log 2 + y). */
  #exponential(node: number): number | null {
    const exponent = new WeightedSum();
    const { view, algebra } = this;
    const pending = [node];
    for (let count = 0; pending.length > 0; count++) {
      const factor = pending.pop() as number;
      const operator = OPERATOR_AT[view.ops[factor]];
      const [a, b] = argumentsOf(view, factor);
      const base = operator === pow && view.ops[a] === Kind.constant ? view.values[a] : 0;
      if (count > MOST_FACTORS || !this.#box.isNumber(factor)) return null;
      if (operator === mul) pending.push(a, b);
      else if (operator === exp && this.#box.isNumber(a)) this.addTerms(exponent, a);
      else if (base > 0 && base < Infinity && this.#box.isNumber(b)) this.addTerms(exponent, b, logarithmOf(base));
      else return null;
    }
    return algebra.apply(exp, [algebra.sum(exponent)]);
  }

  /** t·(x/t + f(y/t) + log t) is written term by term, since each of those is linear or a compound. */
  #distributed(t: number, sum: number): number | null {
    const { view, algebra, nodes } = this;
    const { starts, args, weights, weightErrors, values, valueErrors } = view;
    const isRatio = (term: number): boolean => view.ops[term] === div.opcode && argumentsOf(view, term)[1] === t;
    const isCompound = (term: number): boolean =>
      asRatioCurve(view, term, t) !== null || asLogOfShare(view, term, t) >= 0;
    if (view.ops[sum] !== Kind.sum || !argumentsOf(view, sum).some(isCompound)) return null;
    const product = this.addTerms(new WeightedSum(), t, { value: values[sum], error: valueErrors[sum] });
    for (let k = starts[sum]; k < starts[sum + 1]; k++) {
      const term = args[k];
      const known = isRatio(term)
        ? nodes[argumentsOf(view, term)[0]]
        : isCompound(term)
          ? null
          : this.#product(t, term);
      algebra.add(product, known ?? algebra.apply(mul, [nodes[t], nodes[term]]), {
        value: weights[k],
        error: weightErrors[k],
      });
    }
    return algebra.sum(product);
  }

  /** x·(1 - x) is concave as x - x², which a product of two unrelated factors would hide. */
  #product(a: number, b: number): number | null {
    const { algebra } = this;
    const [first, second] = [a, b].map((node) => this.addTerms(new WeightedSum(), node));
    const sharesTerm = [...first.terms.keys()].some((term) => second.terms.has(term));
    if (!sharesTerm || first.terms.size * second.terms.size > MOST_PRODUCTS) return null;
    const termsOf = ({ terms, constant }: WeightedSum): [number, Weight][] => [
      ...terms,
      [algebra.constant(1), constant],
    ];
    const product = new WeightedSum();
    for (const [u, weight] of termsOf(first)) {
      for (const [v, { value, error }] of termsOf(second)) {
        algebra.add(product, algebra.apply(mul, [u, v]), times(weight, value, error));
      }
    }
    return algebra.sum(product);
  }

  /** x/(1 + x) is concave as 1 - 1/(1 + x). */
  #quotient(a: number, b: number): number | null {
    const { algebra, nodes } = this;
    const [above, below] = [a, b].map((node) => this.addTerms(new WeightedSum(), node));
    if (above.terms.size !== 1 || below.terms.size !== 1) return null;
    const [[term, slope]] = below.terms;
    const weight = above.terms.get(term);
    if (!weight || slope.error > 0 || slope.value === 0) return null;
    const limit = over(weight, slope.value);
    const quotient = new WeightedSum();
    const reciprocal = algebra.apply(div, [algebra.constant(1), nodes[b]]);
    quotient.addConstant(limit);
    algebra.add(quotient, reciprocal, times(UNIT, above.constant.value, above.constant.error));
    algebra.add(quotient, reciprocal, times(limit, -below.constant.value, below.constant.error));
    return algebra.sum(quotient);
  }
}

/** `box` is the whole problem's, propagated. The new view has the same variables and rows. */
export function rewrite(box: Box): { view: ScalarView; work: number } {
  const rewriting = new Rewriting(box);
  const { view, nodes, work } = rewriting;
  const rows = Array.from(view.rows, (row) => nodes[row]);
  return { view: rewriting.finish(nodes[view.objective], rows), work };
}
