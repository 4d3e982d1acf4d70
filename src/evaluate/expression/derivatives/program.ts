import { copy, gaussNewton, gradients, heap, run } from "../../../math/interpreter.ts";
import type { Graph } from "../../../model/graph/graph.ts";
import type { Node } from "../../../model/graph/node.ts";
import type { Derivatives } from "../../evaluator.ts";
import { COSTS } from "../costs.ts";
import { Assembler, MODE, type Program } from "../program/assembler.ts";
import type { Layout } from "../program/layout.ts";
import { finishGaussNewton, type GaussNewtonPlan, planLoops } from "./gauss-newton.ts";
import { linearise } from "./linearise.ts";
import type { SumOfSquares } from "./squares.ts";

/** Computes the gradient, the constraints' Jacobian and the Gauss-Newton matrix at one point. */
export class DerivativeProgram {
  readonly gradientCost: number;
  /** Null where there is no sum of squares, or its matrix would cost too much. */
  readonly gaussNewton: GaussNewtonPlan | null;
  readonly #dimension: number;
  readonly #rowCount: number;
  readonly #program: Program;
  readonly #point: number;
  readonly #scale: number;
  readonly #tape: number;
  readonly #rows: number;

  /** `outputs` are the objective and then the constraints. */
  constructor(graph: Graph, layout: Layout, dimension: number, outputs: readonly Node[], squares: SumOfSquares | null) {
    this.#dimension = dimension;
    this.#rowCount = outputs.length;
    this.#point = layout.allocate(8 * (dimension + 1));
    this.#rows = layout.allocate(8 * dimension * outputs.length);
    const assembler = new Assembler(layout, { address: this.#point, dimension, capacity: 1 });
    const loops = squares && planLoops(graph, layout, squares, dimension);
    const scale = graph.node(squares?.scale ?? 1);
    const tape = linearise(graph, assembler, outputs, loops?.sinks ?? new Map(), [scale]);
    const steps = outputs.reduce((total, output) => total + tape.addRow(output).steps, 0);
    const copied = dimension * (outputs.length + 1);
    this.gradientCost = 2 * COSTS.call + assembler.cost.plain + COSTS.edge * steps + COSTS.copy * copied;
    this.gaussNewton = squares && loops && finishGaussNewton(assembler, tape, squares, loops);
    this.#scale = assembler.operand(scale);
    this.#program = assembler.finish();
    this.#tape = tape.finish(layout, this.gaussNewton ? tape.rowCount : outputs.length);
  }

  differentiate(point: Float64Array, into: Derivatives): void {
    const { numbers } = heap;
    const dimension = this.#dimension;
    const plan = this.gaussNewton;
    copy(point, 0, numbers, this.#point >> 3, dimension);
    run(this.#program.start, this.#program.end, 1, 0, plan && into.gaussNewton ? MODE.gaussNewton : MODE.plain);
    gradients(this.#tape, this.#rowCount, this.#rows);
    copy(numbers, this.#rows >> 3, into.gradient, 0, dimension);
    copy(numbers, (this.#rows >> 3) + dimension, into.jacobian, 0, (this.#rowCount - 1) * dimension);
    if (!plan || !into.gaussNewton) return;
    // Under a square root the scale is infinite at a perfect fit, where any finite one serves.
    const scale = numbers[this.#scale >> 3];
    gaussNewton(this.#tape, plan.address, scale === Infinity ? 1 : scale, plan.result);
    copy(numbers, plan.result >> 3, into.gaussNewton, 0, dimension * dimension);
  }
}
