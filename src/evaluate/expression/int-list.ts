/** A growing list of 32-bit integers, whose unset entries are 0. It is far smaller and faster than a Map by id. */
export class IntList {
  length = 0;
  #items = new Int32Array(16);

  get(index: number): number {
    return index < this.length ? this.#items[index] : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.#items.length) {
      const items = new Int32Array(2 * index);
      items.set(this.#items);
      this.#items = items;
    }
    this.#items[index] = value;
    if (index >= this.length) this.length = index + 1;
  }

  push(...values: number[]): void {
    for (const value of values) this.set(this.length, value);
  }

  toArray(length = this.length): Int32Array {
    return this.#items.slice(0, length);
  }
}
