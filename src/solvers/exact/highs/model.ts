// One model inside HiGHS, through its C interface.
import { Arena } from "./memory.ts";
import type { Basis, Limits, Program, Solution, Status } from "./program.ts";
import { HighsFailure, type Runtime } from "./runtime.ts";

const ERROR = -1;
export const ROW_WISE = 2;
export const TRIANGULAR = 1;
const MINIMISE = 1;
const FEASIBLE = 2;
const NO_LIMIT = 0x7fffffff;
/** Enough to finish an iteration and tidy up after a very short limit. */
const OVERRUN_WORK = 2e7;
const STATUSES: Record<number, Status> = {
  7: "optimal",
  8: "infeasible",
  9: "infeasible-or-unbounded",
  10: "unbounded",
  11: "stopped",
  13: "stopped",
  14: "stopped",
  16: "stopped",
};

/** By HiGHS's names: https://ergo-code.github.io/HiGHS/stable/options/definitions/ */
export type HighsOptions = Readonly<Record<string, number | boolean | string>>;

export class HighsModel {
  readonly runtime: Runtime;
  readonly arena: Arena;
  readonly #handle: number;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.arena = new Arena(runtime);
    this.#handle = runtime.api.Highs_create();
    this.setOptions({ output_flag: false, threads: 1, small_matrix_value: 1e-12 });
  }

  /** The work units of the session so far. */
  get work(): number {
    return this.runtime.work;
  }

  get columnCount(): number {
    return this.runtime.api.Highs_getNumCol(this.#handle);
  }

  get rowCount(): number {
    return this.runtime.api.Highs_getNumRow(this.#handle);
  }

  /** Calls `Highs_NAME` on this model. */
  call(name: string, ...parameters: number[]): number {
    const status = this.runtime.api[`Highs_${name}`](this.#handle, ...parameters);
    if (status === ERROR) throw new HighsFailure(`HiGHS refused ${name}.`);
    return status;
  }

  /** Frees what the last call needed, and gives the arena for the next. */
  #fresh(): Arena {
    this.arena.clear();
    return this.arena;
  }

  setOptions(options: HighsOptions): void {
    for (const [name, value] of Object.entries(options)) {
      const arena = this.#fresh();
      // HiGHS reads an option of any type from text, but takes numbers with all their digits only as numbers.
      if (typeof value === "number" && !Number.isInteger(value))
        this.call("setDoubleOptionValue", arena.text(name), value);
      else this.call("setStringOptionValue", arena.text(name), arena.text(String(value)));
    }
  }

  /** Replaces the model. */
  load({ cost, offset = 0, lower, upper, rows, integer, hessian }: Program): void {
    const arena = this.#fresh();
    const sizes = [cost.length, rows.lower.length, rows.values.length, hessian?.values.length ?? 0];
    const vectors = [cost, lower, upper, rows.lower, rows.upper].map((values) => arena.doubles(values));
    const matrices = [rows, hessian].flatMap((matrix) =>
      matrix ? [arena.ints(matrix.starts), arena.ints(matrix.columns), arena.doubles(matrix.values)] : [0, 0, 0],
    );
    const kinds = integer ? arena.ints(integer) : 0;
    this.call("passModel", ...sizes, ROW_WISE, TRIANGULAR, MINIMISE, offset, ...vectors, ...matrices, kinds);
    arena.clear();
  }

  /** Null where the last solve left none. */
  basis(): Basis | null {
    if (!this.#intInfo("basis_validity")) return null;
    const { columnCount, rowCount } = this;
    const arena = this.#fresh();
    const [columns, rows] = [arena.room(columnCount), arena.room(rowCount)];
    this.call("getBasis", columns, rows);
    return {
      columns: new Uint8Array(arena.readInts(columns, columnCount)),
      rows: new Uint8Array(arena.readInts(rows, rowCount)),
    };
  }

  /** The next solve starts here, and so without presolve. */
  setBasis({ columns, rows }: Basis): void {
    const arena = this.#fresh();
    this.call("setBasis", arena.ints(columns), arena.ints(rows));
  }

  solve({ work, mostWork = 2 * work + OVERRUN_WORK, iterations = NO_LIMIT, nodes = NO_LIMIT }: Limits): Status {
    this.call("zeroAllClocks");
    this.call("setDoubleOptionValue", this.#fresh().text("time_limit"), work / 1e9);
    this.setOptions({ simplex_iteration_limit: iterations, qp_iteration_limit: iterations, mip_max_nodes: nodes });
    this.runtime.allow(mostWork);
    const failed = this.runtime.api.Highs_run(this.#handle) === ERROR;
    this.runtime.allow(Infinity);
    return (!failed && STATUSES[this.call("getModelStatus")]) || "unknown";
  }

  get objective(): number {
    return this.runtime.api.Highs_getObjectiveValue(this.#handle);
  }

  /** Whether the last solve's point meets the constraints, by HiGHS's tolerances. */
  get isFeasible(): boolean {
    return this.#intInfo("primal_solution_status") === FEASIBLE;
  }

  get iterations(): number {
    return this.#intInfo("simplex_iteration_count");
  }

  /** What branch and cut has proven of the objective. */
  get mipBound(): number {
    const arena = this.#fresh();
    const value = arena.room();
    this.call("getDoubleInfoValue", arena.text("mip_dual_bound"), value);
    return arena.readDoubles(value, 1)[0];
  }

  /** Zeros stand for what the last solve did not reach. */
  solution(): Solution {
    const { columnCount, rowCount } = this;
    const arena = this.#fresh();
    const [x, reducedCosts, rowDuals] = [columnCount, columnCount, rowCount].map((count) =>
      arena.doubles(new Float64Array(count)),
    );
    this.call("getSolution", x, reducedCosts, 0, rowDuals);
    return {
      x: arena.readDoubles(x, columnCount),
      reducedCosts: arena.readDoubles(reducedCosts, columnCount),
      rowDuals: arena.readDoubles(rowDuals, rowCount),
    };
  }

  /** Row weights, signed as `rowDuals`, whose sum no point meets. Turn presolve off, or this solves again without a limit. */
  dualRay(): Float64Array | null {
    const length = this.rowCount;
    const arena = this.#fresh();
    const [exists, ray] = [arena.ints([0]), arena.room(length)];
    this.call("getDualRay", exists, ray);
    return arena.readInts(exists, 1)[0] ? arena.readDoubles(ray, length) : null;
  }

  /** Zero where HiGHS has none to give. */
  #intInfo(name: string): number {
    const arena = this.#fresh();
    const value = arena.ints([0]);
    this.runtime.api.Highs_getIntInfoValue(this.#handle, arena.text(name), value);
    return arena.readInts(value, 1)[0];
  }
}
