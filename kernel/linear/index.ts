// The inner loops of CMA-ES, for src/math/linear.ts. Matrices are row-major, and a triangular one holds zeros above its
// diagonal. Operands are copied into fixed regions, which hold nothing between calls.
import { writeNormals } from "./normals";
import { multiply, Shape } from "./product";

/** 256×256 numbers, and the rows that a block may read or write past them. */
const REGION_BYTES: usize = (65536 + 8 * 256) * 8;
export const MATRIX: usize = (__heap_base + 63) & ~63;
export const ROWS: usize = MATRIX + REGION_BYTES;
export const RESULT: usize = ROWS + REGION_BYTES;
const SPARE: usize = RESULT + REGION_BYTES;
export const WEIGHTS: usize = SPARE + REGION_BYTES;
memory.grow(i32((WEIGHTS + REGION_BYTES) >> 16) + 1 - memory.size());

/** ROWS becomes `count` rows z ~ N(0, I), and RESULT the rows MATRIX·z. The seed is two uniform numbers of 32 bits. */
export function drawNormalRows(n: i32, count: i32, high: f64, low: f64): void {
  writeNormals(ROWS, n * count, (u64(high * 4294967296.0) << 32) | u64(low * 4294967296.0));
  for (let i = 0; i < n; i++) {
    for (let j = min(n - 1, i | 3); j >= 0; j--) {
      store<f64>(SPARE + ((j * n + i) << 3), load<f64>(MATRIX + ((i * n + j) << 3)));
    }
  }
  multiply(Shape.RightUpper, RESULT, ROWS, n << 3, 8, SPARE, count, n, n);
}

/** The lower triangle of MATRIX becomes kept·MATRIX + Σ WEIGHTS[k]·z_k·z_kᵀ, over the ROWS z_k. */
export function addOuterProducts(n: i32, count: i32, kept: f64): void {
  const width = n << 3;
  for (let k = 0; k < count; k++) {
    const weight = v128.load64_splat(WEIGHTS + (k << 3));
    for (let at = k * width; at < (k + 1) * width; at += 16) {
      v128.store(SPARE + at, f64x2.mul(weight, v128.load(ROWS + at)));
    }
  }
  multiply(Shape.LowerPart, RESULT, ROWS, 8, width, SPARE, n, count, n);
  for (let i = 0; i < n; i++) {
    for (let at = i * width, last = at + (i << 3); at <= last; at += 8) {
      store<f64>(MATRIX + at, kept * load<f64>(MATRIX + at) + load<f64>(RESULT + at));
    }
  }
}

/** MATRIX becomes MATRIX·ROWS, both lower triangular. */
export function multiplyLower(n: i32): void {
  const width = n << 3;
  multiply(Shape.BothLower, RESULT, MATRIX, width, 8, ROWS, n, n, n);
  for (let i = 0; i < n; i++) memory.copy(MATRIX + i * width, RESULT + i * width, (i + 1) << 3);
}
