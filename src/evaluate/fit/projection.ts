// Variable projection (Golub and Pereyra): for any values of a fit's curved parameters, the linear ones are solved for
// exactly. A robust loss is met by reweighting the rows, which never raises it.
import { dot } from "../../math/cholesky.ts";
import { lengthOf, PivotedQr, qrWork } from "../../math/qr.ts";
import type { Fit, Rows } from "../../model/fit/fit.ts";
import { linearParameters } from "../../model/fit/formula.ts";
import { LOSSES } from "../../model/fit/losses.ts";
import type { Box } from "../../model/variables.ts";
import { derivativesOf } from "./derivatives.ts";
import { RowProgram } from "./row-program.ts";
import type { Sample } from "./sample.ts";

/** The share of a column that is taken for rounding error. */
const ROUNDING = 1e-13;
/** Rounding is believed up to these shares of the loss and of the observations. Beyond them, terms cancel absurdly. */
const LARGEST_NOISE = { loss: 1e-7, observations: 1e-10 };
const CALL_WORK = 300;
const LOSS_WORK = 15;

/** The least-squares problem of a step in the curved parameters: minimise |triangle·step - target|. */
export interface Linearisation {
  /** The parameters that may move, and the triangle's column for each. */
  places: number[];
  triangle: number[][];
  target: number[];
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
  readonly #slopes: RowProgram;
  readonly #qr: PivotedQr;
  readonly #components: Float64Array;
  readonly #solution: Float64Array;
  /** The linear parameters that the last projection left within their bounds. */
  #solvedFor: readonly number[] = [];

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
    this.#precisions = counts.map((_, i) => 1 / (rows.sigma?.[i] ?? 1));
    this.#weights = counts.map((count, i) => Math.sqrt(count) * this.#precisions[i]);
    this.#terms = new RowProgram([fit.formula, ...this.linear.map((i) => derivatives[i])], rows);
    this.#slopes = new RowProgram(
      this.curved.map((i) => derivatives[i]),
      rows,
    );
    this.#qr = new PivotedQr(dimension, ROUNDING);
    this.#components = new Float64Array(dimension);
    this.#solution = new Float64Array(dimension);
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
    const { lower, upper } = this.box;
    this.trials++;
    for (let places = this.linear; ; ) {
      this.#solveFor(places, x);
      // The parameter that does most from beyond its bound is held there, and the others are solved for again.
      let held = -1;
      let largest = 0;
      for (let k = 0; k < places.length; k++) {
        const i = places[k];
        const excess = Math.max(lower[i] - x[i], x[i] - upper[i]);
        if (!(excess > 0 && excess * this.#qr.lengths[k] >= largest)) continue;
        held = i;
        largest = excess * this.#qr.lengths[k];
      }
      if (held < 0) break;
      x[held] = x[held] < lower[held] ? lower[held] : upper[held];
      places = places.filter((i) => i !== held);
    }
    const value = this.#loss();
    return value < Infinity && x.every(Number.isFinite) ? value : Infinity;
  }

  /** Kaufman's Jacobian at the point last projected: each derivative, less what the linear parameters can make up for. */
  linearise(x: Float64Array, value: number): Linearisation {
    const { lower, upper } = this.box;
    const { residuals } = this;
    const qr = this.#qr;
    const [solved, first] = [qr.lengths.length, qr.basis.length];
    const slopes = this.#slopes.run(x);
    for (const slope of slopes) this.#weigh(slope);
    const isFree = (i: number, k: number): boolean =>
      (x[i] > lower[i] && x[i] < upper[i]) ||
      x[i] === (dot(slopes[k], residuals, residuals.length) > 0 ? lower[i] : upper[i]);
    const places = this.curved.filter(isFree);
    qr.append(slopes.filter((_, k) => places.includes(this.curved[k])));
    qr.reduce(residuals, this.#components, first);
    this.work += 4 * CALL_WORK + this.#slopes.work + qrWork(residuals.length, solved + places.length + 1);

    const target: number[] = [];
    for (let k = first; k < qr.basis.length; k++) target.push(this.#components[k]);
    const triangle = places.map((_, j) => target.map((_, k) => qr.component(solved + j, first + k)));
    const size = [...this.#solvedFor, ...places].reduce((sum, i, j) => sum + Math.abs(x[i]) * qr.lengths[j], 0);
    return { places, triangle, target, noise: this.#noise(value, size) };
  }

  /** `size` is the summed length of the terms from which the residuals are computed. */
  #noise(value: number, size: number): number {
    const error = Number.EPSILON * (size + this.observedLength);
    const floor = Math.min(error, LARGEST_NOISE.observations * this.observedLength);
    return Math.min(2 * error * Math.sqrt(value / this.rows.count), LARGEST_NOISE.loss * value) + floor * floor;
  }

  #weigh(column: Float64Array): void {
    const weights = this.#weights;
    for (let i = 0; i < column.length; i++) column[i] *= weights[i];
  }

  #solveFor(places: readonly number[], x: Float64Array): void {
    const { residuals, linear } = this;
    const { observed, count } = this.rows;
    const qr = this.#qr;
    for (const i of places) x[i] = 0;
    const results = this.#terms.run(x);
    const [rest] = results;
    const columns = places === linear ? results.slice(1) : places.map((i) => results[1 + linear.indexOf(i)]);
    for (let i = 0; i < count; i++) residuals[i] = (observed[i] - rest[i]) * this.#weights[i];
    for (const column of columns) this.#weigh(column);
    qr.clear();
    qr.append(columns);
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
