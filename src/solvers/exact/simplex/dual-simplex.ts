// The dual simplex method with Devex pricing and the long-step ratio test (as in Koberstein's thesis, 2005).
// A tree solves thousands of small programs whose coefficients all differ a little. This starts from any basis, in
// microseconds, by moving each variable to the bound that its reduced cost points to. Its answers are never trusted:
// a bound comes from Program.provenBound.
import { Factors } from "./factors.ts";
import { Place, type Program } from "./program.ts";
import { SparseLists } from "./sparse-lists.ts";

const PRIMAL_TOLERANCE = 1e-9;
const DUAL_TOLERANCE = 1e-10;
const SMALLEST_PIVOT = 1e-9;
/** Stands in for a bound that is missing where a reduced cost points to it. */
const FAR = 1e6;
const MOST_UPDATES = 50;
/** Costs are shifted by about this, each differently, since ties among them would make the method stall. */
const PERTURBATION = 1e-7;
const GOLDEN_RATIO = 0.6180339887498949;
/** Multipliers below this share of the largest are rounding noise. */
const NOISE = 1e-14;

/** `stopped`: at the limit of value, steps or work. */
export type Ending = "optimal" | "infeasible" | "stopped";

export class DualSimplex {
  /** Of columns and slacks. */
  readonly values: Float64Array;
  /** y for each row; after `infeasible`, the ray that shows it. */
  readonly multipliers: Float64Array;
  work = 0;
  #toleranceWithoutBound = 0;
  readonly #program: Program;
  readonly #columns = new SparseLists();
  readonly #factors: Factors;
  readonly #reducedCosts: Float64Array;
  readonly #shifts: Float64Array;
  readonly #pivotRow: Float64Array;
  readonly #pivotColumn: Float64Array;
  readonly #weights: Float64Array;
  readonly #candidates: Int32Array;
  /** The candidates from here up to `#candidateCount` were passed by the long step, and change their bound. */
  #passedFrom = 0;
  #candidateCount = 0;
  #isFactored = false;

  constructor(program: Program) {
    const { width, mostRows } = program;
    this.#program = program;
    this.#factors = new Factors(program, this.#columns);
    this.values = new Float64Array(width + mostRows);
    this.#reducedCosts = new Float64Array(width + mostRows);
    this.#shifts = new Float64Array(width + mostRows);
    this.#pivotRow = new Float64Array(width + mostRows);
    this.#candidates = new Int32Array(width + mostRows);
    this.multipliers = new Float64Array(mostRows);
    this.#pivotColumn = new Float64Array(mostRows);
    this.#weights = new Float64Array(mostRows);
  }

  /** To be called when the program's rows have changed. Costs and bounds may change without notice. */
  readRows(): void {
    const { rows, width } = this.#program;
    this.#columns.transpose(rows, width);
    this.work += 6 * rows.size;
    this.#isFactored = false;
  }

  /** Goes back to a copy of the program's places. */
  restore(places: Int8Array): void {
    this.#program.places.set(places);
    this.#isFactored = false;
  }

  /**
   * Stops early once c·x has passed `limit`. If `isStrict`, costs are not perturbed, and even a tiny reduced cost is
   * followed to a missing bound.
   */
  solve(limit: number, mostSteps: number, mostWork: number, isStrict: boolean): Ending {
    this.#toleranceWithoutBound = isStrict ? NOISE : 10 * DUAL_TOLERANCE;
    const { rows, width } = this.#program;
    const factors = this.#factors;
    const lastWork = this.work + mostWork;
    this.#weights.fill(1, 0, rows.count);
    this.#shifts.fill(0, 0, width + rows.count);
    this.#refresh();
    if (!isStrict) this.#perturb();
    let ending: Ending = "stopped";
    for (let step = 0; step < mostSteps && this.work < lastWork; step++) {
      const row = this.#chooseRow();
      if (row < 0) ending = "optimal";
      if (row < 0 || this.objective() > limit) break;
      this.work += 150 + 7 * width + 14 * rows.count + 2.5 * factors.size;
      const excess = this.#excessOf(factors.basics[row]);
      this.#loadPivotRow(row);
      const entering = this.#chooseEntering(excess);
      if (entering < 0) {
        for (let i = 0; i < rows.count; i++) this.multipliers[i] *= Math.sign(excess);
        this.#dropNoise();
        return "infeasible";
      }
      if (!this.#pivot(row, entering, excess)) {
        if (factors.updates.count === 0) break;
        this.#isFactored = false;
      }
      if (!this.#isFactored || factors.updates.count >= MOST_UPDATES) this.#refresh();
    }
    this.#shifts.fill(0, 0, width + rows.count);
    this.#loadMultipliers();
    this.#dropNoise();
    return ending;
  }

  #perturb(): void {
    const { width, rows, places } = this.#program;
    for (let j = 0, spread = 0; j < width + rows.count; j++) {
      spread += spread < 1 - GOLDEN_RATIO ? GOLDEN_RATIO : GOLDEN_RATIO - 1;
      if (places[j] === Place.basic || places[j] === Place.free) continue;
      this.#shifts[j] = places[j] * PERTURBATION * (1 + spread);
      this.#reducedCosts[j] += this.#shifts[j];
    }
  }

