import { copy, heap, run } from "../../../math/interpreter.ts";
import type { Block, Node } from "../../../model/graph/node.ts";
import { COSTS } from "../costs.ts";
import { Assembler, MODE, type Program } from "./assembler.ts";
import type { Layout } from "./layout.ts";

/** A batch is run in tiles, as wide as keeps the scalars' slots in the cache. */
const WIDEST_TILE = 32;
const SLOT_NUMBERS = 32768;

/** Computes the objective and the constraints for batches of points. */
export class ValueProgram {
  readonly cost: number;
  readonly #dimension: number;
  readonly #constraintCount: number;
  readonly #tile: number;
  readonly #points: number;
  readonly #values: number;
  readonly #constraints: number;
  readonly #program: Program;

  constructor(layout: Layout, dimension: number, objective: Node, rows: readonly Block[], nodeCount: number) {
    const width = rows.reduce((total, { count }) => total + count, 0);
    // Points and results pass through the cache only once, so they count for less than slots.
    const numbers = Math.max(nodeCount, (dimension + width) / 4);
    const tile = Math.max(2, Math.min(WIDEST_TILE, 2 * Math.floor(SLOT_NUMBERS / numbers / 2)));
    this.#dimension = dimension;
    this.#constraintCount = width;
    this.#tile = tile;
    this.#points = layout.allocate(8 * (tile * dimension + 1));
    this.#values = layout.allocate(8 * tile);
    this.#constraints = layout.allocate(8 * tile * width);
    const assembler = new Assembler(layout, { address: this.#points, dimension, capacity: tile });
    assembler.compute([objective, ...rows.map(({ node }) => node)]);
    assembler.scalar("store", this.#values, [assembler.operand(objective), 8]);
    for (const { node, from, step, count } of rows) {
      const to = this.#constraints + 8 * from;
      const arrange = ([operand]: number[]): number[] => [operand, 8 * step, 8 * width];
      if (count === 1) assembler.scalar("store", to, [assembler.operand(node), 8 * width]);
      else assembler.loop(count, [{ op: "storeRows", inputs: [node], to, arrange }], MODE.always);
    }
    this.#program = assembler.finish();
    this.cost = assembler.cost.plain + COSTS.call / 4 + COSTS.copy * (dimension + width);
  }

  evaluate(points: Float64Array, count: number, values: Float64Array, constraints: Float64Array): void {
    const { numbers } = heap;
    const dimension = this.#dimension;
    const width = this.#constraintCount;
    for (let done = 0; done < count; done += this.#tile) {
      const size = Math.min(this.#tile, count - done);
      copy(points, done * dimension, numbers, this.#points >> 3, size * dimension);
      run(this.#program.start, this.#program.end, size, 8 * dimension, MODE.plain);
      for (let k = 0, from = this.#values >> 3; k < size; k++) values[done + k] = numbers[from + k];
      if (width > 0) copy(numbers, this.#constraints >> 3, constraints, done * width, size * width);
    }
  }
}
