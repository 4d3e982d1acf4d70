// Odd-cycle inequalities for products of numbers from 0 to 1 (Barahona and Mahjoub, 1986; Padberg, 1989). For binaries,
// x + y - 2·x·y is 1 where they differ, and around a cycle they differ an even number of times. Planes under single
// products cannot see that. Each inequality is linear in every factor, so it holds between the binaries too.
import { OPERATORS } from "../../../../model/operators/table.ts";
import type { Recipe } from "../basis.ts";
import type { Box } from "../box.ts";
import { argumentsOf } from "../network.ts";
import { fixedPlane } from "../plane.ts";

/** A cycle whose length is below this, where 1 is allowed, is worth a row. */
const LONGEST = 0.95;
/** Among cycles of one length, this prefers the one with fewest products. */
const LENGTH_PER_PRODUCT = 1e-3;

interface Link {
  readonly product: number;
  readonly from: number;
  readonly to: number;
}

/** For each factor, its products with other factors, which are numbered as in this list. */
export type ProductGraph = readonly { readonly node: number; readonly links: Link[] }[];

export function createProductGraph(box: Box, nodes: readonly number[]): ProductGraph {
  const { view } = box.network;
  const graph: { node: number; links: Link[] }[] = [];
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => {
    if (!numbers.has(node)) numbers.set(node, graph.push({ node, links: [] }) - 1);
    return numbers.get(node) as number;
  };
  const isShare = (node: number): boolean => box.isNumber(node) && box.lower[node] >= 0 && box.upper[node] <= 1;
  for (const product of nodes) {
    if (view.ops[product] !== OPERATORS.mul.opcode || !argumentsOf(view, product).every(isShare)) continue;
    const [a, b] = Array.from(argumentsOf(view, product), numberOf);
    graph[a].links.push({ product, from: a, to: b });
    graph[b].links.push({ product, from: b, to: a });
  }
  return graph;
}

/** Dijkstra's search among pairs of a factor and a parity, numbered 2·factor + parity. */
class CycleSearch {
  work = 0;
  readonly #graph: ProductGraph;
  readonly #values: Float64Array;
  readonly #lengths: Float64Array;
  readonly #previous: Int32Array;
  readonly #arrivals: Link[] = [];

  constructor(graph: ProductGraph, values: Float64Array) {
    this.#graph = graph;
    this.#values = values;
    this.#lengths = new Float64Array(2 * graph.length);
    this.#previous = new Int32Array(2 * graph.length);
  }

  /** Whether a short closed walk from this factor changes parity an odd number of times. */
  reachesOddly(start: number): boolean {
    const graph = this.#graph;
    const values = this.#values;
    const lengths = this.#lengths.fill(LONGEST);
    const open = [2 * start];
    lengths[2 * start] = 0;
    this.work += lengths.length;
    while (open.length > 0) {
      let nearest = 0;
      for (let k = 1; k < open.length; k++) if (lengths[open[k]] < lengths[open[nearest]]) nearest = k;
      const here = open[nearest];
      if (here === 2 * start + 1) return true;
      open[nearest] = open[open.length - 1];
      open.pop();
      const { node, links } = graph[here >> 1];
      this.work += 20 + 2 * open.length + 15 * links.length;
      for (const link of links) {
        const differs = values[node] + values[graph[link.to].node] - 2 * values[link.product];
        for (let turn = 0; turn < 2; turn++) {
          const there = 2 * link.to + ((here & 1) ^ turn);
          const length = lengths[here] + Math.max(0, turn ? 1 - differs : differs) + LENGTH_PER_PRODUCT;
          if (!(length < lengths[there])) continue;
          if (lengths[there] === LONGEST) open.push(there);
          lengths[there] = length;
          this.#previous[there] = here;
          this.#arrivals[there] = link;
        }
      }
    }
    return false;
  }

  /** The walk that was just found is at least 1 long at any true point. Its factors are marked as `covered`. */
  inequality(start: number, covered: Uint8Array): Recipe {
    const terms = new Map<number, number>();
    let least = 1;
    for (let here = 2 * start + 1; here !== 2 * start; here = this.#previous[here]) {
      const { product, from, to } = this.#arrivals[here];
      const turn = (here ^ this.#previous[here]) & 1;
      const sign = 1 - 2 * turn;
      terms.set(product, (terms.get(product) ?? 0) - 2 * sign);
      for (const { node } of [this.#graph[from], this.#graph[to]]) terms.set(node, (terms.get(node) ?? 0) + sign);
      least -= turn;
      covered[from] = 1;
      this.work += 300;
    }
    return fixedPlane(terms, least);
  }
}

/** Inequalities that these values break. It looks from factor `first` on, until `work` is spent. */
export function findOddCycles(
  box: Box,
  graph: ProductGraph,
  values: Float64Array,
  first: number,
  work: number,
): Recipe[] {
  const search = new CycleSearch(graph, values);
  const covered = new Uint8Array(graph.length);
  const found: Recipe[] = [];
  for (let k = 0; k < graph.length && search.work < work; k++) {
    const start = (first + k) % graph.length;
    const { node, links } = graph[start];
    const isFractional = values[node] > 1 - LONGEST && values[node] < LONGEST;
    if (covered[start] || links.length < 2 || !isFractional) continue;
    if (search.reachesOddly(start)) found.push(search.inequality(start, covered));
  }
  box.work += search.work + 10 * graph.length;
  return found;
}
