import { addProduct } from "../shared/simd-math";

/** Which terms of a product are known to be 0, and which of its entries are wanted. */
export enum Shape {
  /** The right factor is upper triangular. */
  RightUpper,
  /** Only the lower triangle is wanted. */
  LowerPart,
  /** Both factors are lower triangular, and only the lower triangle is wanted. */
  BothLower,
}

/* @inline */
function storeFour(at: usize, first: v128, second: v128): void {
  v128.store(at, first);
  v128.store(at, second, 16);
}

/**
 * target[r, c] = Σ_k left[r, k]·right[k, c], in blocks of 4×4. Rows of `right` and `target` have n numbers; `left` steps
 * by `down` and `across` bytes. A block that runs over a row's end spills into the next row's start, so the blocks go
 * from right to left and the spill is overwritten.
 */
export function multiply(
  shape: Shape,
  target: usize,
  left: usize,
  down: usize,
  across: usize,
  right: usize,
  rows: i32,
  inner: i32,
  n: i32,
): void {
  const width = usize(n) << 3;
  for (let r = 0; r < rows; r += 4) {
    for (let c = shape === Shape.RightUpper ? (n - 1) & ~3 : r; c >= 0; c -= 4) {
      const from = shape === Shape.BothLower ? c : 0;
      const to = shape === Shape.LowerPart ? inner : min(inner, (shape === Shape.RightUpper ? c : r) + 4);
      let a0 = f64x2.splat(0);
      let a1 = a0;
      let b0 = a0;
      let b1 = a0;
      let c0 = a0;
      let c1 = a0;
      let d0 = a0;
      let d1 = a0;
      let leftAt = left + usize(r) * down + usize(from) * across;
      let rightAt = right + usize(from) * width + (usize(c) << 3);
      for (let k = from; k < to; k++, leftAt += across, rightAt += width) {
        const first = v128.load(rightAt);
        const second = v128.load(rightAt, 16);
        let factor = v128.load64_splat(leftAt);
        a0 = addProduct(a0, first, factor);
        a1 = addProduct(a1, second, factor);
        factor = v128.load64_splat(leftAt + down);
        b0 = addProduct(b0, first, factor);
        b1 = addProduct(b1, second, factor);
        factor = v128.load64_splat(leftAt + 2 * down);
        c0 = addProduct(c0, first, factor);
        c1 = addProduct(c1, second, factor);
        factor = v128.load64_splat(leftAt + 3 * down);
        d0 = addProduct(d0, first, factor);
        d1 = addProduct(d1, second, factor);
      }
      const at = target + usize(r) * width + (usize(c) << 3);
      storeFour(at, a0, a1);
      storeFour(at + width, b0, b1);
      storeFour(at + 2 * width, c0, c1);
      storeFour(at + 3 * width, d0, d1);
    }
  }
}
