// Exact first and second derivatives at a cost that follows their nonzeros. One pass up the scalar view gives every
// node's gradient. One pass down gives each node's adjoint, its weight in the Lagrangian, whose Hessian is then
//   Σ over the nodes y = φ(a, b) of  adjoint(y) · [∇a ∇b]·φ''·[∇a ∇b]ᵀ.
import { OPERATORS } from "../../model/operators/table.ts";
import { evaluateView, Kind, type ScalarView } from "../../model/scalar/view.ts";
import { type GradientPlan, type HessianPlan, planGradients, planHessian, type Unknowns } from "./plan.ts";

const MUL = OPERATORS.mul.opcode;
const SQUARE = OPERATORS.square.opcode;
/** Work units for each node, argument and product, measured on the machine of docs/speed.md. */
const WORK = { node: 30, argument: 6, product: 2 };

/** A derivative that is not finite, as of sqrt at 0, is taken as 0. */
function finite(x: number): number {
  return x - x === 0 ? x : 0;
}

export class SparseDerivatives {
  readonly view: ScalarView;
  readonly gradientPlan: GradientPlan;
  readonly hessianPlan: HessianPlan;
  /** Every node's gradient, laid out as `gradientPlan` says. */
  readonly gradients: Float64Array;
  /** Laid out as `hessianPlan` says. */
  readonly hessian: Float64Array;
  /** Of `differentiate` and `weigh` together. */
  readonly work: number;
  readonly #unknowns: Unknowns;
  readonly #values: Float64Array;
  readonly #adjoints: Float64Array;
  /** Beside the view's arguments. */
  readonly #firstPartials: Float64Array;
  /** One for each second partial of each node in turn. */
  readonly #secondPartials: Float64Array;

  /** Null where the derivatives have too many nonzeros. */
  static of(view: ScalarView, unknowns: Unknowns): SparseDerivatives | null {
    const gradientPlan = planGradients(view, unknowns);
    const hessianPlan = gradientPlan && planHessian(view, gradientPlan, unknowns.variables.length);
    return hessianPlan && new SparseDerivatives(view, unknowns, gradientPlan, hessianPlan);
  }

  private constructor(view: ScalarView, unknowns: Unknowns, gradientPlan: GradientPlan, hessianPlan: HessianPlan) {
    const { partials, targets } = gradientPlan;
    this.view = view;
    this.gradientPlan = gradientPlan;
    this.hessianPlan = hessianPlan;
    this.gradients = new Float64Array(gradientPlan.unknowns.length);
    this.hessian = new Float64Array(unknowns.variables.length + hessianPlan.rows.length);
    this.#unknowns = unknowns;
    this.#values = new Float64Array(view.size);
    this.#adjoints = new Float64Array(view.size);
    this.#firstPartials = view.weights.slice();
    this.#secondPartials = new Float64Array(partials.reduce((sum, each) => sum + (each?.second.length ?? 0), 0));
    this.work =
      partials.reduce((sum, each) => sum + WORK.node + (each?.work ?? 0), 0) +
      WORK.argument * view.args.length +
      WORK.product * (targets.length + hessianPlan.targets.length);
  }

  /** Fills `gradients` at a point of the view's own variables. */
  differentiate(point: ArrayLike<number>): void {
    const { view, gradients } = this;
    const { starts, targets } = this.gradientPlan;
    const { variables, logarithms } = this.#unknowns;
    const partials = this.#firstPartials;
    evaluateView(view, point, this.#values);
    this.#takePartials();
    gradients.fill(1, 0, variables.length).fill(0, variables.length);
    for (const unknown of logarithms) gradients[unknown] = point[variables[unknown]];
    for (let edge = 0, next = 0; edge < partials.length; edge++) {
      const arg = view.args[edge];
      const partial = partials[edge];
      for (let at = starts[arg]; at < starts[arg + 1]; at++) gradients[targets[next++]] += partial * gradients[at];
    }
  }

  /** Fills `hessian` with that of weight·objective + Σ multipliers·rows, where `differentiate` was last called. */
  weigh(weight: number, multipliers: Float64Array): void {
    const { view, hessian } = this;
    const adjoints = this.#adjoints.fill(0);
    adjoints[view.objective] = weight;
    for (let j = 0; j < view.rows.length; j++) adjoints[view.rows[j]] += multipliers[j];
    for (let node = view.size - 1; node >= view.dimension; node--) {
      for (let edge = view.starts[node]; edge < view.starts[node + 1]; edge++) {
        adjoints[view.args[edge]] += adjoints[node] * this.#firstPartials[edge];
      }
    }
    hessian.fill(0);
    this.#addCurvatures();
    // x = reference·eᵘ is its own second derivative.
    const { variables, logarithms } = this.#unknowns;
    for (const unknown of logarithms) hessian[unknown] += adjoints[variables[unknown]] * this.gradients[unknown];
  }

  #takePartials(): void {
    const { ops, starts, args, size, dimension, polylines } = this.view;
    const values = this.#values;
    const first = this.#firstPartials;
    const second = this.#secondPartials;
    for (let node = dimension, next = 0; node < size; node++) {
      const edge = starts[node];
      const partials = this.gradientPlan.partials[node];
      if (ops[node] === Kind.lookup) first[edge] = polylines[this.view.values[node]].slope(values[args[edge]]);
      if (!partials) continue;
      // Products and squares are most of a large model, and are not worth a call into the kernel.
      if (ops[node] === MUL) {
        first[edge] = finite(values[args[edge + 1]]);
        first[edge + 1] = finite(values[args[edge]]);
        if (partials.second.length > 0) second[next++] = 1;
      } else if (ops[node] === SQUARE) {
        first[edge] = finite(2 * values[args[edge]]);
        if (partials.second.length > 0) second[next++] = 2;
      } else {
        const { numbers } = partials;
        const arity = partials.first.length;
        for (let k = 0; k < arity; k++) numbers[k] = values[args[edge + k]];
        numbers[3] = values[node];
        partials.compute();
        for (let k = 0; k < arity; k++) first[edge + k] = finite(numbers[partials.first[k]]);
        for (const { slot } of partials.second) second[next++] = finite(numbers[slot]);
      }
    }
  }

  #addCurvatures(): void {
    const { view, gradients, hessian } = this;
    const { starts, unknowns, partials } = this.gradientPlan;
    const { targets } = this.hessianPlan;
    for (let node = view.dimension, term = 0, next = 0; node < view.size; node++) {
      const second = partials[node]?.second;
      for (let pair = 0; second && pair < second.length; pair++) {
        const { k, l } = second[pair];
        const a = view.args[view.starts[node] + k];
        const b = view.args[view.starts[node] + l];
        const curvature = this.#adjoints[node] * this.#secondPartials[term++];
        for (let i = starts[a]; i < starts[a + 1]; i++) {
          const factor = curvature * gradients[i];
          if (k === l) for (let j = starts[b]; j <= i; j++) hessian[targets[next++]] += factor * gradients[j];
          else {
            // ∇a·∇bᵀ comes with its transpose, and the two meet on the diagonal.
            for (let j = starts[b]; j < starts[b + 1]; j++) {
              hessian[targets[next++]] += (unknowns[i] === unknowns[j] ? 2 : 1) * factor * gradients[j];
            }
          }
        }
      }
    }
  }
}
