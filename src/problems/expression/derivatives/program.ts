import type { Derivatives } from "../../evaluator.ts";
import { heap, run } from "../kernel.ts";
import { MODE, type Program } from "../program/assembler.ts";
import { copy } from "../program/values.ts";
import type { GaussNewton } from "./gauss-newton.ts";
import type { Tape } from "./tape.ts";

interface Parts {
  readonly dimension: number;
  readonly constraintCount: number;
  /** The addresses of the point, and of the objective's derivative by its sum of squares. */
  readonly point: number;
  readonly scale: number;
  readonly program: Program;
  /** Its rows begin with the objective and the constraints. */
  readonly tape: Tape;
  readonly gaussNewton: GaussNewton | null;
  readonly cost: { readonly gradient: number; readonly gaussNewton: number };
}

export class DerivativeProgram {
  readonly parts: Parts;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  differentiate(point: Float64Array, into: Derivatives): void {
    const { dimension, constraintCount, program, tape } = this.parts;
    const gaussNewton = into.gaussNewton && this.parts.gaussNewton;
    copy(point, 0, heap.numbers, this.parts.point >> 3, dimension);
    gaussNewton?.clear();
    run(program.start, program.end, 1, 0, gaussNewton ? MODE.gaussNewton : MODE.plain);
    tape.gradient(0, dimension, into.gradient, 0);
    for (let j = 0; j < constraintCount; j++) tape.gradient(j + 1, dimension, into.jacobian, j * dimension);
    if (!into.gaussNewton) return;
    // Under a square root the scale is infinite at a perfect fit, where any finite one serves.
    const scale = heap.numbers[this.parts.scale >> 3];
    if (gaussNewton) gaussNewton.finish(tape, scale === Infinity ? 1 : scale, into.gaussNewton);
    else into.gaussNewton.fill(0, 0, dimension * dimension);
  }
}
