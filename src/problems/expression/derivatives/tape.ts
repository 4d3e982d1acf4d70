// Reverse mode over the scalars. The kernel leaves each scalar's partial derivatives in its memory, with a whole
// loop as one scalar. Any scalar's gradient is then one pass over just the edges below it.
import { type Node, reachable } from "../graph/node.ts";
import { heap } from "../kernel.ts";

export interface Edge {
  readonly to: Node;
  /** Where the kernel leaves the partial derivative. */
  readonly address: number;
}

export class Tape {
  /** One adjoint for each variable, then one for each scalar. The scalars' are zero between passes. */
  readonly adjoints: Float64Array;
  /** For each row, the places of its scalars, parents first. */
  readonly #order: Int32Array;
  readonly #rowStart: Int32Array;
  readonly #rowRoot: Int32Array;
  /** For each place, pairs of a place below it and the index of the partial derivative. */
  readonly #edges: Int32Array;
  readonly #edgeStart: Int32Array;

  constructor(
    adjoints: number,
    order: number[],
    rowStart: number[],
    rowRoot: number[],
    edges: number[],
    edgeStart: number[],
  ) {
    this.adjoints = new Float64Array(adjoints);
    this.#order = Int32Array.from(order);
    this.#rowStart = Int32Array.from(rowStart);
    this.#rowRoot = Int32Array.from(rowRoot);
    this.#edges = Int32Array.from(edges);
    this.#edgeStart = Int32Array.from(edgeStart);
  }

  /** Adds a row's gradient to the variables' adjoints. */
  pass(row: number): void {
    const { adjoints } = this;
    const { numbers } = heap;
    const order = this.#order;
    const edges = this.#edges;
    const edgeStart = this.#edgeStart;
    adjoints[this.#rowRoot[row]] += 1;
    for (let k = this.#rowStart[row], end = this.#rowStart[row + 1]; k < end; k++) {
      const place = order[k];
      const adjoint = adjoints[place];
      if (adjoint === 0) continue;
      adjoints[place] = 0;
      for (let edge = edgeStart[place], last = edgeStart[place + 1]; edge < last; edge += 2) {
        const partial = numbers[edges[edge + 1]];
        if (partial !== 0) adjoints[edges[edge]] += adjoint * partial;
      }
    }
  }

  /** Writes a row's gradient at `offset`. */
  gradient(row: number, dimension: number, into: Float64Array, offset: number): void {
    this.pass(row);
    const { adjoints } = this;
    for (let k = 0; k < dimension; k++) {
      into[offset + k] = adjoints[k];
      adjoints[k] = 0;
    }
  }
}

export class TapeBuilder {
  readonly #dimension: number;
  readonly #edges = new Map<Node, readonly Edge[]>();
  readonly #rows: Node[][] = [];

  constructor(dimension: number) {
    this.#dimension = dimension;
  }

  setEdges(node: Node, edges: readonly Edge[]): void {
    this.#edges.set(node, edges);
  }

  get rowCount(): number {
    return this.#rows.length;
  }

  /** Makes the gradient of `root` the next row. Returns the steps that a pass over it takes. */
  addRow(root: Node): number {
    let steps = 1;
    const nodes = reachable([root], (node) => {
      const edges = this.#edges.get(node) ?? [];
      steps += 1 + edges.length;
      return edges.map(({ to }) => to).filter(({ op }) => op !== "variable");
    });
    this.#rows.push(nodes.reverse());
    return steps;
  }

  finish(): Tape {
    const places = new Map([...this.#edges.keys()].map((node, k) => [node, this.#dimension + k]));
    // Whatever has no derivative shares one last place, which leads nowhere.
    const nowhere = this.#dimension + places.size;
    const placeOf = (node: Node): number =>
      node.op === "variable" ? (node.value as number) : (places.get(node) ?? nowhere);
    const edges: number[] = [];
    const edgeStart = new Array<number>(this.#dimension).fill(0);
    for (const list of this.#edges.values()) {
      edgeStart.push(edges.length);
      for (const { to, address } of list) edges.push(placeOf(to), address >> 3);
    }
    edgeStart.push(edges.length, edges.length);
    const order: number[] = [];
    const rowStart = [0];
    for (const nodes of this.#rows) {
      for (const node of nodes) if (node.op !== "variable") order.push(placeOf(node));
      rowStart.push(order.length);
    }
    const roots = this.#rows.map(([root]) => placeOf(root));
    return new Tape(nowhere + 1, order, rowStart, roots, edges, edgeStart);
  }
}
