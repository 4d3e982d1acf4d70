/** Sparse vectors, one after another: the entries of list k lie from starts[k] up to starts[k + 1]. */
export class SparseLists {
  count = 0;
  /** The entries so far, with those of the list that is still open. */
  size = 0;
  starts = new Int32Array(16);
  indices = new Int32Array(64);
  values = new Float64Array(64);

  /** Keeps the first `count` lists. */
  truncate(count: number): void {
    this.count = count;
    this.size = this.starts[count];
  }

  push(index: number, value: number): void {
    if (this.size === this.indices.length) this.#reserve(this.count, this.size + 1);
    this.indices[this.size] = index;
    this.values[this.size++] = value;
  }

  /** Ends the open list. */
  close(): void {
    if (this.count + 2 > this.starts.length) this.#reserve(this.count + 1, this.size);
    this.starts[++this.count] = this.size;
  }

  /** Becomes the transpose of a matrix whose indices are below `width`. */
  transpose(matrix: SparseLists, width: number): void {
    this.#reserve(width + 1, matrix.size);
    const { starts, indices, values } = this;
    starts.fill(0, 0, width + 2);
    for (let at = 0; at < matrix.size; at++) starts[matrix.indices[at] + 2]++;
    for (let k = 2; k <= width; k++) starts[k] += starts[k - 1];
    for (let k = 0; k < matrix.count; k++) {
      for (let at = matrix.starts[k], end = matrix.starts[k + 1]; at < end; at++) {
        const to = starts[matrix.indices[at] + 1]++;
        indices[to] = k;
        values[to] = matrix.values[at];
      }
    }
    this.truncate(width);
  }

  /** Adds `factor` times list k to a dense vector. */
  addTo(dense: Float64Array, k: number, factor: number): void {
    const { indices, values } = this;
    for (let at = this.starts[k], end = this.starts[k + 1]; at < end; at++) dense[indices[at]] += factor * values[at];
  }

  dot(k: number, dense: Float64Array): number {
    const { indices, values } = this;
    let total = 0;
    for (let at = this.starts[k], end = this.starts[k + 1]; at < end; at++) total += values[at] * dense[indices[at]];
    return total;
  }

  #reserve(count: number, size: number): void {
    if (count >= this.starts.length) this.starts = copyInto(new Int32Array(2 * count + 2), this.starts);
    if (size <= this.indices.length) return;
    this.indices = copyInto(new Int32Array(2 * size), this.indices);
    this.values = copyInto(new Float64Array(2 * size), this.values);
  }
}

function copyInto<T extends Int32Array | Float64Array>(larger: T, numbers: T): T {
  larger.set(numbers);
  return larger;
}
