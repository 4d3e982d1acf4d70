// Multiplies a linear row by a variable's distance from its bound (reformulation-linearisation: Sherali and Adams, 1990).
// Neither factor is ever negative, and where the model already has the products that arise, the result is a plane that
// ties them together. So shares that add up to 1 make flows that add up to the whole, which no single product can know.
import { OPERATORS } from "../../../../model/operators/table.ts";
import { Kind } from "../../../../model/scalar/view.ts";
import { ROUNDING } from "../../simplex/program.ts";
import { Family, type Recipe } from "../basis.ts";
import type { Box } from "../box.ts";
import { argumentsOf, hasColumn } from "../network.ts";
import type { Plane } from "../plane.ts";
import { doubtOf } from "../propagation.ts";

const LONGEST_ROW = 100;
/** A row is paired with a factor if the model has at least this share of their products. */
const KNOWN_SHARE = 0.3;
/** The terms of all pairs together; those with the most products known are kept. */
const MOST_TERMS = 30_000;
const FARTHEST_BOUND = 1e9;
/** A product that is off by less than this share of itself is right, and a plane must be broken by this share of its terms. */
const NEGLIGIBLE = { error: 1e-7, violation: 1e-4 };
/** The factor's distance is from its lower bound (1) or its upper (-1), and the row is at least 0 (1) or at most (-1). */
const SIGNS = [
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
] as const;

/** A sum, whose own node is its last term with a weight of -1, and a factor to multiply it by. */
interface Pair {
  readonly factor: number;
  readonly row: number;
  readonly terms: readonly number[];
  readonly weights: readonly number[];
  /** For each term, the node of its product with the factor, or -1. */
  readonly products: readonly number[];
}

/** For each node that is a factor, the node of its product with each other. */
function productsByFactor(box: Box): Map<number, Map<number, number>> {
  const { view, whole } = box.network;
  const table = new Map<number, Map<number, number>>();
  const note = (a: number, b: number, product: number): void => {
    table.set(a, (table.get(a) ?? new Map<number, number>()).set(b, product));
  };
  for (const [node, op] of view.ops.entries()) {
    if ((op !== OPERATORS.mul.opcode && op !== OPERATORS.square.opcode) || !box.isNumber(node)) continue;
    const [a, b = a] = argumentsOf(view, node);
    note(a, b, node);
    note(b, a, node);
  }
  for (const node of table.keys()) {
    if (whole[node] && box.lower[node] === 0 && box.upper[node] === 1) note(node, node, node);
  }
  return table;
}

function findPairs(box: Box): Pair[] {
  const { view, users } = box.network;
  const isUsable = (row: number): boolean =>
    view.ops[row] === Kind.sum && argumentsOf(view, row).length <= LONGEST_ROW && box.isNumber(row);
  const candidates: { factor: number; row: number; share: number }[] = [];
  const table = productsByFactor(box);
  for (const [factor, partners] of table) {
    const known = new Map<number, number>();
    for (const partner of partners.keys()) {
      const rows = [partner, ...users.indices.subarray(users.starts[partner], users.starts[partner + 1])];
      for (const row of rows.filter(isUsable)) known.set(row, (known.get(row) ?? 0) + 1);
      box.work += 200 + 100 * rows.length;
    }
    for (const [row, count] of known) {
      const share = count / argumentsOf(view, row).length;
      if (share >= KNOWN_SHARE && argumentsOf(view, row).length + count > 2) candidates.push({ factor, row, share });
    }
  }
  let room = MOST_TERMS;
  return candidates
    .sort((a, b) => b.share - a.share)
    .flatMap(({ factor, row }) => {
      room -= argumentsOf(view, row).length + 1;
      if (room < 0) return [];
      const terms = [...argumentsOf(view, row), row];
      const weights = [...view.weights.subarray(view.starts[row], view.starts[row + 1]), -1];
      box.work += 200 * terms.length;
      return { factor, row, terms, weights, products: terms.map((term) => table.get(factor)?.get(term) ?? -1) };
    });
}

export class RowProducts {
  readonly #pairs: readonly Pair[];
  readonly #box: Box;

  constructor(box: Box) {
    this.#box = box;
    this.#pairs = findPairs(box);
  }

  /** Planes that these values break. */
  find(values: Float64Array): Recipe[] {
    return this.#pairs.flatMap((_, pair) => this.#aim(pair, values) ?? []);
  }

