// A move changes one integer, and then others to mend the constraints that it breaks, one after another. So a swap
// within a choice of one, or the four changes that trade two places of an assignment, come about without being named.
import type { Problem } from "../../../evaluate/problem.ts";
import type { Random } from "../../../math/random.ts";
import { logUniform } from "../../regions.ts";
import type { Lattice, Row } from "./lattice.ts";

/** Rounding errors in a row's running sum stay far below this. The run's own test has the last word. */
const NEGLIGIBLE_VIOLATION = 1e-7;
const LONGEST_CHAIN = 8;
/** How often an integer with many values takes a step longer than 1, and the longest where it has no bounds. */
const LEAP_SHARE = 0.2;
const LONGEST_LEAP = 1000;
/** Work units for a move, for each node that it changes, and for each variable looked at to mend a row. */
const WORK = { move: 80, node: 5, look: 6 };

export function violationAt({ equality }: Row, c: number): number {
  const violation = equality ? Math.abs(c) : c;
  return violation <= NEGLIGIBLE_VIOLATION ? 0 : violation;
}

/** Makes one move at a time on a lattice's point, and measures what it does. */
export class Mover {
  /** What the move adds to the objective, to the weighted violations, and to the number of broken rows. */
  valueChange = 0;
  penaltyChange = 0;
  brokenChange = 0;
  /** A row that the move has made worse, or -1. */
  #worsened = -1;
  readonly #lattice: Lattice;
  readonly #problem: Problem;
  readonly #random: Random;
  readonly #weights: Float64Array;

  constructor(lattice: Lattice, problem: Problem, random: Random, weights: Float64Array) {
    this.#lattice = lattice;
    this.#problem = problem;
    this.#random = random;
    this.#weights = weights;
  }

  /**
   * Begins at a random integer, or by mending `row` if that is not -1. Returns whether the move came to cost at most
   * `threshold`. Either way it is left for the caller to keep or undo.
   */
  attempt(row: number, threshold: number): boolean {
    const { integers, rows } = this.#lattice;
    if (row < 0 || !this.#mend(rows[row])) this.#step(integers[this.#random.below(integers.length)]);
    for (let length = 1; ; length++) {
      this.#measure();
      if (this.valueChange + this.penaltyChange <= threshold && Number.isFinite(this.valueChange)) return true;
      if (length === LONGEST_CHAIN || this.#worsened < 0 || !this.#mend(rows[this.#worsened])) return false;
    }
  }

  #step(i: number): void {
    const { lower, upper, unordered } = this.#problem;
    const { point } = this.#lattice;
    const random = this.#random;
    const x = point.values[i];
    const range = upper[i] - lower[i];
    if (range === 1 || unordered[i]) {
      const other = lower[i] + (range === 1 ? 0 : random.below(range));
      point.move(i, other < x ? other : other + 1);
      return;
    }
    const leaps = random.uniform() < LEAP_SHARE;
    const length = leaps ? Math.round(logUniform(random, 1, Number.isFinite(range) ? range : LONGEST_LEAP)) : 1;
    const rises = x === lower[i] || (x < upper[i] && random.uniform() < 0.5);
    point.move(i, rises ? Math.min(upper[i], x + length) : Math.max(lower[i], x - length));
  }

  /** Moves a variable that this move has not touched: one that meets the row if there is one, else one that helps. */
  #mend(row: Row): boolean {
    const { lower, upper, integer } = this.#problem;
    const { point } = this.#lattice;
    const { variables, factors } = row;
    const c = point.values[row.node];
    const first = this.#random.below(variables.length);
    let chosen = -1;
    let chosenValue = Number.NaN;
    for (let looked = 0; looked < variables.length; looked++) {
      const k = (first + looked) % variables.length;
      const i = variables[k];
      point.work += WORK.look;
      if (point.hasChanged(i)) continue;
      if (factors[k] === 0) {
        if (chosen < 0 && integer[i]) chosen = i;
        continue;
      }
      const x = point.values[i];
      const wanted = -c / factors[k];
      const whole = Math.sign(wanted) * Math.max(1, Math.ceil(Math.abs(wanted) - NEGLIGIBLE_VIOLATION));
      const value = Math.max(lower[i], Math.min(upper[i], x + (integer[i] ? whole : wanted)));
      if (value === x || !Number.isFinite(value)) continue;
      const meets = violationAt(row, c + factors[k] * (value - x)) === 0;
      if (chosen < 0 || meets) {
        chosen = i;
        chosenValue = value;
      }
      if (meets || !row.equality) break;
    }
    if (chosen < 0) return false;
    if (Number.isNaN(chosenValue)) this.#step(chosen);
    else point.move(chosen, chosenValue);
    return true;
  }

  #measure(): void {
    const { point, prices, rows, rowsAt } = this.#lattice;
    const { values, before, changed, changeCount } = point;
    let worst = 0;
    this.valueChange = this.penaltyChange = this.brokenChange = 0;
    this.#worsened = -1;
    for (let at = 0; at < changeCount; at++) {
      const node = changed[at];
      const rowsHere = rowsAt[node];
      // A node that is not finite would spoil the running sums above it, so 0·NaN is wanted here.
      this.valueChange += prices[node] * (values[node] - before[node]);
      for (let k = 0; rowsHere && k < rowsHere.length; k++) {
        const j = rowsHere[k];
        const was = violationAt(rows[j], before[node]);
        const is = violationAt(rows[j], values[node]);
        const cost = this.#weights[j] * (is - was);
        this.penaltyChange += cost;
        this.brokenChange += Number(is > 0) - Number(was > 0);
        if (cost <= worst) continue;
        worst = cost;
        this.#worsened = j;
      }
    }
    point.work += WORK.move + WORK.node * changeCount;
  }
}
