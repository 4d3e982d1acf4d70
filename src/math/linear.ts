// Products with lower triangular matrices, in Wasm SIMD. A matrix is n×n, row-major, with zeros above its diagonal.
import compiled from "#kernel/linear";
import type { Random } from "./random.ts";

interface Exports extends Record<"MATRIX" | "ROWS" | "RESULT" | "WEIGHTS", WebAssembly.Global> {
  memory: WebAssembly.Memory;
  drawNormalRows(n: number, count: number, high: number, low: number): void;
  addOuterProducts(n: number, count: number, kept: number): void;
  multiplyLower(n: number): void;
}

/** The most numbers in a matrix or a set of rows. One further row fits beside them. */
export const LARGEST_OPERAND = 65_536;

const kernel = new WebAssembly.Instance(compiled).exports as unknown as Exports;

/** A region of the kernel's memory, cut to a length. The last view is kept, since making one costs more than a small product. */
function region(address: WebAssembly.Global): (length: number) => Float64Array {
  let view = new Float64Array(0);
  return (length) => {
    if (view.length !== length) view = new Float64Array(kernel.memory.buffer, address.value, length);
    return view;
  };
}

const matrixRegion = region(kernel.MATRIX);
const normalsRegion = region(kernel.ROWS);
const rowsRegion = region(kernel.ROWS);
const rightRegion = region(kernel.ROWS);
const resultRegion = region(kernel.RESULT);
const weightsRegion = region(kernel.WEIGHTS);

/** Fills the first `count` rows of `normals` with z ~ N(0, I). Returns the rows L·z, which last until the next call here. */
export function drawNormalRows(
  random: Random,
  lower: Float64Array,
  n: number,
  count: number,
  normals: Float64Array,
): Float64Array {
  matrixRegion(n * n).set(lower);
  kernel.drawNormalRows(n, count, random.uniform(), random.uniform());
  normals.set(normalsRegion(count * n));
  return resultRegion(count * n);
}

/** The lower triangle of M becomes kept·M + Σ weights[k]·z_k·z_kᵀ, over the rows z_k. */
export function addOuterProducts(
  matrix: Float64Array,
  n: number,
  kept: number,
  rows: Float64Array,
  weights: Float64Array,
): void {
  matrixRegion(n * n).set(matrix);
  rowsRegion(rows.length).set(rows);
  weightsRegion(weights.length).set(weights);
  kernel.addOuterProducts(n, weights.length, kept);
  matrix.set(matrixRegion(n * n));
}

/** Overwrites L with L·R. */
export function multiplyLower(lower: Float64Array, right: Float64Array, n: number): void {
  matrixRegion(n * n).set(lower);
  rightRegion(n * n).set(right);
  kernel.multiplyLower(n);
  lower.set(matrixRegion(n * n));
}
