// What goes into HiGHS and what comes out, as plain data.

/** Row k holds the entries from `starts[k]` up to `starts[k + 1]`. No column stands twice in a row. */
export interface SparseRows {
  readonly starts: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** lower ≤ A x ≤ upper, with ±Infinity for a missing side. */
export interface Rows extends SparseRows {
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
}

/**
 * Minimise offset + cost·x + ½ xᵀQx. HiGHS drops entries of A up to 1e-12 in size and refuses those from 1e15; a bound
 * or cost from 1e20 is infinite to it. Its tolerances are absolute, so scale first.
 */
export interface Program {
  readonly cost: ArrayLike<number>;
  readonly offset?: number;
  readonly lower: ArrayLike<number>;
  readonly upper: ArrayLike<number>;
  readonly rows: Rows;
  /** 1 for an integer column. In a file's model, 2 is semi-continuous and 3 semi-integer. */
  readonly integer?: ArrayLike<number>;
  /** The upper triangle of Q, each row's diagonal first. Not with integers. */
  readonly hessian?: SparseRows;
}

/** HiGHS's status of each column and row: 0 at its lower bound, 1 basic, 2 at its upper bound, 3 free and zero. */
export interface Basis {
  readonly columns: Uint8Array;
  readonly rows: Uint8Array;
}

export interface Limits {
  /** Work units. HiGHS stops at its next look at the clock. */
  readonly work: number;
  /** Where it has not stopped by this much work, the session fails. Twice `work` and a little more when absent. */
  readonly mostWork?: number;
  readonly iterations?: number;
  readonly nodes?: number;
}

/** `stopped` is by a limit, or by the option `objective_bound`. */
export type Status = "optimal" | "infeasible" | "unbounded" | "infeasible-or-unbounded" | "stopped" | "unknown";

export interface Solution {
  readonly x: Float64Array;
  /** cost + Qx − Aᵀ·rowDuals. */
  readonly reducedCosts: Float64Array;
  /** The change of the objective per unit of a row's active side: positive at the lower one. */
  readonly rowDuals: Float64Array;
}
