// Products with lower triangular n×n matrices, row-major. Four vectors at a time share each load of the matrix.

/** The rows to allocate for `count` vectors, since they are read four at a time. */
export function paddedRows(count: number): number {
  return (count + 3) & ~3;
}

/** Row k of `into` becomes L · (row k of `rows`). */
export function transformRows(lower: Float64Array, n: number, rows: Float64Array, into: Float64Array): void {
  for (let r0 = 0; r0 < rows.length; r0 += 4 * n) {
    const r1 = r0 + n;
    const r2 = r1 + n;
    const r3 = r2 + n;
    for (let i = 0; i < n; i++) {
      const row = i * n;
      let s0 = 0;
      let s1 = 0;
      let s2 = 0;
      let s3 = 0;
      for (let j = 0; j <= i; j++) {
        const entry = lower[row + j];
        s0 += entry * rows[r0 + j];
        s1 += entry * rows[r1 + j];
        s2 += entry * rows[r2 + j];
        s3 += entry * rows[r3 + j];
      }
      into[r0 + i] = s0;
      into[r1 + i] = s1;
      into[r2 + i] = s2;
      into[r3 + i] = s3;
    }
  }
}

/** Adds Σ weights[k] · z_k·z_kᵀ, over the rows z_k, to the lower triangle of `matrix`. */
export function addOuterProducts(matrix: Float64Array, n: number, rows: Float64Array, weights: Float64Array): void {
  for (let k = 0; k * n < rows.length; k += 4) {
    const r0 = k * n;
    const r1 = r0 + n;
    const r2 = r1 + n;
    const r3 = r2 + n;
    for (let i = 0; i < n; i++) {
      const row = i * n;
      const w0 = weights[k] * rows[r0 + i];
      const w1 = weights[k + 1] * rows[r1 + i];
      const w2 = weights[k + 2] * rows[r2 + i];
      const w3 = weights[k + 3] * rows[r3 + i];
      for (let j = 0; j <= i; j++) {
        matrix[row + j] += w0 * rows[r0 + j] + w1 * rows[r1 + j] + (w2 * rows[r2 + j] + w3 * rows[r3 + j]);
      }
    }
  }
}

/** Overwrites L with L·R. */
export function multiplyInPlace(lower: Float64Array, right: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) {
    const row = i * n;
    for (let k = 0; k <= i; k++) {
      const entry = lower[row + k];
      for (let j = 0; j < k; j++) lower[row + j] += entry * right[k * n + j];
      lower[row + k] = entry * right[k * n + k];
    }
  }
}

export function setIdentity(matrix: Float64Array, n: number): Float64Array {
  matrix.fill(0);
  for (let i = 0; i < n; i++) matrix[i * n + i] = 1;
  return matrix;
}
