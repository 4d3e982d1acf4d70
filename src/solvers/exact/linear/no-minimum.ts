// The stages for a model that has no minimum: the direction of an unbounded one, and for an infeasible one its least
// infeasible point and a small set of constraints that clash.
import { FormBuilder } from "../../../model/structure/form.ts";
import type { MatrixForm } from "../../../model/structure/index.ts";
import { isTrustworthy, withSmallerM } from "./big-m.ts";
import { isEndlessDescent, withoutObjective } from "./certificates.ts";
import { STEP_WORK, solveInteger, solveLinear } from "./solves.ts";
import { formOf, hasIntegers, propose, type Step, widened } from "./state.ts";

/** The work for making a conflict smaller, and the share of a step for one test of a model with integers. */
const CONFLICT_WORK = 3 * STEP_WORK;
const TEST_SHARE = 0.4;

/** Looks for a direction that no bound or row stops, and along which the objective falls. */
export function findRay(step: Step): void {
  const { state, context } = step;
  const form = formOf(step);
  const open = (side: number): number => (Number.isFinite(side) ? 0 : side);
  const reach = (end: number, j: number): number => (form.squares?.[j] ? 0 : Math.sign(open(end)));
  const rows = { ...form.rows, lower: form.rows.lower.map(open), upper: form.rows.upper.map(open) };
  const cone = { ...form, lower: form.lower.map(reach), upper: form.upper.map(reach), rows };
  const solved = solveLinear(context, cone, state.warm);
  if (solved.status === "unfinished") return;
  const within = (value: number, j: number): number => Math.max(cone.lower[j], Math.min(cone.upper[j], value));
  state.hasRay = solved.status === "optimal" && isEndlessDescent(form, solved.x.map(within));
  state.stage = state.hasRay ? "relax" : "done";
}

function groupsWith({ context }: Step, weights: Float64Array | null): number[] {
  const groups = context.translation.problem.constraintGroups;
  const takesPart = (from: number, count: number): boolean =>
    weights?.subarray(from, from + count).some(Boolean) ?? count > 0;
  return [...groups.keys()].filter((g) => takesPart(groups[g].from, groups[g].count));
}

function claim({ context }: Step, groups: number[]): void {
  const { constraintGroups } = context.translation.problem;
  context.prove({ kind: "infeasible", conflict: groups.map((g) => constraintGroups[g].from) });
}

/** `weights` are those of a linear proof, if there is one. */
export function declareInfeasible(step: Step, weights: Float64Array | null): void {
  const { state, context } = step;
  const groups = groupsWith(step, weights);
  state.clash = { groups, needed: 0, isLinear: weights !== null, until: context.work + CONFLICT_WORK };
  state.stage = "conflict";
  claim(step, groups);
}

/** The form without its objective, and with only some of the constraints. */
function withOnly(step: Step, groups: readonly number[]): MatrixForm {
  const form = withoutObjective(widened(step));
  const kept = new Set(groups);
  for (const [g, { from, count }] of step.context.translation.problem.constraintGroups.entries()) {
    if (kept.has(g)) continue;
    form.rows.lower.fill(-Infinity, from, from + count);
    form.rows.upper.fill(Infinity, from, from + count);
  }
  return form;
}

/** Leaves out one constraint of the conflict, for good if the others still clash. */
export function shrinkConflict(step: Step): void {
  const { state, context } = step;
  const { clash } = state;
  if (!clash || clash.groups.length === 1 || clash.needed >= clash.groups.length || context.work > clash.until) {
    state.stage = "nearest";
    return;
  }
  const others = clash.groups.toSpliced(clash.needed, 1);
  const form = withOnly(step, others);
  let smaller: number[] | null = null;
  if (clash.isLinear) {
    const solved = solveLinear(context, form, state.warm);
    if (solved.status === "unfinished") return;
    if (solved.status === "infeasible") smaller = groupsWith(step, solved.weights).filter((g) => others.includes(g));
  } else {
    const shrunk = isTrustworthy(form) ? form : withSmallerM(form, Infinity);
    const settings = { cutoff: Infinity, share: TEST_SHARE };
    if (isTrustworthy(shrunk) && solveInteger(context, shrunk, settings).bound === Infinity) smaller = others;
  }
  if (!smaller) clash.needed++;
  else {
    clash.groups = smaller;
    claim(step, smaller);
  }
}

/** Minimise t, where each constraint may be broken by t. */
function elastic({ scaled: { form, rowFactors }, context }: Step): MatrixForm {
  const { rows } = form;
  const builder = new FormBuilder({ lower: form.lower, upper: form.upper, integer: form.integer });
  const violation = builder.addColumn(0);
  builder.cost[violation] = 1;
  for (const [i, factor] of rowFactors.entries()) {
    const entries = (list: ArrayLike<number>): number[] =>
      Array.prototype.slice.call(list, rows.starts[i], rows.starts[i + 1]);
    const give = i < context.space.constraints.length ? factor : 0;
    const terms = (side: number, sign: number) => ({
      constant: -side,
      error: 0,
      columns: [...entries(rows.columns), violation],
      weights: [...entries(rows.values), sign * give],
    });
    if (rows.upper[i] < Infinity) builder.addRow(terms(rows.upper[i], -1), "<=");
    if (rows.lower[i] > -Infinity) builder.addRow(terms(rows.lower[i], 1), ">=");
  }
  return builder.finish();
}

/** Finds the point whose largest violation is least. */
export function findNearest(step: Step): void {
  const { state, context } = step;
  const form = elastic(step);
  const solved = hasIntegers(form)
    ? solveInteger(context, form, { cutoff: Infinity, share: TEST_SHARE })
    : solveLinear(context, form, state.warm);
  if ("status" in solved && solved.status === "unfinished") return;
  state.stage = "done";
  if (!("x" in solved && solved.x)) return;
  propose(state, solved.x.slice(0, -1), null, "done");
  state.stage = "offer";
}