  /** The plane of a pair that these values break most, if they break any. */
  #aim(number: number, values: Float64Array): Recipe | null {
    const box = this.#box;
    const pair = this.#pairs[number];
    const { factor, terms, products } = pair;
    const isWrong = (product: number, k: number): boolean =>
      product >= 0 &&
      Math.abs(values[product] - values[factor] * values[terms[k]]) > NEGLIGIBLE.error * Math.abs(values[product]);
    box.work += 20 + 6 * terms.length;
    if (box.isPoint(factor) || !products.some(isWrong)) return null;
    box.work += 50 * terms.length;
    let best: Recipe | null = null;
    let largest = NEGLIGIBLE.violation;
    for (const [factorSign, rowSign] of SIGNS) {
      const { violation, kept } = this.#measure(pair, factorSign, rowSign, values);
      if (!(violation > largest)) continue;
      best = { family: Family.rowProduct, node: number, side: rowSign, at: [factorSign, ...kept] };
      largest = violation;
    }
    return best;
  }

  /**
   * By what share of its terms a plane is broken. With f the factor's distance, and a term t between t₀ and t₁ whose product
   * the model lacks, f·t is at most both f·t₁ and f·t₀ + width·(t - t₀). Those that take the second are `kept`.
   */
  #measure(
    { factor, row, terms, weights, products }: Pair,
    factorSign: number,
    rowSign: number,
    values: Float64Array,
  ): { violation: number; kept: number[] } {
    const box = this.#box;
    const end = factorSign > 0 ? box.lower[factor] : box.upper[factor];
    const distance = factorSign * (values[factor] - end);
    const kept: number[] = [];
    let total = distance * rowSign * box.network.view.values[row];
    let size = Math.abs(total);
    for (let k = 0; k < terms.length && total < Infinity; k++) {
      const term = terms[k];
      const weight = rowSign * weights[k];
      if (products[k] >= 0) {
        total += weight * factorSign * (values[products[k]] - end * values[term]);
        size += Math.abs(weight * values[products[k]]) + Math.abs(weight * end * values[term]);
        continue;
      }
      const least = -this.#greatestOf(term, -weight);
      const byValue = hasColumn(box.network, term)
        ? distance * least + box.width(factor) * (weight * values[term] - least)
        : Infinity;
      const byBound = distance * this.#greatestOf(term, weight);
      const isKept = byValue < byBound || Number.isNaN(byBound);
      if (isKept) kept.push(k);
      total += isKept ? byValue : byBound;
      size += Math.abs(isKept ? byValue : byBound);
    }
    return { violation: -total / size, kept };
  }

  /** Writes the plane, or returns false if the box has none. */
  write(plane: Plane, { node: pair, side: rowSign, at: [factorSign, ...kept] }: Recipe): boolean {
    const box = this.#box;
    const { factor, row, terms, weights, products } = this.#pairs[pair];
    const end = factorSign > 0 ? box.lower[factor] : box.upper[factor];
    const width = box.width(factor);
    box.work += 50 + 30 * terms.length;
    if (!(Math.abs(end) < FARTHEST_BOUND) || !box.isNumber(factor) || !(width > 0)) return false;
    /** The weight of the factor's distance, and the size of what that is summed from. */
    let slope = rowSign * box.network.view.values[row] + doubtOf(box, row);
    let size = Math.abs(slope);
    plane.clear();
    for (let k = 0; k < terms.length; k++) {
      const weight = rowSign * weights[k];
      if (products[k] >= 0) {
        plane.add(products[k], factorSign * weight);
        plane.add(terms[k], -factorSign * weight * end);
        continue;
      }
      const isKept = kept.includes(k);
      const bound = isKept ? -this.#greatestOf(terms[k], -weight) : this.#greatestOf(terms[k], weight);
      slope += bound;
      size += Math.abs(bound);
      if (!isKept) continue;
      plane.add(terms[k], width * weight);
      plane.least += width * (bound - ROUNDING * Math.abs(bound));
    }
    slope += ROUNDING * size;
    plane.add(factor, factorSign * slope);
    plane.least += factorSign * slope * end - ROUNDING * Math.abs(slope * end);
    return plane.isFinite();
  }

  /** Of weight·term. */
  #greatestOf(term: number, weight: number): number {
    return weight * (weight > 0 ? this.#box.upper[term] : this.#box.lower[term]);
  }
}
