// Where the caller evaluates, a solver's request is held back and answered in rounds of trials. A point that has been
// tried, or cannot be made to meet the formulas, is answered without a trial. Of `batchSize`, a round has exactly so many.
import { type Batch, MAX_BATCH } from "../../solvers/batch.ts";
import type { Context } from "../../solvers/solver.ts";
import type { Coordinates } from "../coordinates.ts";
import { axisProbes, DIFFERENCE_STEP, type Differences, tellConstrainedDifferences } from "../differences.ts";
import { measureScales, scoreBatch } from "../feasibility.ts";
import { forgetProof, type Ledger } from "../ledger.ts";
import type { OpenBatch } from "../open-batch.ts";
import type { Plan } from "../plan.ts";
import type { StintContext } from "../stint.ts";
import { hasConverged, hasReachedGoal, provenVerdict } from "../stopping.ts";
import { Formulas } from "./formulas.ts";
import { keyOf, recall, remember } from "./memory.ts";
import { hearRepeat, isBestConfirmed, isRepeatDue } from "./noise.ts";
import type { Asker, HeldRequest } from "./request.ts";
import { drawSpare } from "./spares.ts";

/** In a round, the trials that answer no row of the request. */
const REPEAT = -1;
const SPARE = -2;
/** The draws that may go into finding one spare that is new and meets the formulas. */
const SPARE_ATTEMPTS = 30;
/** The work of holding a point and looking it up. */
const LOOKUP_WORK = 3000;

export class Rounds {
  readonly #formulas: Formulas | null;
  readonly #coordinates: Coordinates;
  readonly #ledger: Ledger;
  readonly #plan: Plan;
  readonly #dimension: number;
  /** The constraint rows, and the first of them that is measured. */
  readonly #rows: number;
  readonly #firstMeasured: number;

  constructor(coordinates: Coordinates, plan: Plan, ledger: Ledger) {
    const { problem, space } = coordinates;
    this.#formulas = problem.formulas && new Formulas(coordinates, problem.formulas);
    this.#coordinates = coordinates;
    this.#ledger = ledger;
    this.#plan = plan;
    this.#dimension = space.dimension;
    this.#rows = space.constraints.length;
    this.#firstMeasured = this.#rows - problem.measuredConstraints;
  }

