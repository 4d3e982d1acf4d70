// Matrices are n×n and row-major; a factor L lives in the lower triangle.

/** a·b over `count` numbers from the two offsets. Four sums hide the latency of addition. */
export function dot(a: Float64Array, b: Float64Array, count: number, fromA = 0, fromB = 0): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let k = 0;
  for (; k + 3 < count; k += 4) {
    s0 += a[fromA + k] * b[fromB + k];
    s1 += a[fromA + k + 1] * b[fromB + k + 1];
    s2 += a[fromA + k + 2] * b[fromB + k + 2];
    s3 += a[fromA + k + 3] * b[fromB + k + 3];
  }
  for (; k < count; k++) s0 += a[fromA + k] * b[fromB + k];
  return s0 + s1 + (s2 + s3);
}

/** Factors A = L·Lᵀ in place. A pivot lost to rounding is raised, so a semidefinite matrix gets a usable factor. */
export function factorCholesky(matrix: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) {
    const row = i * n;
    for (let j = 0; j < i; j++) {
      matrix[row + j] = (matrix[row + j] - dot(matrix, matrix, j, row, j * n)) / matrix[j * n + j];
    }
    const diagonal = matrix[row + i];
    const pivot = diagonal - dot(matrix, matrix, i, row, row);
    matrix[row + i] = Math.sqrt(Math.max(Math.abs(pivot), 4 * Number.EPSILON * diagonal, 1e-300));
  }
}

/** Overwrites b with L⁻ᵀ·b. */
export function solveTransposed(factor: Float64Array, n: number, b: Float64Array): void {
  for (let i = n - 1; i >= 0; i--) {
    if (b[i] === 0) continue;
    const x = b[i] / factor[i * n + i];
    b[i] = x;
    for (let j = 0; j < i; j++) b[j] -= factor[i * n + j] * x;
  }
}

/** Overwrites b with (L·Lᵀ)⁻¹·b. */
export function solveCholesky(factor: Float64Array, n: number, b: Float64Array): void {
  for (let i = 0; i < n; i++) b[i] = (b[i] - dot(factor, b, i, i * n)) / factor[i * n + i];
  solveTransposed(factor, n, b);
}

export function choleskyWork(n: number): number {
  return (n * n * n) / 12 + 4 * n * n + 10 * n;
}
