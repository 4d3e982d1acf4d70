// Writes the tables that kernel/expression/tape.ts passes over. A place is a variable, or a scalar with edges.
import type { Node } from "../../../model/graph/node.ts";
import { IntList } from "../int-list.ts";
import type { Layout } from "../program/layout.ts";

export class TapeBuilder {
  readonly #dimension: number;
  /** By node id. */
  readonly #places = new IntList();
  readonly #edgeStarts = new IntList();
  readonly #edges = new IntList();
  readonly #order = new IntList();
  readonly #rows = new IntList();
  /** For each place, the last row that reached it, from 1. */
  readonly #reachedBy = new IntList();

  /** `scalars` are all that have edges, arguments first. */
  constructor(dimension: number, scalars: readonly Node[]) {
    this.#dimension = dimension;
    // The place after the variables is shared by whatever has no derivative, and leads nowhere.
    this.#edgeStarts.set(dimension + 1, 0);
    for (const [k, { id }] of scalars.entries()) this.#places.set(id, dimension + 1 + k);
  }

  /** Gives the next of the scalars its edges: the nodes below it, and the addresses of its partials by them. */
  addEdges(below: readonly Node[], addresses: readonly number[]): void {
    for (let k = 0; k < below.length; k++) this.#edges.push(this.#placeOf(below[k]), addresses[k] & ~7);
    this.#edgeStarts.push(this.#edges.length / 2);
  }

  get rowCount(): number {
    return this.#rows.length / 3;
  }

  /** Makes the gradient of `root` the next row. Returns what a pass over it meets. */
  addRow(root: Node): { steps: number; variables: number } {
    const row = this.rowCount + 1;
    const reached = [this.#placeOf(root)];
    let steps = 0;
    for (const place of reached) {
      for (let edge = this.#edgeStarts.get(place); edge < this.#edgeStarts.get(place + 1); edge++, steps++) {
        const below = this.#edges.get(2 * edge);
        if (this.#reachedBy.get(below) !== row) reached.push(below);
        this.#reachedBy.set(below, row);
      }
    }
    const scalars = reached.filter((place) => place >= this.#dimension).sort((a, b) => b - a);
    this.#rows.push(reached[0], this.#order.length, this.#order.length + scalars.length);
    for (const place of scalars) this.#order.push(place);
    return { steps: steps + scalars.length, variables: reached.length - scalars.length };
  }

  /** Returns the address of a tape with the first `rowCount` rows. */
  finish(layout: Layout, rowCount: number): number {
    const adjoints = layout.allocate(8 * this.#edgeStarts.length);
    const tables = [
      this.#rows.toArray(3 * rowCount),
      this.#order.toArray(this.#rows.get(3 * rowCount - 1)),
      this.#edgeStarts.toArray(),
      this.#edges.toArray(),
    ];
    return layout.table(Int32Array.of(adjoints, this.#dimension, ...tables.map((table) => layout.table(table))));
  }

  #placeOf({ op, value, id }: Node): number {
    return op === "variable" ? (value as number) : this.#places.get(id) || this.#dimension;
  }
}
