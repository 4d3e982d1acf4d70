import { choleskyWork, dot, factorCholesky, solveCholesky } from "../../../math/cholesky.ts";
import type { Model } from "./model.ts";

/** Solves with K = H + diag(extra) + Jᵀ·diag(weights)·J. It keeps nothing from one step to the next. */
export class NewtonSystem {
  readonly extra: Float64Array;
  readonly weights: Float64Array;
  work = 0;
  readonly #model: Model;
  readonly #factor: Float64Array;
  /** For a limited-memory H: each pair's y + extra·s, which makes it a secant pair of K; 1/(s·y); the two-loop α. */
  readonly #secants: Float64Array[] = [];
  readonly #shifted: Float64Array[] = [];
  readonly #inverses: number[] = [];
  readonly #alphas: number[] = [];

  constructor(model: Model) {
    this.#model = model;
    this.extra = new Float64Array(model.n);
    this.weights = new Float64Array(model.m);
    this.#factor = new Float64Array(model.curvature.matrix?.length ?? 0);
  }

  factor(): void {
    const { n, m, curvature, rowStart, columns, entries } = this.#model;
    if (!curvature.matrix) {
      this.#prepareSecants();
      return;
    }
    const factor = this.#factor;
    factor.set(curvature.matrix);
    for (let i = 0; i < n; i++) factor[i * n + i] += this.extra[i];
    for (let j = 0; j < m; j++) {
      const from = rowStart[j];
      const to = rowStart[j + 1];
      for (let a = from; a < to; a++) {
        const row = columns[a] * n;
        const weighted = this.weights[j] * entries[a];
        for (let b = from; b <= a; b++) factor[row + columns[b]] += weighted * entries[b];
      }
      this.work += 0.6 * (to - from) * (to - from + 4);
    }
    factorCholesky(factor, n);
    this.work += choleskyWork(n);
  }

  /** Overwrites b with K⁻¹·b. */
  solve(b: Float64Array): void {
    const { n, curvature } = this.#model;
    if (curvature.matrix) {
      solveCholesky(this.#factor, n, b);
      this.work += n * n + 12 * n;
      return;
    }
    const { pairs, diagonal } = curvature;
    for (let k = pairs.length - 1; k >= 0; k--) {
      const alpha = this.#inverses[k] * dot(pairs[k].s, b, n);
      const secant = this.#secants[k];
      this.#alphas[k] = alpha;
      for (let i = 0; i < n; i++) b[i] -= alpha * secant[i];
    }
    for (let i = 0; i < n; i++) b[i] /= diagonal[i] + this.extra[i];
    for (let k = 0; k < pairs.length; k++) {
      const { s } = pairs[k];
      const change = this.#alphas[k] - this.#inverses[k] * dot(this.#secants[k], b, n);
      for (let i = 0; i < n; i++) b[i] += change * s[i];
    }
    this.work += (3 * pairs.length + 2) * n;
  }

  #prepareSecants(): void {
    const { n, curvature } = this.#model;
    const { extra } = this;
    const isPlain = dot(extra, extra, n) === 0;
    for (let k = 0; k < curvature.pairs.length; k++) {
      const { s, y, sy } = curvature.pairs[k];
      this.#secants[k] = y;
      this.#inverses[k] = 1 / sy;
      this.#alphas[k] = 0;
      if (isPlain) continue;
      this.#shifted[k] ??= new Float64Array(n);
      const secant = this.#shifted[k];
      for (let i = 0; i < n; i++) secant[i] = y[i] + extra[i] * s[i];
      this.#secants[k] = secant;
      this.#inverses[k] = 1 / dot(s, secant, n);
      this.work += 2 * n;
    }
  }
}
