import { heap, PROGRAM_START, REPEATED, reserve } from "../../../math/interpreter.ts";
import { checkMemory } from "../../../model/graph/graph.ts";
import type { Node } from "../../../model/graph/node.ts";
import type { Polyline } from "../../../model/operators/polyline.ts";
import { IntList } from "../int-list.ts";

/** Where a program finds its points. */
export interface Batch {
  readonly address: number;
  readonly dimension: number;
  readonly capacity: number;
}

/** The layout that is in the kernel's memory. It is known by a number, so that being there does not keep it alive. */
let resident = 0;
let layouts = 0;

/** Hands out addresses in the kernel's memory, and records what must be at them for a problem's programs to run. */
export class Layout {
  /** Off for a program that is no larger than those that passed the limit. */
  isLimited = true;
  readonly #id = ++layouts;
  #end = PROGRAM_START;
  readonly #tables = new Map<number, Float64Array | Int32Array>();
  /** Pairs of an address and the number that is repeated there. */
  readonly #numbers: number[] = [];
  /** By node id. */
  readonly #leaves = new IntList();
  readonly #polylines = new Map<Polyline, number>();
  readonly #spare = new Map<number, number[]>();

  allocate(bytes: number): number {
    const address = this.#end;
    const end = address + 16 * Math.ceil(bytes / 16);
    if (this.isLimited) checkMemory(end - PROGRAM_START);
    this.#end = end;
    if (resident === this.#id) resident = 0;
    return address;
  }

  table(values: Float64Array | Int32Array): number {
    const address = this.allocate(values.byteLength);
    this.#tables.set(address, values);
    return address;
  }

  polyline(polyline: Polyline): number {
    const address = this.#polylines.get(polyline) ?? this.table(polyline.table);
    this.#polylines.set(polyline, address);
    return address;
  }

  /** The operand for a constant, or for an indexed variable the table of its byte offsets in the point. */
  leaf(node: Node): number {
    const operand = this.#leaves.get(node.id) || this.#placeLeaf(node);
    this.#leaves.set(node.id, operand);
    return operand;
  }

  #placeLeaf({ op, value }: Node): number {
    if (typeof value !== "number") {
      return this.table(op === "constant" ? value : new Int32Array(value).map((place) => 8 * place));
    }
    const address = this.allocate(16);
    this.#numbers.push(address, value);
    return address | REPEATED;
  }

  /** Working space for `length` numbers, shared by all loops. */
  borrow(length: number): number {
    const size = sizeClass(length);
    // The odd size keeps vectors from landing on the same cache sets.
    return this.#spare.get(size)?.pop() ?? this.allocate(8 * size + (size > 32 ? 64 : 0));
  }

  giveBack(address: number, length: number): void {
    const size = sizeClass(length);
    if (!this.#spare.has(size)) this.#spare.set(size, []);
    this.#spare.get(size)?.push(address);
  }

  load(): void {
    if (resident !== this.#id) this.#copyIn();
  }

  #copyIn(): void {
    reserve(this.#end);
    const { numbers, words } = heap;
    // Adjoints and the Gauss-Newton matrix start from zero.
    numbers.fill(0, PROGRAM_START / 8, this.#end / 8);
    for (const [address, table] of this.#tables) {
      if (table instanceof Int32Array) words.set(table, address / 4);
      else numbers.set(table, address / 8);
    }
    const pairs = this.#numbers;
    for (let k = 0; k < pairs.length; k += 2) numbers[pairs[k] / 8] = numbers[pairs[k] / 8 + 1] = pairs[k + 1];
    resident = this.#id;
  }
}

function sizeClass(length: number): number {
  return length <= 2 ? 2 : 1 << (32 - Math.clz32(length - 1));
}
