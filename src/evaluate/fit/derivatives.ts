// The derivatives of a fit's formula by its parameters, as further terms: reverse mode over the operator table.

import { isShaped } from "../../model/fit/anatomy.ts";
import { type RowTerm, rowTerm, termsUnder } from "../../model/fit/formula.ts";
import type { Inputs } from "../../model/fit/rows.ts";
import type { OperatorName } from "../../model/operators/table.ts";
import { RowProgram } from "./row-program.ts";

/** weight · term, where null stands for 1. */
interface Share {
  weight: number;
  term: RowTerm | null;
}

function termOf(value: RowTerm | number): RowTerm {
  return typeof value === "number" ? rowTerm("constant", [], { value }) : value;
}

function apply(op: string, ...args: (RowTerm | number)[]): RowTerm {
  return rowTerm(op as OperatorName, args.map(termOf));
}

/** The factors of a term's derivative by its argument k. */
function factorsOf(term: RowTerm, k: number): (RowTerm | number)[] {
  const { op, args, weights, operator, polyline } = term;
  if (op === "sum") return [weights[k]];
  if (op === "lookup") return [rowTerm("slope", args, { polyline })];
  const derivative = operator?.derivative ?? "flat";
  return derivative === "flat" ? [0] : derivative<RowTerm>({ f: apply, y: term, a: args[0], b: args[1], k });
}

function times({ weight, term }: Share, factor: RowTerm | number): Share {
  if (typeof factor === "number") return { weight: weight * factor, term };
  return { weight, term: term ? apply("chain", term, factor) : factor };
}

function total(shares: readonly Share[]): RowTerm {
  const varying = shares.filter(({ term }) => term !== null);
  const value = shares.reduce((sum, { weight, term }) => (term ? sum : sum + weight), 0);
  const args = varying.map(({ term }) => term as RowTerm);
  if (shares.length === 1 && varying[0]?.weight === 1) return args[0];
  return rowTerm("sum", args, { value, weights: varying.map(({ weight }) => weight) });
}

const knownAdjoints = new WeakMap<RowTerm, ReadonlyMap<RowTerm, Share>>();

/** The formula's derivative by each of its terms that holds a parameter, unless that is 0. */
function adjointsOf(formula: RowTerm): ReadonlyMap<RowTerm, Share> {
  const known = knownAdjoints.get(formula);
  if (known) return known;
  const shares = new Map<RowTerm, Share[]>([[formula, [{ weight: 1, term: null }]]]);
  const adjoints = new Map<RowTerm, Share>();
  for (const term of termsUnder([formula]).reverse()) {
    const own = shares.get(term);
    if (!own) continue;
    const adjoint = own.length === 1 ? own[0] : { weight: 1, term: total(own) };
    adjoints.set(term, adjoint);
    for (const [k, arg] of term.args.entries()) {
      if (arg.parameters.length === 0) continue;
      const share = factorsOf(term, k).reduce(times, adjoint);
      if (share.weight !== 0) shares.set(arg, [...(shares.get(arg) ?? []), share]);
    }
  }
  knownAdjoints.set(formula, adjoints);
  return adjoints;
}

/** One term for each place in the point. */
export function derivativesOf(formula: RowTerm, dimension: number): readonly RowTerm[] {
  const derivatives = new Array<RowTerm>(dimension).fill(termOf(0));
  for (const [{ op, value }, adjoint] of adjointsOf(formula)) {
    if (op === "parameter") derivatives[value] = total([adjoint]);
  }
  return derivatives;
}

/** The formula's rounding error in a row, to first order: ε·Σ|term·∂formula/∂term| over the terms that it computes. */
export function roundingOf(formula: RowTerm): RowTerm {
  const errors = [...adjointsOf(formula)]
    .filter(([term]) => isShaped(term))
    .map(([term, adjoint]) => ({ weight: Number.EPSILON, term: apply("abs", total([times(adjoint, term)])) }));
  return total(errors);
}

/** The formula's value in every row, and then its derivative by each of the places. */
export function linearise(
  formula: RowTerm,
  inputs: Inputs,
  x: ArrayLike<number>,
  places: readonly number[],
): readonly Float64Array[] {
  const derivatives = derivativesOf(formula, x.length);
  return new RowProgram([formula, ...places.map((place) => derivatives[place])], inputs).run(Float64Array.from(x));
}
