// Levenberg-Marquardt's step for a linearisation: it minimises |triangle·step - target|² + damping·|scales·step|².
import type { Linearisation } from "../../evaluate/fit/projection.ts";
import { dot } from "../../math/cholesky.ts";
import { PivotedQr, qrWork } from "../../math/qr.ts";

export class DampedStep {
  readonly step: Float64Array;
  /** Of one `solve`. */
  readonly work: number;
  readonly #qr: PivotedQr;
  readonly #columns: Float64Array[];
  readonly #target: Float64Array;
  readonly #components: Float64Array;

  constructor(size: number) {
    this.step = new Float64Array(size);
    this.work = qrWork(2 * size, size + 1);
    this.#qr = new PivotedQr(size, Number.EPSILON);
    this.#columns = Array.from({ length: size }, () => new Float64Array(2 * size));
    this.#target = new Float64Array(2 * size);
    this.#components = new Float64Array(size);
  }

  /** Writes `step`, and returns the gain that it promises. */
  solve({ triangle, target }: Linearisation, damping: number, scales: Float64Array): number {
    const size = target.length;
    const rest = this.#target;
    for (let k = 0; k < size; k++) {
      rest[k] = target[k];
      rest[size + k] = 0;
      for (let j = 0; j < size; j++) {
        this.#columns[j][k] = triangle[j][k];
        this.#columns[j][size + k] = j === k ? Math.sqrt(damping) * scales[j] : 0;
      }
    }
    this.#qr.clear();
    this.#qr.append(this.#columns);
    this.#qr.reduce(rest, this.#components);
    this.#qr.solve(this.#components, this.step);
    // The gain is what the damped problem explains, and the damping's own share once more.
    return dot(this.#components, this.#components, this.#qr.rank) + dot(rest, rest, size, size, size);
  }
}
