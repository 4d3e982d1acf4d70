import { addProduct } from "../shared/simd-math";
import { dimension, matrixOf, rows, stride, width } from "./layout";

/** Every dimension from 10 up is a multiple of ten coordinates, whose five sums fit in registers. */
const PANEL_BYTES: usize = 80;

function rotateByPairs(matrix: usize, source: usize, target: usize): void {
  for (let row: usize = 0; row < rows * stride; row += stride) {
    for (let i: usize = 0; i < width; i += 16) {
      let sum = f64x2.splat(0);
      for (let j: usize = 0; j < dimension; j++) {
        sum = addProduct(sum, v128.load(matrix + j * width + i), v128.load64_splat(source + row + (j << 3)));
      }
      v128.store(target + row + i, sum);
    }
  }
}

/* @inline */
function storePanel(target: usize, a: v128, b: v128, c: v128, d: v128, e: v128): void {
  v128.store(target, a);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
  v128.store(target, e, 64);
}

/** Ten coordinates of one row. */
/* @inline */
function rotatePanel(panel: usize, source: usize, target: usize, bytes: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let column = panel;
  let at = source;
  do {
    const x = v128.load64_splat(at);
    a = addProduct(a, x, v128.load(column));
    b = addProduct(b, x, v128.load(column, 16));
    c = addProduct(c, x, v128.load(column, 32));
    d = addProduct(d, x, v128.load(column, 48));
    e = addProduct(e, x, v128.load(column, 64));
    column += bytes;
    at += 8;
  } while (at < source + bytes);
  storePanel(target, a, b, c, d, e);
}

/** `rotatePanel` for a row and the next, which share each load of the matrix. */
/* @inline */
function rotatePanelTwice(panel: usize, source: usize, target: usize, bytes: usize, step: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let a2 = a;
  let b2 = a;
  let c2 = a;
  let d2 = a;
  let e2 = a;
  let column = panel;
  let at = source;
  do {
    const x = v128.load64_splat(at);
    const x2 = v128.load64_splat(at + step);
    let entries = v128.load(column);
    a = addProduct(a, x, entries);
    a2 = addProduct(a2, x2, entries);
    entries = v128.load(column, 16);
    b = addProduct(b, x, entries);
    b2 = addProduct(b2, x2, entries);
    entries = v128.load(column, 32);
    c = addProduct(c, x, entries);
    c2 = addProduct(c2, x2, entries);
    entries = v128.load(column, 48);
    d = addProduct(d, x, entries);
    d2 = addProduct(d2, x2, entries);
    entries = v128.load(column, 64);
    e = addProduct(e, x, entries);
    e2 = addProduct(e2, x2, entries);
    column += bytes;
    at += 8;
  } while (at < source + bytes);
  storePanel(target, a, b, c, d, e);
  storePanel(target + step, a2, b2, c2, d2, e2);
}

/** target = matrix `index` · source. Each sum runs from the first column to the last, as the organisers' does. */
export function rotate(index: usize, source: usize, target: usize): void {
  const matrix = matrixOf(index);
  const bytes = width;
  if (bytes < PANEL_BYTES) {
    rotateByPairs(matrix, source, target);
    return;
  }
  const step = stride;
  const end = rows * step;
  for (let i: usize = 0; i < bytes; i += PANEL_BYTES) {
    let row: usize = 0;
    for (; row + step < end; row += 2 * step) rotatePanelTwice(matrix + i, source + row, target + row + i, bytes, step);
    if (row < end) rotatePanel(matrix + i, source + row, target + row + i, bytes);
  }
}
