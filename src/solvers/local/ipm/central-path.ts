// Minimises the model under a log barrier of weight μ, following the minimiser as μ falls (the paper's t is 1/μ).
// Each barrier term is a pair of a slack and its multiplier, whose product is μ on the path:
//   d_i - least_i,  most_i - d_i,  and for constraint j the parts of c + J·d = above - below.
// The multiplier of `below` is λ - λmin and that of `above` is penalty - λ, where λmin is 0, or -penalty for an equality.
// Steps are primal-dual Newton steps with Mehrotra's predictor and corrector.
import { dot } from "../../../math/cholesky.ts";
import { addRow, type Model, penalty, rowNorm, rowTimes } from "./model.ts";
import { NewtonSystem } from "./newton-system.ts";

/** Caps a constraint's weight in K at 1/this of H's, which keeps K's factor accurate in the directions left free. */
const REGULARISATION = 1e-11;
/** A step goes this share of the way to the boundary: nearly all of it after a predictor that was long, else less. */
const TO_BOUNDARY = { bold: 0.9995, cautious: 0.95 };
const LONG_PREDICTOR = 0.9;
/** μ falls by at most this factor in a step, however well the predictor did. */
const FASTEST_FALL = 1e-6;
/** A multiplier starts within this share of its penalty, so that both of its pairs start inside. */
const INSIDE_SHARE = 0.9;
/** In scales. The start keeps at most this far from a bound. */
const LARGEST_MARGIN = 0.5;
/** These keep a slack and a multiplier above 0, and their quotient finite. */
const LEAST_SLACK = 1e-150;
const LEAST_MULTIPLIER = 1e-300;
/** Work units for a step, for each pair and for each entry of J. */
const WORK = { step: 100, pair: 22, entry: 5 };

export class CentralPath {
  readonly system: NewtonSystem;
  readonly d: Float64Array;
  /** Pairs are laid out as n lower bounds, n upper bounds, m `below`, m `above`. */
  readonly slacks: Float64Array;
  readonly duals: Float64Array;
  /** The diagonal of H + stiffness. */
  readonly metric: Float64Array;
  /** The share of the starting point's residuals that is left. */
  residualShare = 1;
  readonly #model: Model;
  readonly #dualResidual: Float64Array;
  /** Of each bound, then each constraint. */
  readonly #primalResidual: Float64Array;
  readonly #rowScales: Float64Array;
  readonly #targets: Float64Array;
  readonly #change: Float64Array;
  readonly #slackChange: Float64Array;
  readonly #dualChange: Float64Array;

  constructor(model: Model) {
    const { n, m } = model;
    const pairs = (): Float64Array => new Float64Array(2 * (n + m));
    this.#model = model;
    this.system = new NewtonSystem(model);
    this.d = new Float64Array(n);
    this.slacks = pairs();
    this.duals = pairs();
    this.metric = new Float64Array(n);
    this.#dualResidual = new Float64Array(n);
    this.#primalResidual = pairs();
    this.#rowScales = new Float64Array(m);
    this.#targets = pairs();
    this.#change = new Float64Array(n);
    this.#slackChange = pairs();
    this.#dualChange = pairs();
  }

  /** Σ slack·multiplier: how much of the model's decrease the barrier still withholds. */
  get gap(): number {
    return dot(this.slacks, this.duals, this.slacks.length);
  }

  multiplier(j: number): number {
    const { n, m, equality } = this.#model;
    const below = this.duals[2 * n + j];
    return equality[j] ? (below - this.duals[2 * n + m + j]) / 2 : below;
  }

  /** Starts at d = 0 from the model's last multipliers, with μ sized to the decrease that is expected. */
  start(constraints: Float64Array, expected: number): void {
    const model = this.#model;
    const { n, m } = model;
    const { slacks, duals, metric } = this;
    const energy = Math.max(expected, penalty(model, constraints));
    const mu = energy / (n + m);
    this.d.fill(0);
    this.residualShare = 1;
    for (let i = 0; i < n; i++) {
      metric[i] = model.curvature.diagonal[i] + model.stiffness[i];
      const scale = Math.min(1 / Math.sqrt(metric[i]), LARGEST_MARGIN / Math.sqrt(mu));
      this.#placePair(i, -model.least[i], model.boundMultipliers[i], scale, mu, energy);
      this.#placePair(n + i, model.most[i], model.boundMultipliers[n + i], scale, mu, energy);
      this.#primalResidual[i] = -model.least[i] - slacks[i];
      this.#primalResidual[n + i] = model.most[i] - slacks[n + i];
      this.#dualResidual[i] = model.gradient[i] - duals[i] + duals[n + i];
    }
    for (let j = 0; j < m; j++) {
      const below = 2 * n + j;
      const above = below + m;
      const c = constraints[j];
      const limit = model.penalties[j];
      const last = Math.max(-INSIDE_SHARE * limit, Math.min(INSIDE_SHARE * limit, model.multipliers[j]));
      this.#rowScales[j] = rowNorm(model, j, metric);
      if (model.equality[j]) duals[below] = limit + last;
      else {
        this.#placePair(below, -c, last, this.#rowScales[j], mu, energy);
        duals[below] = Math.min(duals[below], INSIDE_SHARE * limit);
      }
      duals[above] = (model.equality[j] ? 2 * limit : limit) - duals[below];
      slacks[below] = Math.max(-c, mu / duals[below]);
      slacks[above] = Math.max(c, mu / duals[above]);
      this.#primalResidual[below] = c - slacks[above] + slacks[below];
      addRow(model, j, this.multiplier(j), this.#dualResidual);
    }
  }

  /** Makes slack·multiplier at least μ, by raising whichever is the smaller in the units of `scale`. */
  #placePair(k: number, slack: number, multiplier: number, scale: number, mu: number, energy: number): void {
    const placed = Math.max(
      slack,
      Math.min(scale * Math.sqrt(mu), mu / Math.max(multiplier, LEAST_MULTIPLIER)),
      LEAST_SLACK,
    );
    this.slacks[k] = placed;
    this.duals[k] = Math.max(mu / placed, Math.min(multiplier, energy / placed));
  }

