// The sparse linear system of a Newton step, with one unknown for each variable and then one for each constraint:
//   [ H + Σ   Jᵀ ] [ Δx ]
//   [ J      -D  ] [ Δλ ]
// It is scratch, shared by a run's descents: each can refill it from its own state, to the same bits.
import type { Problem } from "../../../evaluate/problem.ts";
import type { SparseDerivatives } from "../../../evaluate/sparse/derivatives.ts";
import { kinkedUnknowns } from "../../../evaluate/sparse/plan.ts";
import { minimumDegreeOrder } from "../../../math/minimum-degree.ts";
import { SparseLdl } from "../../../math/sparse-ldl.ts";
import type { Translation } from "../../solver.ts";
import type { Space } from "../../space.ts";

/** A step may factor several times, and must still take well under 0.2 s. */
const MOST_FACTOR_PRODUCTS = 2e7;

export class NewtonSystem {
  readonly derivatives: SparseDerivatives;
  readonly matrix: SparseLdl;
  /** Some function has a kink or a jump in a continuous variable, which second derivatives know nothing of. */
  readonly isKinked: boolean;
  readonly gradient: Float64Array;
  /** J without its zeros: row j is entries rowStarts[j] to rowStarts[j + 1] - 1. */
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly jacobian: Float64Array;
  /** Three vectors of the system's size. */
  readonly rightSide: Float64Array;
  readonly solution: Float64Array;
  readonly residual: Float64Array;
  /** The work of one pass over the system's vectors and J. */
  readonly passWork: number;
  /** The descent whose current point the system was last filled for. */
  owner: object | null = null;
  readonly #space: Space;
  readonly #translation: Translation;

  constructor(space: Space, translation: Translation, derivatives: SparseDerivatives, layout: Layout) {
    const size = space.dimension + space.constraints.length;
    const kinked = kinkedUnknowns(derivatives.view, derivatives.gradientPlan);
    this.#space = space;
    this.#translation = translation;
    this.derivatives = derivatives;
    this.matrix = layout.matrix;
    this.isKinked = [...kinked].some((i) => !space.integer[i]);
    this.gradient = new Float64Array(space.dimension);
    this.rowStarts = layout.rowStarts;
    this.columns = layout.columns;
    this.jacobian = new Float64Array(layout.columns.length);
    this.rightSide = new Float64Array(size);
    this.solution = new Float64Array(size);
    this.residual = new Float64Array(size);
    this.passWork = 100 + 10 * size + 2 * layout.columns.length;
  }

  /** Takes the gradient and J at x. A row that only names part of the objective is folded into the gradient. */
  differentiate(x: Float64Array): void {
    const { derivatives, gradient, rowStarts, jacobian } = this;
    const { view, gradients } = derivatives;
    const { starts, unknowns } = derivatives.gradientPlan;
    const addToGradient = (node: number, weight: number): void => {
      for (let at = starts[node]; at < starts[node + 1]; at++) gradient[unknowns[at]] += weight * gradients[at];
    };
    derivatives.differentiate(this.#translation.toProblem(x));
    gradient.fill(0);
    addToGradient(view.objective, this.#translation.problem.sign);
    for (const { row, multiplier } of this.#space.outputs) addToGradient(view.rows[row], multiplier);
    for (let j = 0; j < view.rows.length; j++) {
      const shift = starts[view.rows[j]] - rowStarts[j];
      for (let at = rowStarts[j]; at < rowStarts[j + 1]; at++) jacobian[at] = gradients[at + shift];
    }
  }

  /** Takes H, the Hessian of the Lagrangian, and fills the matrix off its diagonal for the variables that move. */
  fill(multipliers: Float64Array, lower: Float64Array, upper: Float64Array, penalties: Float64Array): void {
    const { derivatives, rowStarts, columns, jacobian } = this;
    const { entries } = this.matrix;
    const places = derivatives.hessianPlan;
    const count = places.rows.length;
    derivatives.weigh(this.#translation.problem.sign, multipliers);
    for (let k = 0; k < count; k++) {
      const moves =
        lower[places.rows[k]] < upper[places.rows[k]] && lower[places.columns[k]] < upper[places.columns[k]];
      entries[k] = moves ? derivatives.hessian[lower.length + k] : 0;
    }
    for (let j = 0; j < penalties.length; j++) {
      for (let at = rowStarts[j]; at < rowStarts[j + 1]; at++) {
        entries[count + at] = penalties[j] > 0 && lower[columns[at]] < upper[columns[at]] ? jacobian[at] : 0;
      }
    }
  }

  rowTimes(j: number, step: Float64Array): number {
    const { rowStarts, columns, jacobian } = this;
    let sum = 0;
    for (let at = rowStarts[j]; at < rowStarts[j + 1]; at++) sum += jacobian[at] * step[columns[at]];
    return sum;
  }
}

interface Layout {
  matrix: SparseLdl;
  rowStarts: Int32Array;
  columns: Int32Array;
}

function layOut({ dimension, outputs }: Space, { view, gradientPlan, hessianPlan }: SparseDerivatives): Layout | null {
  const { starts, unknowns } = gradientPlan;
  const folded = new Set(outputs.map(({ row }) => row));
  const rowStarts = new Int32Array(view.rows.length + 1);
  const rows = Array.from(hessianPlan.rows);
  const columns = Array.from(hessianPlan.columns);
  for (const [j, node] of view.rows.entries()) {
    for (let at = starts[node]; !folded.has(j) && at < starts[node + 1]; at++) {
      rows.push(dimension + j);
      columns.push(unknowns[at]);
    }
    rowStarts[j + 1] = rows.length - hessianPlan.rows.length;
  }
  const pattern = {
    size: dimension + view.rows.length,
    rows: Int32Array.from(rows),
    columns: Int32Array.from(columns),
  };
  const order = minimumDegreeOrder(pattern, MOST_FACTOR_PRODUCTS);
  if (!order) return null;
  return {
    matrix: new SparseLdl(pattern, order),
    rowStarts,
    columns: pattern.columns.subarray(hessianPlan.rows.length),
  };
}

/** By problem, so that the system which a plan has checked serves its run too. */
const systems = new WeakMap<Problem, NewtonSystem | null>();

/** Null for a black box, and for a formula whose system has too many nonzeros. */
export function newtonSystemOf(space: Space, translation: Translation): NewtonSystem | null {
  const known = systems.get(translation.problem);
  if (known !== undefined) return known;
  const derivatives = translation.sparseDerivatives();
  const layout = derivatives && layOut(space, derivatives);
  const system = layout && new NewtonSystem(space, translation, derivatives, layout);
  systems.set(translation.problem, system);
  return system;
}
