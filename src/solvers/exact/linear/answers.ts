// From a point of HiGHS's to an answer. HiGHS's integers are only near whole numbers, so they are rounded and the other
// columns solved for again. The point then counts only as the run's own evaluator finds it.
import type { MatrixForm } from "../../../model/structure/index.ts";
import type { Batch } from "../../batch.ts";
import { solveLinear } from "./solves.ts";
import { formOf, type Proposal, type Step } from "./state.ts";

/** Times that rows are moved for one point before it is given up. */
const MOST_REFUSALS = 3;

function finish({ state }: Step, { next }: Proposal): void {
  state.stage = next;
  state.proposal = null;
}

function withFixedIntegers(form: MatrixForm, { x, shifts }: Proposal): MatrixForm {
  const fix = (bound: number, j: number): number => (form.integer[j] ? Math.round(x[j]) : bound);
  const shift = (side: number, i: number): number => side + (shifts?.[i] ?? 0);
  const rows = { ...form.rows, lower: form.rows.lower.map(shift), upper: form.rows.upper.map(shift) };
  return { ...form, lower: form.lower.map(fix), upper: form.upper.map(fix), rows };
}

export function settle(step: Step): void {
  const { state, context } = step;
  const proposal = state.proposal as Proposal;
  if (context.space.integer.includes(0)) {
    const solved = solveLinear(context, withFixedIntegers(formOf(step), proposal), proposal.warm);
    if (solved.status === "unfinished") return;
    // Where that fails, the point may still pass within the run's tolerance.
    if (solved.status === "optimal") Object.assign(proposal, { x: solved.x, duals: solved.duals });
    else proposal.refusals = MOST_REFUSALS;
  }
  state.stage = "offer";
}

export function offer({ state, context, scaled }: Step, batch: Batch, phase: string): void {
  const x = (state.proposal as Proposal).x.map((value, j) => value * scaled.units[j] + 0);
  batch.askPoint(phase, context.translation.toSpace(x));
}

/** Takes the evaluator's word on the proposal. */
export function hearAnswer(step: Step, batch: Batch): void {
  const { state, context, scaled } = step;
  const proposal = state.proposal as Proposal;
  const { duals } = proposal;
  const point = batch.candidate(0);
  const constraints = batch.constraints.slice(0, context.space.constraints.length);
  if (point.infeasibility === 0) {
    const multipliers = duals && constraints.map((_, i) => (-duals[i] * scaled.rowFactors[i]) / scaled.costFactor);
    // A quadratic's points are on a slope until the last.
    const standing = scaled.form.squares || state.hasRay ? "passing" : "settled";
    context.keep({ ...point, standing, exact: { constraints, multipliers: state.hasRay ? null : multipliers } });
  } else if (duals && !scaled.form.squares && proposal.refusals++ < MOST_REFUSALS) {
    // In large numbers the last digit alone can break a row, so the row is moved by what it was missed by.
    proposal.shifts = constraints.map((c, i) => {
      const miss = context.space.constraints[i].equality ? c : 2 * Math.max(0, c);
      return (proposal.shifts?.[i] ?? 0) - (Number.isFinite(miss) ? miss * scaled.rowFactors[i] : 0);
    });
    state.stage = "settle";
    return;
  } else state.troubles++;
  finish(step, proposal);
}
