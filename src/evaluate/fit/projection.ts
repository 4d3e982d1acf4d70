// Variable projection (Golub and Pereyra): for any values of a fit's curved parameters, the linear ones are solved for
// exactly. A robust loss is met by reweighting the rows, which never raises it.
import { dot } from "../../math/cholesky.ts";
import { lengthOf, PivotedQr, qrWork } from "../../math/qr.ts";
import { anglesOf, linearParameters } from "../../model/fit/anatomy.ts";
import type { Fit } from "../../model/fit/fit.ts";
import type { RowTerm } from "../../model/fit/formula.ts";
import { LOSSES } from "../../model/fit/losses.ts";
import { inSigmas, type Rows } from "../../model/fit/rows.ts";
import { once } from "../../model/once.ts";
import type { Box } from "../../model/variables.ts";
import { Layout } from "../expression/program/layout.ts";
import { derivativesOf, roundingOf } from "./derivatives.ts";
import { RowProgram, valueAt } from "./row-program.ts";
import type { Sample } from "./sample.ts";

/** The share of a column that is taken for rounding error. */
const ROUNDING = 1e-13;
/** Rounding is believed up to these shares of the loss and of the observations. Beyond them, terms cancel absurdly. */
const LARGEST_NOISE = { loss: 1e-7, observations: 1e-10 };
/** A point is lost in rounding where that passes this share of the residuals, and what its parameters' last digits explain. */
const LOST = { residuals: 0.01, lastDigits: 1e3, observations: 1e-8 };
const CALL_WORK = 400;
const LOSS_WORK = 15;

/**
 * The least-squares problem of a step in the curved parameters: minimise |triangle·step - target|. The arrays have a
 * place for each of them, and a parameter that a bound holds has a column of zeros.
 */
export interface Linearisation {
  /** By columns. */
  readonly triangle: readonly Float64Array[];
  readonly target: Float64Array;
  /** The rounding error of the loss. */
  noise: number;
}

export class Projection {
  readonly rows: Rows;
  readonly box: Box;
  /** Places in the point. Neither holds integers or fixed parameters. */
  readonly linear: readonly number[];
  readonly curved: readonly number[];
  readonly isRobust: boolean;
  /** Of the last projection, times the rows' weights. */
  readonly residuals: Float64Array;
  /** Of the observations, each in its own sigma. */
  readonly observedLength: number;
  /** Running totals, whose growth is the cost of a call. */
  work = 0;
  trials = 0;
  readonly #fit: Fit;
  readonly #counts: Float64Array;
  /** 1/sigma, and the factor of each residual in the present least-squares problem. */
  readonly #precisions: Float64Array;
  readonly #weights: Float64Array;
  /** The formula and its derivatives by the linear parameters; and its derivatives by the curved ones. */
  readonly #terms: RowProgram;
  readonly #slopes: () => RowProgram;
  readonly #rounding: () => RowProgram;
  readonly #angles: readonly RowTerm[];
  readonly #qr: PivotedQr;
  readonly #components: Float64Array;
  readonly #solution: Float64Array;
  readonly #linearisation: Linearisation;
  /** The linear parameters that the last projection left within their bounds. */
  #solvedFor: readonly number[] = [];
  /** How far the last digits of the parameters moved the residuals, at the last linearisation. */
  #lastDigits = 0;

