// Passing arrays and texts to HiGHS's C interface.
import type { Runtime } from "./runtime.ts";

/** Blocks of HiGHS's memory that are needed for one call, and are freed together. */
export class Arena {
  readonly #runtime: Runtime;
  readonly #blocks: number[] = [];

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Frees every block. */
  clear(): void {
    for (const block of this.#blocks.splice(0)) this.#runtime.api.free(block);
  }

  /** Room for `count` numbers of any kind. */
  room(count = 1): number {
    return this.#allocate(8 * count);
  }

  doubles(values: ArrayLike<number>): number {
    const address = this.#allocate(8 * values.length);
    new Float64Array(this.#runtime.buffer, address, values.length).set(values);
    return address;
  }

  ints(values: ArrayLike<number>): number {
    const address = this.#allocate(4 * values.length);
    new Int32Array(this.#runtime.buffer, address, values.length).set(values);
    return address;
  }

  text(text: string): number {
    const bytes = new TextEncoder().encode(`${text}\0`);
    const address = this.#allocate(bytes.length);
    this.#runtime.bytes.set(bytes, address);
    return address;
  }

  readDoubles(address: number, count: number): Float64Array {
    return new Float64Array(this.#runtime.buffer, address, count).slice();
  }

  readInts(address: number, count: number): Int32Array {
    return new Int32Array(this.#runtime.buffer, address, count).slice();
  }

  readText(address: number): string {
    const { bytes } = this.#runtime;
    return new TextDecoder().decode(bytes.subarray(address, bytes.indexOf(0, address)));
  }

  #allocate(size: number): number {
    const address = this.#runtime.api.malloc(size + 8);
    this.#blocks.push(address);
    return address;
  }
}
