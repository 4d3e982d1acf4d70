// Mixed-integer rounding (Marchand and Wolsey, 2001). In Σ a·x - s <= b, with whole x >= 0 and any s >= 0, let f be the
// fraction of b. Then Σ (⌊a⌋ + max(0, a - ⌊a⌋ - f)/(1 - f))·x - s/(1 - f) <= ⌊b⌋. Covers of knapsacks and of flows
// are cases of it. Every number is rounded to the safe side.
import { productDown, productUp, sumDown, sumUp } from "../../../../math/elementary.ts";
import { exact, times, type Weight, WeightedSum } from "../../../../model/scalar/weighted-sum.ts";
import { ROUNDING } from "../../simplex/program.ts";
import type { Recipe } from "../basis.ts";
import type { Bounds } from "../box.ts";
import type { Formulation } from "../formulation.ts";
import { planeOf } from "./inequality.ts";

/** A right side nearer than this to a whole number gives a cut that is weak or ill-conditioned. */
const LEAST_FRACTION = 0.02;
const LARGEST_SIDE = 1e6;
const MOST_DIVISORS = 6;
const LEAST_DEPTH = 1e-3;
/** A node nearer than this to a bound is at it. */
export const AT_BOUND = 1e-5;

/** sign·node - constant - slope·binary, which is never negative. `binary` is -1 for a plain bound. */
interface Distance {
  readonly node: number;
  readonly sign: number;
  readonly constant: number;
  readonly slope: number;
  readonly binary: number;
  /** At the relaxation's solution. */
  readonly value: number;
}

interface Term {
  readonly distance: Distance;
  readonly weight: number;
  readonly isWhole: boolean;
}

/** Σ weight·distance <= side. */
interface Row {
  readonly terms: readonly Term[];
  readonly side: number;
}

interface Distances {
  readonly nearest: Distance;
  /** From the bounds that move with a binary. */
  readonly moving: readonly Distance[];
}

/** The cuts at one solution of the relaxation, which hold throughout `root`. */
export class Rounder {
  readonly #formulation: Formulation;
  readonly #root: Bounds;
  readonly #distances = new Map<number, Distances>();

  constructor(formulation: Formulation, root: Bounds) {
    this.#formulation = formulation;
    this.#root = root;
  }

  /** How far the solution is from a node's nearest bound; Infinity where there is none. */
  slackOf(node: number): number {
    return this.#distancesOf(node).nearest.value;
  }

  /** The deepest cut from sign·sum <= 0, if there is one that the solution breaks. */
  round(sum: WeightedSum, sign: number): Recipe | null {
    const row = this.#substitute(sum, sign, (node) => this.#distancesOf(node).nearest);
    const cut = row && this.#deepestCut(row);
    if (!row || cut || !row.terms.some(({ distance }) => this.#cover(distance.node, row, -distance.sign))) return cut;
    const covered = this.#substitute(
      sum,
      sign,
      (node, weight) => this.#cover(node, row, weight) ?? this.#distancesOf(node).nearest,
    );
    return covered && this.#deepestCut(covered);
  }

  #distancesOf(node: number): Distances {
    const known = this.#distances.get(node);
    if (known) return known;
    const { box, implications, relaxation } = this.#formulation;
    const { values } = relaxation;
    const from = (sign: number, constant: number, slope = 0, binary = -1): Distance => {
      const value = Math.max(0, sign * values[node] - constant - (slope && slope * values[binary]));
      return { node, sign, constant, slope, binary, value };
    };
    const plain = nearer(from(1, this.#root.lower[node]), from(-1, -this.#root.upper[node]));
    const isAmount = node < box.network.view.dimension && !box.network.whole[node];
    const implied = isAmount ? (implications.byNode.get(node) ?? []) : [];
    const moving = implied.map(({ sign, constant, slope, binary }) => from(-sign, -constant, -slope, binary));
    // On a tie, a bound that moves brings a binary into the row, and so gives it something to round.
    const rivals = moving.filter(({ value, binary }) => value < plain.value + AT_BOUND && values[binary] > AT_BOUND);
    const distances = { nearest: rivals.length > 0 ? rivals.reduce(nearer) : plain, moving };
    box.work += 200 + 50 * implied.length;
    this.#distances.set(node, distances);
    return distances;
  }

  /**
   * An amount that helps to meet the row can be left out for its binary, which after rounding counts for at most the
   * row's whole side. Returns the bound for that, if it is the better bargain at the solution.
   */
  #cover(node: number, { terms, side }: Row, weight: number): Distance | undefined {
    const { values } = this.#formulation.relaxation;
    const { moving } = this.#distancesOf(node);
    const term = moving.length > 0 && terms.find(({ distance }) => distance.node === node && distance.binary < 0);
    if (!term) return undefined;
    this.#formulation.box.work += 5 * terms.length + 20 * moving.length;
    return moving.find(({ sign, slope, binary }) => {
      const share = slope < 0 ? values[binary] : 1 - values[binary];
      return sign * weight > 0 && share * Math.abs(side) < -term.weight * term.distance.value;
    });
  }

  #deepestCut({ terms, side }: Row): Recipe | null {
    const { box } = this.#formulation;
    const inside = terms.filter(({ isWhole, distance }) => isWhole && distance.value > AT_BOUND);
    const divisors = [...new Set(inside.map(({ weight }) => Math.abs(weight)))].slice(0, MOST_DIVISORS);
    const active = terms.filter(({ distance, isWhole }) => isWhole || distance.value > 0);
    let [best, bestDepth] = [0, LEAST_DEPTH];
    const consider = (factor: number): void => {
      const depth = depthOf(active, side, factor);
      box.work += 40 + 25 * active.length;
      if (depth > bestDepth) [best, bestDepth] = [factor, depth];
    };
    for (const divisor of divisors) consider(1 / divisor);
    if (best === 0) return null;
    for (const factor of [2 * best, 4 * best, 8 * best]) consider(factor);
    return this.#cut(terms, side, best);
  }

