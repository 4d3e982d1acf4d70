import type { Derivatives } from "../evaluate/evaluator.ts";
import { PROBLEM_LIMITS } from "../model/limits.ts";
import { beats, type Candidate } from "./candidate.ts";
import type { Space } from "./space.ts";

/** Bounds a checkpoint. A larger population is asked for in parts. */
export const MAX_BATCH = 512;

/** Past the dimension of a dense problem a batch holds fewer points, so that a checkpoint grows no further. */
export function largestBatch(dimension: number): number {
  return Math.min(MAX_BATCH, Math.floor((MAX_BATCH * PROBLEM_LIMITS.dimension) / dimension));
}

/** A solver's request and then its answers. The arrays are reused and may be longer than `count` rows. */
export class Batch {
  kind: "values" | "derivatives" | "slopes" | "nothing" = "values";
  phase = "";
  /**
   * How the points were chosen. `drawn` ones, of a global search, may be moved onto the equalities and are charged for
   * the tolerance that they use. `screened` ones are moved only where that is free. `placed` ones are left as they are.
   */
  origin: "drawn" | "screened" | "placed" = "drawn";
  count = 0;
  /** Integers are left unrounded. Such a point is counted, but is never an answer. */
  relaxed = false;
  /** When told, the points as they were evaluated: inside the bounds, rounded, perhaps moved onto the equalities. */
  points: Float64Array = new Float64Array(0);
  values: Float64Array = new Float64Array(0);
  infeasibilities: Float64Array = new Float64Array(0);
  /** A row of c(x) for each point, as computed: it may hold NaN. */
  constraints: Float64Array = new Float64Array(0);
  /** The answer to `askDerivatives`. Exact ones may hold NaN or Infinity. */
  derivatives: Derivatives;
  /** The answer to `askSlopes`, one for each probe; central differences give second derivatives too, or NaN. */
  readonly slopes: Float64Array;
  readonly bends: Float64Array;
  probes: Float64Array = new Float64Array(0);
  /** What counts as a large change of each variable, from which differences take their steps. */
  scale: Float64Array = new Float64Array(0);
  central = false;
  wantsGaussNewton = false;
  readonly #dimension: number;
  readonly #constraintCount: number;

  constructor({ dimension, constraints, exactOnly, sparseOnly }: Space) {
    this.#dimension = dimension;
    this.#constraintCount = constraints.length;
    this.slopes = new Float64Array(dimension);
    this.bends = new Float64Array(dimension);
    const jacobian = new Float64Array(exactOnly || sparseOnly ? 0 : constraints.length * dimension);
    this.derivatives = { gradient: new Float64Array(dimension), jacobian, gaussNewton: null };
  }

  /** Asks for `count` values, and returns the array whose first `count` rows the solver is to fill. */
  askValues(phase: string, count: number, relaxed = false): Float64Array {
    if (!(count >= 1 && count <= MAX_BATCH)) throw new RangeError(`${phase} asked for ${count} points`);
    if (count > this.values.length) {
      this.points = new Float64Array(count * this.#dimension);
      this.values = new Float64Array(count);
      this.infeasibilities = new Float64Array(count);
      this.constraints = new Float64Array(count * this.#constraintCount);
    }
    this.kind = "values";
    this.phase = phase;
    this.origin = "drawn";
    this.count = count;
    this.relaxed = relaxed;
    return this.points;
  }

  askPoint(phase: string, x: Float64Array, relaxed = false): void {
    this.askValues(phase, 1, relaxed).set(x);
    this.origin = "placed";
  }

  /** Ends a step that needs no evaluations, so that the run can be paused there. Nothing is told in return. */
  askNothing(phase: string): void {
    this.kind = "nothing";
    this.phase = phase;
  }

  /** Asks for the derivatives at a point whose finite value is known. Differences cost one evaluation a coordinate. */
  askDerivatives(phase: string, x: Float64Array, value: number, scale: Float64Array, gaussNewton = false): void {
    this.askPoint(phase, x);
    this.kind = "derivatives";
    this.values[0] = value;
    this.scale = scale;
    this.wantsGaussNewton = gaussNewton;
  }

  /** Asks for d/dt f(x + t·p) by differences of size 1 in t, for each row p of `probes` (at most D, none moving an integer). */
  askSlopes(phase: string, x: Float64Array, value: number, probes: Float64Array, central: boolean): void {
    this.askDerivatives(phase, x, value, this.scale);
    this.kind = "slopes";
    this.probes = probes;
    this.central = central;
  }

  /** The best answer if it beats `rival`, and otherwise `rival`. */
  bestOf(rival: Candidate): Candidate {
    let best = -1;
    let { value, infeasibility } = rival;
    for (let k = 0; k < this.count; k++) {
      if (!beats(this.values[k], this.infeasibilities[k], value, infeasibility)) continue;
      best = k;
      value = this.values[k];
      infeasibility = this.infeasibilities[k];
    }
    return best < 0 ? rival : this.candidate(best);
  }

  /** A copy of answer k. */
  candidate(k: number): Candidate {
    const x = this.points.slice(k * this.#dimension, (k + 1) * this.#dimension);
    return { x, value: this.values[k], infeasibility: this.infeasibilities[k] };
  }
}