  constructor(fit: Fit, box: Box, { rows, counts }: Sample) {
    const { length: dimension } = box.lower;
    const free = fit.formula.parameters
      .filter((i) => box.lower[i] < box.upper[i] && !box.integer[i])
      .sort((a, b) => a - b);
    const derivatives = derivativesOf(fit.formula, dimension);
    this.rows = rows;
    this.box = box;
    this.linear = linearParameters(fit.formula, free);
    this.curved = free.filter((i) => !this.linear.includes(i));
    this.isRobust = fit.loss !== LOSSES.squares;
    this.residuals = new Float64Array(rows.count);
    this.#fit = fit;
    this.#counts = counts;
    this.#precisions = inSigmas(
      rows,
      counts.map(() => 1),
    );
    this.#weights = counts.map((count, i) => Math.sqrt(count) * this.#precisions[i]);
    const layout = new Layout();
    const byPlaces = (places: readonly number[]): RowTerm[] => places.map((i) => derivatives[i]);
    this.#terms = new RowProgram([fit.formula, ...byPlaces(this.linear)], rows, layout);
    this.#slopes = once(() => new RowProgram(byPlaces(this.curved), rows, layout));
    this.#rounding = once(() => new RowProgram([roundingOf(fit.formula)], rows, layout));
    this.#angles = anglesOf(fit.formula);
    this.#qr = new PivotedQr(dimension, ROUNDING);
    this.#components = new Float64Array(dimension);
    this.#solution = new Float64Array(dimension);
    const column = (): Float64Array => new Float64Array(this.curved.length);
    this.#linearisation = { triangle: this.curved.map(column), target: column(), noise: 0 };
    this.observedLength = lengthOf(rows.observed.map((value, i) => value * this.#weights[i]));
  }

  /** Weighs the rows by their residuals at x, or all alike. Only a robust loss needs it. */
  weighAt(x: Float64Array | null): void {
    if (!this.isRobust) return;
    const { loss, lossScale } = this.#fit;
    const { observed, count } = this.rows;
    const fitted = x && this.#terms.run(x)[0];
    for (let i = 0; i < count; i++) {
      const scaled = fitted ? ((observed[i] - fitted[i]) * this.#precisions[i]) / lossScale : 0;
      this.#weights[i] = Math.sqrt(this.#counts[i] * loss.weight(scaled * scaled)) * this.#precisions[i];
    }
    this.work += this.#terms.work + LOSS_WORK * count;
  }

  /** Overwrites the linear parameters of x with their best values, and returns the loss there; Infinity for NaN. */
  project(x: Float64Array): number {
    this.trials++;
    this.#solveFor(this.linear, x);
    for (let held = this.#holdAtBound(x); held >= 0; held = this.#holdAtBound(x))
      this.#solveFor(this.#solvedFor.toSpliced(held, 1), x);
    const value = this.#loss();
    for (let i = 0; i < x.length; i++) if (!Number.isFinite(x[i])) return Infinity;
    return Number.isNaN(value) ? Infinity : value;
  }

  /** Kaufman's Jacobian at the point last projected: each derivative, less what the linear parameters can make up for. */
  linearise(x: Float64Array, value: number): Linearisation {
    const { lower, upper } = this.box;
    const { residuals, curved } = this;
    const qr = this.#qr;
    const { columnCount: solved, rank: first } = qr;
    const slopes = this.#slopes().run(x, this.#weights);
    for (let j = 0; j < curved.length; j++) {
      const i = curved[j];
      if (x[i] > lower[i] && x[i] < upper[i]) continue;
      if (x[i] === (dot(slopes[j], residuals, residuals.length) > 0 ? upper[i] : lower[i])) slopes[j].fill(0);
    }
    qr.append(slopes);
    qr.reduce(residuals, this.#components, first);
    this.work += 2 * CALL_WORK + this.#slopes().work + qrWork(residuals.length, qr.columnCount + 1);

    const { triangle, target } = this.#linearisation;
    for (let k = 0; k < curved.length; k++) {
      const isSpanned = first + k < qr.rank;
      target[k] = isSpanned ? this.#components[first + k] : 0;
      for (let j = 0; j < curved.length; j++) triangle[j][k] = isSpanned ? qr.component(solved + j, first + k) : 0;
    }
    let size = 0;
    for (let j = 0; j < qr.columnCount; j++)
      size += Math.abs(x[j < solved ? this.#solvedFor[j] : curved[j - solved]]) * qr.lengths[j];
    this.#lastDigits = Number.EPSILON * (size + this.observedLength);
    this.#linearisation.noise = this.#noise(value, this.#lastDigits);
    return this.#linearisation;
  }

  /**
   * The rounding error of the loss at or beside the point last linearised, with what cancels within the formula, as in
   * 1 - exp(-u) for a tiny u. It is Infinity where that has grown so large that it can pass for a better fit.
   */
  noiseAt(x: Float64Array, value: number): number {
    const error = lengthOf(this.#rounding().run(x, this.#weights)[0]) || 0;
    this.work += this.#rounding().work;
    const bearable =
      LOST.residuals * Math.sqrt(value) + LOST.lastDigits * this.#lastDigits + LOST.observations * this.observedLength;
    return error > bearable ? Infinity : this.#noise(value, Math.max(error, this.#lastDigits));
  }

  /** The most that a wave is turned at either end of the table, in radians, by a move from x to y. */
  turnBetween(x: Float64Array, y: Float64Array): number {
    const { rows } = this;
    let turn = 0;
    for (const angle of this.#angles) {
      for (const row of [0, rows.count - 1])
        turn = Math.max(turn, Math.abs(valueAt(angle, y, rows, row) - valueAt(angle, x, rows, row)) || 0);
    }
    return turn;
  }

  /** `error` is the length of the residuals' rounding errors. */
  #noise(value: number, error: number): number {
    const floor = Math.min(error, LARGEST_NOISE.observations * this.observedLength);
    return Math.min(2 * error * Math.sqrt(value / this.rows.count), LARGEST_NOISE.loss * value) + floor * floor;
  }

  /** Puts on its bound the linear parameter that does most from beyond it. Returns its column, or -1. */
  #holdAtBound(x: Float64Array): number {
    const { lower, upper } = this.box;
    const places = this.#solvedFor;
    let held = -1;
    let largest = 0;
    for (let k = 0; k < places.length; k++) {
      const excess = Math.max(lower[places[k]] - x[places[k]], x[places[k]] - upper[places[k]]);
      if (!(excess > 0 && excess * this.#qr.lengths[k] >= largest)) continue;
      held = k;
      largest = excess * this.#qr.lengths[k];
    }
    if (held >= 0) x[places[held]] = Math.max(lower[places[held]], Math.min(upper[places[held]], x[places[held]]));
    return held;
  }

  #solveFor(places: readonly number[], x: Float64Array): void {
    const { residuals, linear } = this;
    const { observed, count } = this.rows;
    const qr = this.#qr;
    const weights = this.#weights;
    for (const i of places) x[i] = 0;
    const results = this.#terms.run(x, weights);
    const rest = results[0];
    for (let i = 0; i < count; i++) residuals[i] = observed[i] * weights[i] - rest[i];
    qr.clear();
    qr.append(places === linear ? results.slice(1) : places.map((i) => results[1 + linear.indexOf(i)]));
    qr.reduce(residuals, this.#components);
    qr.solve(this.#components, this.#solution);
    for (let k = 0; k < places.length; k++) x[places[k]] = this.#solution[k];
    this.#solvedFor = places;
    this.work += CALL_WORK + this.#terms.work + qrWork(count, places.length + 1);
  }

  #loss(): number {
    const { residuals } = this;
    if (!this.isRobust) return dot(residuals, residuals, residuals.length);
    const { loss, lossScale } = this.#fit;
    let total = 0;
    for (let i = 0; i < residuals.length; i++) {
      const scaled = ((residuals[i] / this.#weights[i]) * this.#precisions[i]) / lossScale;
      total += this.#counts[i] * loss.value(scaled * scaled);
    }
    this.work += LOSS_WORK * residuals.length;
    return lossScale * lossScale * total;
  }
}
