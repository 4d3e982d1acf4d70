// The linear relaxation over a box. Each node that is curved, or that a curved node reads, is a column. Each sum is a
// row. Planes that tie the curved nodes to their arguments are added when the solution breaks them, and dropped when
// they have long been idle, so the program stays small.
import { Kind } from "../../../model/scalar/view.ts";
import { DualSimplex, type Ending } from "../simplex/dual-simplex.ts";
import { Place, Program, ROUNDING } from "../simplex/program.ts";
import { type Basis, type Cut, Family } from "./basis.ts";
import type { Box } from "./box.ts";
import type { Estimators } from "./estimators.ts";
import { hasColumn } from "./network.ts";
import { doubtOf } from "./propagation.ts";

/** A plane that was slack at this many solutions in a row is dropped when the next box is loaded. */
const MOST_IDLE = 4;
const NO_PRICE = 1e-9;
/** A bound further out than this, in its column's scale, would swamp the simplex method's arithmetic. */
const FARTHEST_BOUND = 1e11;
/** The most work of one solution, which keeps a step of the run short. */
const SOLVE_WORK = 2e7;
/** Room for planes, which also limits what a checkpoint holds. */
const CUTS = { perColumn: 6, least: 200, most: 6000 };

/** A bound this far below its solution's value, as a share of it, is worth a stricter solution. */
const SPOILT_SHARE = 1e-6;

/** In the depth of a plane, a node's unit is its interval, but at most this many times its value. */
const WIDEST_UNIT = 100;

export class Relaxation {
  readonly estimators: Estimators;
  /** Each node's value at the last solution. */
  readonly values: Float64Array;
  /** How the last solution ended. */
  ending: Ending = "stopped";
  /** The node of each of the first rows. */
  readonly sums: readonly number[];
  readonly #box: Box;
  readonly #program: Program;
  readonly #simplex: DualSimplex;
  /** The node of each column, and the column of each node or -1. */
  readonly #columnNodes: number[];
  readonly #columnOf: Int32Array;
  /** A node's value is its column's times this. */
  readonly #scales: Float64Array;
  #basis: Basis = { places: new Int8Array(0), cuts: [] };
  /** What is minimised is this offset plus this scale times the program's cost. */
  #costOffset = 0;
  #costScale = 1;
  #hasNewRows = true;