  /** c·x at the last solution. */
  objective(): number {
    const { costs, width } = this.#program;
    let total = 0;
    for (let j = 0; j < width; j++) total += costs[j] * this.values[j];
    return total;
  }

  #loadMultipliers(): void {
    const { costs, width, rows } = this.#program;
    const { basics } = this.#factors;
    for (let i = 0; i < rows.count; i++) {
      this.multipliers[i] = this.#shifts[basics[i]] + (basics[i] < width ? costs[basics[i]] : 0);
    }
    this.#factors.solveTransposed(this.multipliers);
  }

  #dropNoise(): void {
    const { multipliers } = this;
    const height = this.#program.rows.count;
    let largest = 0;
    for (let i = 0; i < height; i++) largest = Math.max(largest, Math.abs(multipliers[i]));
    for (let i = 0; i < height; i++) if (!(Math.abs(multipliers[i]) > NOISE * largest)) multipliers[i] = 0;
  }

  /** Computes the reduced costs and the point anew. */
  #refresh(): void {
    const { costs, width, rows, places } = this.#program;
    const factors = this.#factors;
    if (!this.#isFactored || factors.updates.count >= MOST_UPDATES) this.work += factors.factor();
    this.#isFactored = true;
    this.work += 300 + 20 * (width + rows.count) + 3 * rows.size + 4 * factors.size;
    this.#loadMultipliers();
    const sides = this.#pivotColumn.fill(0, 0, rows.count);
    for (let j = 0; j < width + rows.count; j++) {
      this.#reducedCosts[j] = 0;
      if (places[j] === Place.basic) continue;
      this.#reducedCosts[j] =
        j < width ? costs[j] - this.#columns.dot(j, this.multipliers) : -this.multipliers[j - width];
      this.#reducedCosts[j] += this.#shifts[j];
      this.#moveToBound(j);
      if (this.values[j] !== 0) this.#addColumn(sides, j, -this.values[j]);
    }
    factors.solve(sides);
    for (let i = 0; i < rows.count; i++) this.values[factors.basics[i]] = sides[i];
  }

  #moveToBound(j: number): void {
    const { lower, upper, places } = this.#program;
    const cost = this.#reducedCosts[j];
    const hasLower = lower[j] > -Infinity;
    const hasUpper = upper[j] < Infinity;
    const tolerance = (cost > 0 ? hasLower : hasUpper) ? 10 * DUAL_TOLERANCE : this.#toleranceWithoutBound;
    if (Math.abs(cost) > tolerance) places[j] = cost > 0 ? Place.lower : Place.upper;
    else if (hasUpper && (places[j] === Place.upper || !hasLower)) places[j] = Place.upper;
    else places[j] = hasLower ? Place.lower : Place.free;
    if (places[j] === Place.lower) this.values[j] = hasLower ? lower[j] : Math.min(0, 2 * upper[j]) - FAR;
    else if (places[j] === Place.upper) this.values[j] = hasUpper ? upper[j] : Math.max(0, 2 * lower[j]) + FAR;
    else this.values[j] = 0;
  }

  #addColumn(vector: Float64Array, j: number, factor: number): void {
    const { width } = this.#program;
    if (j < width) this.#columns.addTo(vector, j, factor);
    else vector[j - width] += factor;
  }

  /** How far a variable is above its upper bound or, negated, below its lower. */
  #excessOf(j: number): number {
    const { lower, upper } = this.#program;
    const value = this.values[j];
    return value > upper[j] ? value - upper[j] : value < lower[j] ? value - lower[j] : 0;
  }

  #chooseRow(): number {
    const { basics } = this.#factors;
    const weights = this.#weights;
    let best = -1;
    let bestScore = 0;
    for (let i = 0, height = this.#program.rows.count; i < height; i++) {
      const excess = Math.abs(this.#excessOf(basics[i]));
      if (excess * excess <= bestScore * weights[i]) continue;
      if (!(excess > PRIMAL_TOLERANCE * (1 + 1e-3 * Math.abs(this.values[basics[i]])))) continue;
      best = i;
      bestScore = (excess * excess) / weights[i];
    }
    return best;
  }

  /** Leaves the row of B⁻¹ in `multipliers`. */
  #loadPivotRow(row: number): void {
    const { width, rows } = this.#program;
    const inverse = this.multipliers.fill(0, 0, rows.count);
    const pivotRow = this.#pivotRow.fill(0, 0, width);
    inverse[row] = 1;
    this.#factors.solveTransposed(inverse);
    for (let i = 0; i < rows.count; i++) {
      pivotRow[width + i] = inverse[i];
      if (inverse[i] === 0) continue;
      rows.addTo(pivotRow, i, inverse[i]);
      this.work += 5 + 2 * (rows.starts[i + 1] - rows.starts[i]);
    }
  }

  /** Passes groups of nearly tied ratios while their ranges cannot make up the excess, then takes the largest pivot. */
  #chooseEntering(excess: number): number {
    const { width, rows, places, lower, upper } = this.#program;
    const pivotRow = this.#pivotRow;
    const costs = this.#reducedCosts;
    const candidates = this.#candidates;
    const direction = Math.sign(excess);
    let count = 0;
    for (let j = 0, end = width + rows.count; j < end; j++) {
      if (pivotRow[j] === 0 || places[j] === Place.basic) continue;
      const gain = places[j] === Place.free ? Math.abs(pivotRow[j]) : direction * pivotRow[j] * places[j];
      if (gain > SMALLEST_PIVOT && lower[j] < upper[j]) candidates[count++] = j;
    }
    this.#candidateCount = count;
    for (let rest = Math.abs(excess); count > 0; ) {
      this.work += 8 * count;
      this.#passedFrom = count;
      let reach = Infinity;
      for (let k = 0; k < count; k++) {
        const j = candidates[k];
        reach = Math.min(reach, (Math.max(0, costs[j] * places[j]) + DUAL_TOLERANCE) / Math.abs(pivotRow[j]));
      }
      let best = -1;
      for (let k = count - 1; k >= 0; k--) {
        const j = candidates[k];
        const pivot = Math.abs(pivotRow[j]);
        if ((costs[j] * places[j]) / pivot > reach) continue;
        if (best < 0 || pivot > Math.abs(pivotRow[best])) best = j;
        rest -= pivot * (upper[j] - lower[j]);
        candidates[k] = candidates[--count];
        candidates[count] = j;
      }
      if (!(rest > PRIMAL_TOLERANCE)) return best;
    }
    return -1;
  }

  #flipPassed(): void {
    const { rows, places, lower, upper } = this.#program;
    const { values } = this;
    const change = this.multipliers.fill(0, 0, rows.count);
    for (let k = this.#passedFrom; k < this.#candidateCount; k++) {
      const j = this.#candidates[k];
      places[j] = -places[j];
      const value = places[j] === Place.lower ? lower[j] : upper[j];
      this.#addColumn(change, j, value - values[j]);
      values[j] = value;
    }
    this.#factors.solve(change);
    this.work += 3 * rows.count + this.#factors.size;
    for (let i = 0; i < rows.count; i++) values[this.#factors.basics[i]] -= change[i];
  }

  /** Returns false, and changes nothing, if the pivot's row and column disagree about it. */
  #pivot(row: number, entering: number, excess: number): boolean {
    const { width, rows, places, lower, upper } = this.#program;
    const { values } = this;
    const { basics } = this.#factors;
    const pivotRow = this.#pivotRow;
    const costs = this.#reducedCosts;
    const weights = this.#weights;
    const column = this.#pivotColumn.fill(0, 0, rows.count);
    this.#addColumn(column, entering, 1);
    this.#factors.solve(column);
    const pivot = column[row];
    if (!(Math.abs(pivot - pivotRow[entering]) <= 1e-4 * Math.abs(pivot))) return false;
    if (this.#passedFrom < this.#candidateCount) this.#flipPassed();

    const leaving = basics[row];
    const dualStep = costs[entering] * places[entering] > 0 ? costs[entering] / pivot : 0;
    for (let j = 0, end = width + rows.count; dualStep !== 0 && j < end; j++) costs[j] -= dualStep * pivotRow[j];
    costs[entering] = 0;
    costs[leaving] = -dualStep;

    const target = excess > 0 ? upper[leaving] : lower[leaving];
    const step = (values[leaving] - target) / pivot;
    const weight = weights[row] / (pivot * pivot);
    for (let i = 0; i < rows.count; i++) {
      if (column[i] === 0) continue;
      values[basics[i]] -= step * column[i];
      weights[i] = Math.max(weights[i], weight * column[i] * column[i]);
    }
    weights[row] = Math.max(1, weight);
    values[leaving] = target;
    values[entering] += step;
    places[leaving] = excess > 0 ? Place.upper : Place.lower;
    places[entering] = Place.basic;
    this.#factors.replace(row, entering, column);
    return true;
  }
}