  /** Writes each node by the distance that is chosen for it. Continuous ones go first, since they may bring in binaries. */
  #substitute(sum: WeightedSum, sign: number, choose: (node: number, weight: number) => Distance): Row | null {
    const { box } = this.#formulation;
    const rest = new WeightedSum();
    const terms: Term[] = [];
    const replace = (node: number, weight: Weight, isWhole: boolean): boolean => {
      if (weight.value === 0 && weight.error === 0) return true;
      const distance = choose(node, weight.value);
      const signed = times(weight, distance.sign);
      rest.addConstant(times(signed, distance.constant));
      if (distance.binary >= 0) rest.addTerm(distance.binary, times(signed, distance.slope));
      const lowest = sumDown(signed.value, -2 * signed.error);
      const isFixed = this.#root.lower[node] === this.#root.upper[node] && distance.binary < 0;
      if (!isFixed && (isWhole || lowest < 0)) terms.push({ distance, weight: lowest, isWhole });
      box.work += 150;
      return distance.value < Infinity;
    };
    rest.addConstant(times(sum.constant, sign));
    for (const [node, weight] of sum.terms) {
      if (box.network.whole[node]) rest.addTerm(node, times(weight, sign));
      else if (!replace(node, times(weight, sign), false)) return null;
    }
    for (const [node, weight] of rest.terms) if (!replace(node, weight, true)) return null;
    return { terms, side: sumUp(-rest.constant.value, 2 * rest.constant.error) };
  }

  #cut(terms: readonly Term[], side: number, factor: number): Recipe | null {
    const scaled = productUp(side, factor);
    const fraction = sumUp(scaled, -Math.floor(scaled));
    const cut = new WeightedSum();
    cut.addConstant(exact(-Math.floor(scaled)));
    for (const { distance, weight, isWhole } of terms) {
      const rounded = roundedWeight(productDown(weight, factor), isWhole, fraction);
      cut.addTerm(distance.node, exact(rounded * distance.sign));
      cut.addConstant(times(exact(-rounded), distance.constant));
      if (distance.binary >= 0) cut.addTerm(distance.binary, times(exact(-rounded), distance.slope));
    }
    this.#formulation.box.work += 250 * terms.length;
    return planeOf(this.#formulation.box, this.#root, cut);
  }
}

function nearer(a: Distance, b: Distance): Distance {
  return b.value < a.value ? b : a;
}

function roundedWeight(weight: number, isWhole: boolean, fraction: number): number {
  if (!isWhole) return (weight / (1 - fraction)) * (1 + ROUNDING);
  const floor = Math.floor(weight);
  const excess = weight - floor - fraction;
  return excess > ROUNDING ? floor + excess / (1 - fraction) - ROUNDING * (1 + Math.abs(floor)) : floor;
}

/** How far the solution is beyond the cut from `factor` times a row. */
function depthOf(terms: readonly Term[], side: number, factor: number): number {
  const floor = Math.floor(side * factor);
  const fraction = side * factor - floor;
  if (!(fraction > LEAST_FRACTION && fraction < 1 - LEAST_FRACTION && Math.abs(floor) < LARGEST_SIDE)) return 0;
  let excess = -floor;
  let squares = 0;
  for (const { distance, weight, isWhole } of terms) {
    const rounded = roundedWeight(weight * factor, isWhole, fraction);
    excess += rounded * distance.value;
    squares += rounded * rounded;
  }
  return excess / Math.sqrt(squares);
}