  advance(): void {
    const { n, m, stiffness, rowStart } = this.#model;
    const { slacks, duals, system } = this;
    const count = slacks.length;
    for (let i = 0; i < n; i++) system.extra[i] = stiffness[i] + duals[i] / slacks[i] + duals[n + i] / slacks[n + i];
    for (let j = 0, k = 2 * n; j < m; j++, k++) {
      const floor = REGULARISATION * this.#rowScales[j] * this.#rowScales[j];
      system.weights[j] = 1 / (slacks[k] / duals[k] + slacks[k + m] / duals[k + m] + floor);
    }
    system.factor();

    const slackChange = this.#slackChange;
    const dualChange = this.#dualChange;
    for (let k = 0; k < count; k++) this.#targets[k] = -slacks[k] * duals[k];
    const predicted = Math.min(1, this.#direction());
    let gapAfter = 0;
    for (let k = 0; k < count; k++) {
      gapAfter += (slacks[k] + predicted * slackChange[k]) * (duals[k] + predicted * dualChange[k]);
    }
    const { gap } = this;
    const shrink = Math.min(1, gapAfter / gap);
    const mu = (Math.max(shrink * shrink * shrink, FASTEST_FALL) * gap) / count;
    // After a short predictor its second-order term is mostly error, so it counts in proportion.
    for (let k = 0; k < count; k++) this.#targets[k] += mu - predicted * slackChange[k] * dualChange[k];

    const length = Math.min(
      1,
      (predicted > LONG_PREDICTOR ? TO_BOUNDARY.bold : TO_BOUNDARY.cautious) * this.#direction(),
    );
    for (let k = 0; k < count; k++) {
      slacks[k] += length * slackChange[k];
      duals[k] += length * dualChange[k];
      this.#primalResidual[k] *= 1 - length;
    }
    for (let i = 0; i < n; i++) {
      this.d[i] += length * this.#change[i];
      this.#dualResidual[i] *= 1 - length;
    }
    this.residualShare *= 1 - length;
    system.work += WORK.step + WORK.pair * count + WORK.entry * rowStart[m];
  }

  /** The Newton direction that changes each pair's product by its target. Returns the longest step that stays inside. */
  #direction(): number {
    const model = this.#model;
    const { n, m } = model;
    const { slacks, duals, system } = this;
    const targets = this.#targets;
    const residual = this.#primalResidual;
    const change = this.#change;
    const slackChange = this.#slackChange;
    const dualChange = this.#dualChange;
    for (let i = 0, k = n; i < n; i++, k++) {
      const pushUp = (targets[i] - duals[i] * residual[i]) / slacks[i];
      const pushDown = (targets[k] - duals[k] * residual[k]) / slacks[k];
      change[i] = pushUp - pushDown - this.#dualResidual[i];
    }
    for (let j = 0, k = 2 * n; j < m; j++, k++) {
      dualChange[k] = system.weights[j] * (residual[k] + targets[k] / duals[k] - targets[k + m] / duals[k + m]);
      addRow(model, j, -dualChange[k], change);
    }
    system.solve(change);
    for (let k = 0; k < 2 * n; k++) {
      slackChange[k] = residual[k] + (k < n ? change[k] : -change[k - n]);
      dualChange[k] = (targets[k] - duals[k] * slackChange[k]) / slacks[k];
    }
    for (let j = 0, k = 2 * n; j < m; j++, k++) {
      dualChange[k] += system.weights[j] * rowTimes(model, j, change);
      dualChange[k + m] = -dualChange[k];
      slackChange[k] = (targets[k] - slacks[k] * dualChange[k]) / duals[k];
      slackChange[k + m] = (targets[k + m] - slacks[k + m] * dualChange[k + m]) / duals[k + m];
    }
    let longest = Number.POSITIVE_INFINITY;
    for (let k = 0; k < slacks.length; k++) {
      if (slackChange[k] * longest < -slacks[k]) longest = -slacks[k] / slackChange[k];
      if (dualChange[k] * longest < -duals[k]) longest = -duals[k] / dualChange[k];
    }
    return longest;
  }
}
