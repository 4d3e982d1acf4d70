import { opcodeOf } from "../../../math/interpreter.ts";
import { isReduction, type Node, reachable } from "../../../model/graph/node.ts";
import { instructionCost } from "../costs.ts";
import { IntList } from "../int-list.ts";
import type { Batch, Layout } from "./layout.ts";
import { assembleLoop, type Sink } from "./loop-code.ts";

/** A section runs when its mask shares a bit with the mode of the call. */
export const MODE = { plain: 1, gaussNewton: 2, always: 3 } as const;

const INSTRUCTION_WORDS = 5;

export interface Program {
  readonly start: number;
  readonly end: number;
}

/** Writes one program. Every scalar has a slot with one number for each point of the batch. */
export class Assembler {
  readonly layout: Layout;
  readonly batch: Batch;
  /** Nanoseconds for one point, in each mode. */
  readonly cost = { plain: 0, gaussNewton: 0 };
  /** The batch that costs are estimated for. */
  readonly #usualPoints: number;
  /** By node id. */
  readonly #slots = new IntList();
  readonly #words = new IntList();
  #header = -1;

  constructor(layout: Layout, batch: Batch) {
    this.layout = layout;
    this.batch = batch;
    this.#usualPoints = Math.min(batch.capacity, 8);
  }

  /** Makes sure that some scalars are computed by this place in the program. */
  compute(roots: readonly Node[]): void {
    const isMissing = (node: Node): boolean => node.op !== "constant" && !this.has(node);
    for (const node of reachable(roots.filter(isMissing), ({ args }) => args.filter(isMissing))) {
      if (node.length > 0) continue;
      if (isReduction(node)) this.loop(node.args[0].length, [this.reductionSink(node)], MODE.always);
      else if (node.op === "variable") {
        const { address, dimension } = this.batch;
        this.scalar("load", this.#newSlot(node), [address + 8 * (node.value as number), 8 * dimension]);
      } else {
        const operands = node.args.map((arg) => this.operand(arg));
        if (node.polyline) operands.push(this.layout.polyline(node.polyline));
        this.scalar(node.op, this.#newSlot(node), operands);
      }
    }
  }

  has(node: Node): boolean {
    return this.#slots.get(node.id) !== 0;
  }

  /** The operand for a constant, or for a scalar that has been computed. */
  operand(node: Node): number {
    return this.#slots.get(node.id) || this.layout.leaf(node);
  }

  reductionSink(node: Node): Sink {
    return { op: node.op, inputs: node.args, to: this.#newSlot(node) };
  }

  scalar(op: string, to: number, operands: readonly number[]): void {
    if (this.#header < 0 || this.#words.get(this.#header) !== 0) this.#section(0, MODE.always);
    this.#emit(op, to, operands, instructionCost(op, 1, this.#usualPoints));
  }

  /** The scalars that the sinks read must have been computed. */
  loop(turns: number, sinks: readonly Sink[], mode: number): void {
    this.#section(turns, mode);
    assembleLoop(this, sinks, (op, to, operands, sweeps = 1) => {
      this.#emit(op, to, operands, sweeps * instructionCost(op, turns, 1));
    });
  }

  finish(): Program {
    const start = this.layout.table(this.#words.toArray());
    return { start, end: start + 4 * this.#words.length };
  }

  #newSlot(node: Node): number {
    const slot = this.layout.allocate(8 * this.batch.capacity);
    this.#slots.set(node.id, slot);
    return slot;
  }

  #section(turns: number, mode: number): void {
    this.#header = this.#words.length;
    this.#words.push(turns, 0, mode, 0, 0);
  }

  #emit(op: string, to: number, [a = 0, b = 0, c = 0]: readonly number[], cost: number): void {
    const words = this.#words;
    words.push(opcodeOf(op), to, a, b, c);
    words.set(this.#header + 1, words.get(this.#header + 1) + 4 * INSTRUCTION_WORDS);
    const modes = words.get(this.#header + 2);
    if (modes & MODE.plain) this.cost.plain += cost;
    if (modes & MODE.gaussNewton) this.cost.gaussNewton += cost;
  }
}