  /** Trials show nothing of the size of a formula, since they all meet it. */
  measureScales(batch: Batch): Float64Array {
    const scales = measureScales(this.#coordinates.space.constraints, batch);
    scales.set(this.#formulas?.scales ?? []);
    return scales;
  }

  /** Takes over a confined batch, with its points moved onto the formulas. */
  hold(context: StintContext, batch: Batch, asker: Asker): void {
    const { requests } = context.stint;
    const { phase, origin, count } = batch;
    const { highest } = this.#ledger;
    const request: HeldRequest = {
      ...asker,
      phase,
      origin,
      points: batch.points.slice(0, count * this.#dimension),
      // A point that breaks a formula is ranked by that, and only needs some finite value.
      values: new Float64Array(count).fill(Number.isFinite(highest) ? this.#coordinates.problem.sign * highest : 0),
      constraints: new Float64Array(count * this.#rows),
      waiting: [],
      keys: [],
      round: [],
    };
    for (let k = 0; k < count; k++) {
      const x = this.#pointOf(request, k);
      if (this.#formulas?.admit(context, x, asker.differences ? DIFFERENCE_STEP : 0) ?? true) request.waiting.push(k);
      if (this.#formulas) request.constraints.set(this.#formulas.valuesAt(x), k * this.#rows);
      request.keys.push(this.#keyOf(x));
    }
    context.spend(count * LOOKUP_WORK);
    this.#answerFromMemory(context, request);
    requests.held = request;
    requests.idlePoints += count;
    if (asker.differences?.kind === "derivatives") requests.gradientScale = batch.scale.slice();
    else if (asker.differences || count > 1) requests.gradientScale = null;
  }

  /**
   * Holds a request of no points, whose one round tries the best point again, if a verdict would otherwise rest on a single
   * draw. Returns whether it has. Where no trial is left for that, and none was ever repeated, the proof is withdrawn.
   */
  holdsRepeatBeforeClaim({ space, stint, budget, evaluations }: StintContext): boolean {
    const ledger = this.#ledger;
    if (isBestConfirmed(ledger) || !(provenVerdict(space, this.#plan, ledger) || hasConverged(space, ledger)))
      return false;
    if (evaluations >= budget) {
      if (ledger.noise.repeats === 0) forgetProof(ledger);
      return false;
    }
    const none = new Float64Array(0);
    const asker = { listener: "none", differences: null, phase: "repeats", origin: "placed" } as const;
    stint.requests.held = { ...asker, points: none, values: none, constraints: none, waiting: [], keys: [], round: [] };
    return true;
  }

  /** Fills `batch` with the next trials of the request that is held. */
  deal(context: StintContext, request: HeldRequest, batch: Batch): OpenBatch {
    const { requests } = context.stint;
    const { batchSize } = this.#plan;
    const size = Math.min(context.budget - context.evaluations, batchSize ?? Number.POSITIVE_INFINITY);
    requests.idlePoints = 0;
    const { best } = this.#ledger;
    // A budget may hold an enumeration exactly, and the repeats come after it anyway.
    const mayRepeat = !context.noisy && request.phase !== "enumeration" && request.waiting.length < MAX_BATCH;
    const repeats = best !== null && (request.values.length === 0 || (mayRepeat && isRepeatDue(this.#ledger)));
    const trials = repeats ? [best.x] : [];
    const keys = new Set<number>();
    request.round = repeats ? [REPEAT] : [];
    for (const k of request.waiting) {
      if (trials.length === size) break;
      if (keys.has(request.keys[k]) && !context.noisy) continue;
      keys.add(request.keys[k]);
      request.round.push(k);
      trials.push(this.#pointOf(request, k));
    }
    const asked = trials[trials.length - 1];
    const wantsSpares = batchSize !== null && request.values.length > 0;
    // After a step of a descent comes the gradient there, which the memory will then have ready.
    const scale = wantsSpares && request.values.length === 1 ? requests.gradientScale : null;
    const foreseen = scale ? axisProbes(context.space, asked, scale) : [];
    while (wantsSpares && trials.length < size) {
      const spare = this.#findSpare(context, batch, asked, foreseen, keys);
      if (!spare) break;
      request.round.push(SPARE);
      trials.push(spare);
    }
    const points = batch.askValues(request.phase, trials.length);
    batch.origin = "placed";
    for (const [k, x] of trials.entries()) {
      points.set(x, k * this.#dimension);
      if (this.#formulas) batch.constraints.set(this.#formulas.valuesAt(x), k * this.#rows);
    }
    return { listener: "none", differences: null, done: 0, told: new Uint8Array(trials.length) };
  }

  /** Takes a round's answers, while they are still in the caller's sense. */
  hear(context: Context, request: HeldRequest, batch: Batch): void {
    for (const [k, row] of request.round.entries()) {
      const value = batch.values[k];
      const constraints = batch.constraints.subarray(k * this.#rows, (k + 1) * this.#rows);
      if (row === REPEAT) hearRepeat(this.#ledger, this.#coordinates.problem.sign * value, constraints);
      else if (!context.noisy) {
        const key = row === SPARE ? this.#keyOf(this.#pointOf(batch, k)) : request.keys[row];
        remember(this.#ledger.memory, key, [value, ...constraints.subarray(this.#firstMeasured)]);
      }
      if (row < 0) continue;
      request.values[row] = value;
      request.constraints.set(constraints, row * this.#rows);
    }
    const answered = new Set(request.round);
    request.waiting = request.waiting.filter((k) => !answered.has(k));
    this.#answerFromMemory(context, request);
  }

  /** Once the held request is answered, puts it back into `batch`, scored, and has it told to whoever asked. */
  release({ space, stint: { requests } }: StintContext, batch: Batch, tell: (asker: Asker) => void): void {
    const ledger = this.#ledger;
    const request = requests.held;
    if (!request || request.waiting.length > 0) return;
    requests.held = null;
    if (request.listener === "none") return;
    batch.askValues(request.phase, request.values.length).set(request.points);
    batch.origin = request.origin;
    batch.values.set(request.values);
    batch.constraints.set(request.constraints);
    // The opening's first round may have been a single trial.
    if (request.listener === "opening" || !ledger.scales) ledger.scales = this.measureScales(batch);
    scoreBatch(this.#coordinates, space.constraints, ledger.scales, batch);
    tell(request);
    // Under noise only a recommendation can reach the goal, and the solver may just have made one.
    if (ledger.noise.isEstimated && hasReachedGoal(this.#coordinates.problem, this.#plan, ledger))
      ledger.stopReason = "target";
  }

  /** Turns the probes of a problem with constraints into derivatives. */
  tellDerivatives(context: Context, differences: Differences, batch: Batch): void {
    tellConstrainedDifferences(context.space, differences, batch);
    // No trial crosses a formula, so its slopes come from the formula itself.
    if (this.#formulas)
      batch.derivatives.jacobian.set(this.#formulas.jacobianAt(context, this.#pointOf(batch, this.#dimension)));
  }

  #answerFromMemory({ noisy }: Context, request: HeldRequest): void {
    if (noisy) return;
    request.waiting = request.waiting.filter((k) => {
      const answer = recall(this.#ledger.memory, request.keys[k]);
      if (!answer) return true;
      request.values[k] = answer[0];
      request.constraints.set(answer.subarray(1), k * this.#rows + this.#firstMeasured);
      return false;
    });
  }

  #findSpare(
    context: Context,
    batch: Batch,
    asked: Float64Array,
    foreseen: Float64Array[],
    keys: Set<number>,
  ): Float64Array | null {
    // Under noise a solver hears only the draws that it asked for, so a spare is merely a sensible point.
    if (context.noisy) return asked;
    for (let attempt = 0; attempt < SPARE_ATTEMPTS; attempt++) {
      batch.askPoint(batch.phase, foreseen.shift() ?? drawSpare(context, asked, attempt));
      this.#coordinates.confine(batch);
      const x = batch.points.slice(0, this.#dimension);
      context.spend(LOOKUP_WORK);
      if (this.#formulas && !this.#formulas.admit(context, x)) continue;
      const key = this.#keyOf(x);
      if (keys.has(key) || recall(this.#ledger.memory, key)) continue;
      keys.add(key);
      return x;
    }
    return null;
  }

  #pointOf({ points }: { points: Float64Array }, k: number): Float64Array {
    return points.subarray(k * this.#dimension, (k + 1) * this.#dimension);
  }

  /** Several points of the space may be one to the caller, as for a log-scaled integer. */
  #keyOf(x: Float64Array): number {
    return keyOf(this.#coordinates.toProblem(x));
  }
}