  constructor(box: Box, estimators: Estimators) {
    const { network } = box;
    const { ops, size } = network.view;
    const nodes = [...ops.keys()];
    this.#box = box;
    this.estimators = estimators;
    this.values = network.view.values.slice();
    this.sums = nodes.filter((node) => ops[node] === Kind.sum);
    this.#columnNodes = nodes.filter((node) => hasColumn(network, node));
    this.#columnOf = new Int32Array(size).fill(-1);
    for (const [column, node] of this.#columnNodes.entries()) this.#columnOf[node] = column;
    const width = this.#columnNodes.length;
    this.#scales = new Float64Array(width);
    this.#program = new Program(width, this.sums.length + Math.min(CUTS.most, CUTS.least + CUTS.perColumn * width));
    this.#simplex = new DualSimplex(this.#program);
  }

  /** The work since this was last asked, with the box's. */
  takeWork(): number {
    const work = this.#simplex.work + this.#box.work;
    this.#simplex.work = this.#box.work = 0;
    return work;
  }

  get work(): number {
    return this.#simplex.work + this.#box.work;
  }

  createBasis(): Basis {
    const { width } = this.#program;
    return { places: new Int8Array(width + this.sums.length).fill(Place.lower, 0, width), cuts: [] };
  }

  /** Builds the program for the box as it now is. `basis` is then kept up to date by `solve` and `addCut`. */
  load(basis: Basis): void {
    const program = this.#program;
    const box = this.#box;
    this.#basis = basis;
    program.rows.truncate(0);
    program.places.set(basis.places);
    for (const [column, node] of this.#columnNodes.entries()) this.#scales[column] = scaleOf(box, node);
    this.readBounds();
    for (const node of this.sums) this.#addSum(node);
    const { cuts } = basis;
    basis.cuts = [];
    for (const cut of cuts) if (cut.idle < MOST_IDLE && this.estimators.write(cut)) this.addCut(cut);
    this.minimise(box.network.view.objective, 1);
    this.#hasNewRows = true;
    box.work += 500 + 30 * program.width + 10 * program.rows.size;
  }

  /** Takes the columns' bounds from the box, which may have narrowed since `load`. */
  readBounds(): void {
    const { lower, upper } = this.#box;
    for (const node of this.#columnNodes) this.setBounds(node, lower[node], upper[node]);
    this.#box.work += 8 * this.#columnNodes.length;
  }

  setBounds(node: number, from: number, until: number): void {
    const { lower, upper } = this.#program;
    const column = this.#columnOf[node];
    const isNumber = this.#box.isNumber(node);
    // A node that may be no number stands in no row.
    const low = isNumber ? from / this.#scales[column] : 0;
    const high = isNumber ? until / this.#scales[column] : 0;
    lower[column] = low < -FARTHEST_BOUND ? -Infinity : low;
    upper[column] = high > FARTHEST_BOUND ? Infinity : high;
  }

  /** Makes sign · node the objective. */
  minimise(node: number, sign: number): void {
    const { view } = this.#box.network;
    const { costs } = this.#program;
    const isSpread = view.ops[node] === Kind.sum && node === view.objective && sign > 0;
    costs.fill(0);
    this.#costOffset = isSpread
      ? view.values[node] - doubtOf(this.#box, node)
      : this.#columnOf[node] < 0
        ? view.values[node]
        : 0;
    if (!isSpread && this.#columnOf[node] >= 0) costs[this.#columnOf[node]] = sign;
    for (let k = view.starts[node]; isSpread && k < view.starts[node + 1]; k++) {
      costs[this.#columnOf[view.args[k]]] = view.weights[k];
    }
    let largest = 0;
    for (let j = 0; j < costs.length; j++) largest = Math.max(largest, Math.abs(costs[j] * this.#scales[j]));
    this.#costScale = largest || 1;
    for (let j = 0; j < costs.length; j++) costs[j] *= this.#scales[j] / this.#costScale;
  }

  /** Adds the plane that the estimators have just written for this cut, if there is room. */
  addCut(cut: Cut): boolean {
    const { rows, mostRows } = this.#program;
    const { plane } = this.estimators;
    if (rows.count === mostRows) return false;
    let { least } = plane;
    for (let k = 0; k < plane.count; k++) {
      const column = this.#columnOf[plane.nodes[k]];
      const weight = plane.weights[k];
      if (column >= 0 && weight !== 0) rows.push(column, weight * this.#scales[column]);
      const fixed = column < 0 ? weight * this.values[plane.nodes[k]] : 0;
      least -= fixed + ROUNDING * Math.abs(fixed);
    }
    this.#program.closeRow(least, Infinity, cut.place);
    this.#basis.cuts.push(cut);
    this.#hasNewRows = true;
    this.#box.work += 40 + 10 * plane.count;
    return true;
  }

  /** How far the last solution is beyond the plane that was last written. */
  depthOfPlane(): number {
    const { plane } = this.estimators;
    let squares = 0;
    for (let k = 0; k < plane.count; k++) {
      const node = plane.nodes[k];
      const unit = Math.min(this.#box.width(node), WIDEST_UNIT * Math.max(1, Math.abs(this.values[node])));
      squares += plane.weights[k] * unit * plane.weights[k] * unit;
    }
    return plane.violation(this.values) / Math.sqrt(squares) || 0;
  }

  /**
   * Solves, and returns a proven bound on what is minimised: Infinity if there is no point at all. It may stop once that
   * has passed `limit`.
   */
  solve(limit: number, mostSteps = Infinity): number {
    const bound = this.#solveOnce(limit, mostSteps, false);
    // A reduced cost that is within the simplex method's tolerances may still spoil the bound, on a wide column.
    const value = this.#costOffset + this.#costScale * this.#simplex.objective();
    const isSpoilt = value - bound > SPOILT_SHARE * Math.abs(value) && (this.ending === "optimal" || value > limit);
    const mayGain = isSpoilt && bound < limit && this.ending !== "infeasible";
    return mayGain ? this.#solveOnce(Infinity, mostSteps, true) : bound;
  }

  #solveOnce(limit: number, mostSteps: number, isStrict: boolean): number {
    const program = this.#program;
    const simplex = this.#simplex;
    if (this.#hasNewRows) simplex.readRows();
    this.#hasNewRows = false;
    const target = (limit - this.#costOffset) / this.#costScale;
    const steps = Math.min(mostSteps, 100 + 5 * (program.width + program.rows.count));
    this.ending = simplex.solve(target + 1e-7 * (1 + Math.abs(target)), steps, SOLVE_WORK, isStrict);
    simplex.work += 200 + 20 * program.width + 2 * program.rows.size;
    if (this.ending === "infeasible") return program.provenBound(simplex.multipliers, 0) > 0 ? Infinity : -Infinity;
    const cost = this.#costScale * program.provenBound(simplex.multipliers, 1);
    const bound = this.#costOffset + cost - ROUNDING * (Math.abs(this.#costOffset) + Math.abs(cost));
    return bound < Infinity ? bound : -Infinity;
  }

  /** Copies the last solution into `values`, within the box. */
  readSolution(): void {
    const { lower, upper } = this.#box;
    const solution = this.#simplex.values;
    for (let column = 0; column < this.#columnNodes.length; column++) {
      const node = this.#columnNodes[column];
      this.values[node] = Math.max(lower[node], Math.min(upper[node], solution[column] * this.#scales[column] || 0));
    }
  }

  /** Adds the values of the sums that have no column. */
  readSums(): void {
    const { starts, args, weights, values } = this.#box.network.view;
    for (const node of this.sums) {
      if (this.#columnOf[node] >= 0) continue;
      let total = values[node];
      for (let k = starts[node]; k < starts[node + 1]; k++) total += weights[k] * this.values[args[k]];
      this.values[node] = total;
      this.#box.work += 5 + 2 * (starts[node + 1] - starts[node]);
    }
  }

  /** Notes the last solution's basis, for the next relaxation to start from. */
  keepBasis(): void {
    const { places, cuts } = this.#basis;
    const all = this.#program.places;
    for (let j = 0; j < places.length; j++) places[j] = all[j];
    for (let k = 0; k < cuts.length; k++) {
      const cut = cuts[k];
      cut.place = all[places.length + k];
      // Nothing but its price says that a plane of several nodes is of use.
      const isFree =
        cut.family !== Family.estimate && Math.abs(this.#simplex.multipliers[this.sums.length + k]) < NO_PRICE;
      cut.idle = cut.place === Place.basic || isFree ? cut.idle + 1 : 0;
    }
  }

  /** Goes back to the basis that was kept, after solutions that were only trials. */
  restoreBasis(): void {
    const { places, cuts } = this.#basis;
    this.#simplex.restore(places);
    for (let k = 0; k < cuts.length; k++) this.#program.places[places.length + k] = cuts[k].place;
    this.#box.work += 3 * cuts.length;
  }

  /** Adds to each node what a unit of error in it costs the last solution. */
  addPrices(prices: Float64Array): void {
    const { cuts } = this.#basis;
    const { multipliers } = this.#simplex;
    const { starts, indices, values } = this.#program.rows;
    for (let k = 0, row = this.sums.length; k < cuts.length; k++, row++) {
      const price = Math.abs(multipliers[row]) * this.#costScale;
      for (let at = starts[row]; price > 0 && at < starts[row + 1]; at++) {
        const node = this.#columnNodes[indices[at]];
        const isPriced = cuts[k].family !== Family.estimate || node === cuts[k].node;
        if (isPriced) prices[node] += (price * Math.abs(values[at])) / this.#scales[indices[at]];
      }
    }
    for (const [column, node] of this.#columnNodes.entries()) {
      prices[node] += (Math.abs(this.#program.safeCosts[column]) * this.#costScale) / this.#scales[column];
    }
  }

  /** Narrows the box to where the last solution's reduced costs add at most `room` to the bound that it proved. */
  narrowByCosts(room: number): void {
    const { safeCosts, lower, upper } = this.#program;
    for (let column = 0; column < safeCosts.length; column++) {
      const cost = safeCosts[column];
      const reach = room / this.#costScale / Math.abs(cost);
      if (!(reach < upper[column] - lower[column])) continue;
      const scale = this.#scales[column];
      const start = cost > 0 ? lower[column] : upper[column];
      const end = (start + Math.sign(cost) * (reach + ROUNDING * (reach + Math.abs(start)))) * scale;
      this.#box.narrow(this.#columnNodes[column], cost > 0 ? -Infinity : end, cost > 0 ? end : Infinity);
    }
  }

  #addSum(node: number): void {
    const program = this.#program;
    const box = this.#box;
    const { starts, args, weights, values } = box.network.view;
    const place = program.places[program.width + program.rows.count];
    const doubt = box.isNumber(node) ? doubtOf(this.#box, node) : Infinity;
    if (!(doubt < Infinity)) {
      program.closeRow(-Infinity, Infinity, place);
      return;
    }
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const column = this.#columnOf[args[k]];
      program.rows.push(column, weights[k] * this.#scales[column]);
    }
    const own = this.#columnOf[node];
    if (own >= 0) program.rows.push(own, -this.#scales[own]);
    // The objective's lower end would only hold the solution up, and hide the prices of its terms.
    const from = own >= 0 ? 0 : node === box.network.view.objective ? -Infinity : box.lower[node];
    const until = own >= 0 ? 0 : box.upper[node];
    program.closeRow(from - values[node] - doubt, until - values[node] + doubt, place);
  }
}

/** Between 1 and a large node's size, since its solution may well be far smaller than its bounds. */
function scaleOf(box: Box, node: number): number {
  if (!box.isNumber(node)) return 1;
  const far = box.farthest(node);
  if (far <= 1) return far > 1e-100 ? far : 1;
  return Math.max(box.nearest(node), far < 1e16 ? Math.sqrt(far) : 1);
}
