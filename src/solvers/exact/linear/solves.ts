// The three calls to HiGHS, each within one step of a run.
import type { MatrixForm } from "../../../model/structure/index.ts";
import type { Context } from "../../solver.ts";
import { type Basis, type HighsModel, type HighsOptions, type Program, withHighs } from "../highs/index.ts";
import { dualBound, provesInfeasible } from "./certificates.ts";

/** No step may hold the thread for long. HiGHS is asked to stop at this work, and is cut off at the next. */
export const STEP_WORK = 3.6e8;
const MOST_STEP_WORK = 4.8e8;
/** A program with more rows and columns than this misses the processor's caches, and gets this share of the work. */
const LARGE = { size: 10_000, share: 0.75 };
/** A step takes at most this share of the work that is left, so that its point can still be evaluated. */
const SHARE_OF_REST = 0.7;
/** The active-set method gets a whole step from this many columns on. */
const COLUMNS_FOR_A_STEP = 200;
/** Our own passes over a form in one step, for each of its numbers. */
const WORK_PER_NUMBER = 40;

/** Far inside the run's own tolerance, so that an optimum is right to its last few digits. */
const SIMPLEX: HighsOptions = { primal_feasibility_tolerance: 1e-9, dual_feasibility_tolerance: 1e-9, presolve: "off" };
/** The weights of steepest edge are not part of a basis, and finding them again can take longer than a step. */
const DEVEX: HighsOptions = { simplex_dual_edge_weight_strategy: 1 };
/** Given a good point, a part is closed sooner without HiGHS's search for one, and with less thought for each node. */
const NO_HEURISTICS: HighsOptions = {
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 1,
};

export function passWork({ cost, rows }: MatrixForm): number {
  return WORK_PER_NUMBER * (cost.length + rows.lower.length + rows.values.length);
}

function run<Result>(
  context: Context,
  program: MatrixForm & Program,
  read: (model: HighsModel, solve: (share?: number) => ReturnType<HighsModel["solve"]>) => Result,
): Result | null {
  const isLarge = program.cost.length + program.rows.lower.length > LARGE.size;
  const limit = Math.min((isLarge ? LARGE.share : 1) * STEP_WORK, SHARE_OF_REST * (context.allowance - context.work));
  const { result, work } = withHighs((model) => {
    model.load(program);
    return read(model, (share = 1) => model.solve({ work: Math.max(0, share * limit), mostWork: MOST_STEP_WORK }));
  });
  context.spend(work + passWork(program));
  return result;
}

function continuous(form: MatrixForm): MatrixForm {
  return { ...form, integer: new Uint8Array(form.cost.length) };
}

export interface Optimum {
  x: Float64Array;
  duals: Float64Array;
  /** Checked, and so -Infinity where the duals prove nothing. */
  bound: number;
}

export type Relaxation =
  | ({ status: "optimal" } & Optimum)
  /** Checked: no point meets the rows added up with these weights. */
  | { status: "infeasible"; weights: Float64Array }
  | { status: "unbounded" | "unfinished" | "failed" };

/** Holds the basis from which the next linear program starts. */
export interface Warm {
  basis: Basis | null;
}

/** Solves the form without its integers and squares. One that is `unfinished` goes on in the next call. */
export function solveLinear(context: Context, form: MatrixForm, warm: Warm): Relaxation {
  const { basis } = warm;
  const fits = basis?.columns.length === form.cost.length && basis.rows.length === form.rows.lower.length;
  warm.basis = null;
  const relaxation = run(context, continuous(form), (model, solve): Relaxation => {
    model.setOptions(fits ? { ...SIMPLEX, ...DEVEX } : SIMPLEX);
    if (fits) model.setBasis(basis);
    const status = solve();
    warm.basis = model.basis();
    if (status === "stopped") return { status: warm.basis && model.iterations > 0 ? "unfinished" : "failed" };
    if (status === "unbounded") return { status };
    if (status === "infeasible") {
      const weights = emptyRowWeights(form) ?? model.dualRay();
      return weights && provesInfeasible(form, weights) ? { status, weights } : { status: "failed" };
    }
    if (status !== "optimal" && !model.isFeasible) return { status: "failed" };
    const { x, rowDuals: duals } = model.solution();
    return { status: "optimal", x, duals, bound: dualBound({ ...form, squares: null }, duals, x) };
  });
  return relaxation ?? { status: "failed" };
}

/** HiGHS gives no ray where a row without entries, such as 1 ≤ 0, is the cause. */
function emptyRowWeights({ rows: { lower, upper, starts } }: MatrixForm): Float64Array | null {
  const row = lower.findIndex((side, i) => starts[i] === starts[i + 1] && (side > 0 || upper[i] < 0));
  return row < 0 ? null : lower.map((side, i) => (i === row ? (side > 0 ? 1 : -1) : 0));
}

/** Solves a form with squares by HiGHS's active-set method, which cannot be paused. Null where that did not end. */
export function solveQuadratic(context: Context, form: MatrixForm, squares: Float64Array): Optimum | null {
  const columns = Int32Array.from(squares.keys());
  const hessian = { starts: [...columns, columns.length], columns, values: squares.map((weight) => 2 * weight) };
  return run(context, { ...continuous(form), hessian }, (model, solve) => {
    // By default HiGHS adds 1e-7·x² to the objective, which moves the minimum.
    model.setOptions({ qp_regularization_value: 1e-12 });
    // It can cycle on an unbounded program, so a small one does not get a whole step.
    if (solve(Math.min(1, columns.length / COLUMNS_FOR_A_STEP)) !== "optimal") return null;
    const { x, rowDuals: duals } = model.solution();
    return { x, duals, bound: dualBound(form, duals, x) };
  });
}

export interface IntegerSettings {
  /** Only points below this are wanted. */
  cutoff: number;
  /** Of a whole step's work. */
  share?: number;
  heuristics?: boolean;
}

export interface IntegerOutcome {
  isFinished: boolean;
  /** HiGHS's word, which is not checked. Infinity where it found that there is no point at all. */
  bound: number;
  x: Float64Array | null;
}

/** HiGHS's branch and cut. */
export function solveInteger(context: Context, form: MatrixForm, settings: IntegerSettings): IntegerOutcome {
  const { cutoff, share, heuristics = true } = settings;
  const outcome = run(context, form, (model, solve): IntegerOutcome => {
    model.setOptions({ mip_rel_gap: 0, mip_abs_gap: 0, ...(heuristics ? {} : NO_HEURISTICS) });
    if (cutoff < Infinity) model.setOptions({ objective_bound: cutoff });
    const status = solve(share);
    const x = model.isFeasible && model.objective < cutoff ? model.solution().x : null;
    const bound =
      status === "infeasible" ? Infinity : status === "optimal" || status === "stopped" ? model.mipBound : -Infinity;
    return { isFinished: status === "optimal" || status === "infeasible", bound: Math.min(bound, cutoff), x };
  });
  return outcome ?? { isFinished: false, bound: -Infinity, x: null };
}
