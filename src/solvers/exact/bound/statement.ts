// States a problem for the tree: minimised, with each row widened by the feasibility tolerance, and with any variable
// that only carries the objective (minimise z where z == f(x)) replaced by its formula.
import type { Problem } from "../../../evaluate/problem.ts";
import { FEASIBLE_VIOLATION } from "../../../evaluate/violation.ts";
import { Kind, type ScalarView } from "../../../model/scalar/view.ts";
import { over, times, UNIT, type Weight, WeightedSum } from "../../../model/scalar/weighted-sum.ts";
import { ViewCopy } from "./copy.ts";
import type { Range, Statement } from "./network.ts";

/** A variable that stands in the objective, and otherwise only in one row, with this weight. */
interface Carrier {
  readonly variable: number;
  readonly row: number;
  readonly weight: Weight;
  readonly cost: Weight;
}

export interface StatedProblem extends Statement {
  /** By how much the tolerance of the carriers' rows lets the problem's objective fall below the stated one. */
  readonly leeway: number;
}

function termsOf({ ops, starts, args, weights, weightErrors }: ScalarView, node: number): [number, Weight][] {
  if (ops[node] !== Kind.sum) return [[node, UNIT]];
  return Array.from(args.subarray(starts[node], starts[node + 1]), (arg, k) => [
    arg,
    { value: weights[starts[node] + k], error: weightErrors[starts[node] + k] },
  ]);
}

function findCarriers({ integer, evaluator, sign, lower, upper }: Problem, view: ScalarView): Carrier[] {
  const uses = new Int32Array(view.size);
  for (const node of view.args) uses[node]++;
  for (const node of [view.objective, ...view.rows]) uses[node]++;
  const isShared = view.ops[view.objective] === Kind.sum && uses[view.objective] > 1;
  const costs = new Map(isShared ? [] : termsOf(view, view.objective));
  const carriers: Carrier[] = [];
  for (const [row, node] of view.rows.entries()) {
    // An inequality must be all that keeps the variable from going where the objective would take it.
    const holdsBack = (term: number, weight: number): boolean =>
      sign * (costs.get(term)?.value ?? 0) * weight < 0 &&
      (weight < 0 ? lower[term] === -Infinity : upper[term] === Infinity);
    if (view.ops[node] !== Kind.sum || uses[node] > 1) continue;
    const found = termsOf(view, node).find(
      ([term, { value, error }]) =>
        term < view.dimension &&
        !integer[term] &&
        uses[term] === 2 &&
        costs.has(term) &&
        error === 0 &&
        (evaluator?.constraints[row].equality ? value !== 0 : holdsBack(term, value)),
    );
    if (found) carriers.push({ variable: found[0], row, weight: found[1], cost: costs.get(found[0]) as Weight });
  }
  return carriers;
}

/** With `rows`, only those constraints are kept and the objective is 0. */
export function stateProblem(problem: Problem, view: ScalarView, rows: readonly number[] | null): StatedProblem {
  const copy = new ViewCopy(view);
  const { algebra, nodes } = copy;
  for (let node = view.dimension; node < view.size; node++) nodes[node] = copy.plain(node);
  const carriers = rows ? [] : findCarriers(problem, view);
  const carried = new Set(carriers.map(({ variable }) => variable));
  const isCarrier = (term: number): boolean => carried.has(term);
  const sign = times(UNIT, problem.sign);
  const objective = rows ? new WeightedSum() : copy.addTerms(new WeightedSum(), view.objective, sign, isCarrier);
  const stated = new Map<number, [node: number, range: Range]>();
  for (const row of rows ?? view.rows.keys()) {
    const lower = problem.evaluator?.constraints[row].equality ? -FEASIBLE_VIOLATION : -Infinity;
    stated.set(row, [nodes[view.rows[row]], { lower, upper: FEASIBLE_VIOLATION }]);
  }
  let leeway = 0;
  for (const { variable, row, weight, cost } of carriers) {
    const factor = over(times(cost, -problem.sign), weight.value);
    copy.addTerms(objective, view.rows[row], factor, isCarrier);
    leeway += Math.abs(factor.value) * FEASIBLE_VIOLATION;
    // The rest of the row must still make up for the variable within its bounds.
    const ends = [problem.lower[variable], problem.upper[variable]].map((end) => -weight.value * end);
    const [lower, upper] = [Math.min(...ends), Math.max(...ends)];
    const margin = (end: number): number => FEASIBLE_VIOLATION + 4 * Number.EPSILON * Math.abs(end);
    const rest = algebra.sum(copy.addTerms(new WeightedSum(), view.rows[row], UNIT, isCarrier));
    if (lower === -Infinity && upper === Infinity) stated.delete(row);
    else stated.set(row, [rest, { lower: lower - margin(lower), upper: upper + margin(upper) }]);
  }
  const kept = [...stated.values()];
  return {
    view: copy.finish(
      algebra.sum(objective),
      kept.map(([node]) => node),
    ),
    variables: problem,
    ranges: kept.map(([, range]) => range),
    leeway,
  };
}
