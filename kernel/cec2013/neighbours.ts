// Formulas with one term for each coordinate and the next. Each reads the rows of a block and writes VALUES.
import { addProduct, exp2x, log2x } from "../shared/simd-math";
import { laneSum, plus, sinPiSquared, square, times } from "./lanes";
import { dimension, rows, stride, Table, table, VALUES, width } from "./layout";

/** Repeats each row's first coordinate after its last. */
function closeRings(block: usize): void {
  for (let row = block; row < block + rows * stride; row += stride) {
    store<f64>(row + (dimension << 3), load<f64>(row));
  }
}

/** 100(a² - b)² + (a - 1)², where a - 1 and b - 1 are at `address` and just after. */
/* @inline */
function valley(address: usize): v128 {
  const v = v128.load(address);
  // a² - b, without forming the 1 that would cancel.
  const across = f64x2.sub(f64x2.mul(v, plus(v, 2)), v128.load(address, 8));
  return addProduct(times(square(across), 100), v, v);
}

export function rosenbrock(block: usize): void {
  const hasNext = table(Table.HasNext);
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let sum = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) sum = f64x2.add(sum, v128.and(valley(z + i), v128.load(hasNext + i)));
    store<f64>(row << 3, laneSum(sum), VALUES);
  }
}

/** Σ (R²/4000 - cos R + 1) around the ring, where R is Rosenbrock's term. */
export function griewankOfRosenbrock(block: usize): void {
  closeRings(block);
  const isCoordinate = table(Table.IsCoordinate);
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let squares = f64x2.splat(0);
    let ripples = squares;
    for (let i: usize = 0; i < bytes; i += 16) {
      const r = v128.and(valley(z + i), v128.load(isCoordinate + i));
      squares = addProduct(squares, r, r);
      ripples = f64x2.add(ripples, sinPiSquared(times(r, 0.5 / Math.PI)));
    }
    store<f64>(row << 3, laneSum(squares) / 4000 + 2 * laneSum(ripples), VALUES);
  }
}

/* @inline */
function squaredRadius(address: usize): v128 {
  return f64x2.add(square(v128.load(address)), square(v128.load(address, 8)));
}

/** (mean of sqrt(q)·(1 + sin²(50·q^0.2)))², where q is the radius of each pair. Overwrites both blocks. */
export function schafferF7(block: usize, spare: usize): void {
  closeRings(block);
  const hasNext = table(Table.HasNext);
  const bytes = width;
  for (let row: usize = 0; row < rows * stride; row += stride) {
    for (let i = row; i < row + bytes; i += 16) v128.store(spare + i, times(log2x(squaredRadius(block + i)), 0.05));
  }
  for (let row: usize = 0; row < rows * stride; row += stride) {
    for (let i = row; i < row + bytes; i += 16) v128.store(block + i, exp2x(v128.load(spare + i)));
  }
  for (let row: usize = 0; row < rows; row++) {
    const roots = block + row * stride;
    let sum = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) {
      const tenthRoot = v128.load(roots + i);
      const fifthRoot = square(tenthRoot);
      const squareRoot = f64x2.mul(square(fifthRoot), tenthRoot);
      const term = addProduct(squareRoot, squareRoot, sinPiSquared(times(fifthRoot, 50 / Math.PI)));
      sum = f64x2.add(sum, v128.and(term, v128.load(hasNext + i)));
    }
    const mean = laneSum(sum) / <f64>(dimension - 1);
    store<f64>(row << 3, mean * mean, VALUES);
  }
}

/** Σ (0.5 + (sin² sqrt(q) - 0.5)/(1 + 0.001q)²) around the ring, where q is the squared radius of each pair. */
export function schafferF6(block: usize): void {
  closeRings(block);
  const isCoordinate = table(Table.IsCoordinate);
  const bytes = width;
  for (let row: usize = 0; row < rows; row++) {
    const z = block + row * stride;
    let sum = f64x2.splat(0);
    for (let i: usize = 0; i < bytes; i += 16) {
      const q = v128.and(squaredRadius(z + i), v128.load(isCoordinate + i));
      const ripple = plus(sinPiSquared(times(f64x2.sqrt(q), 1 / Math.PI)), -0.5);
      sum = f64x2.add(sum, plus(f64x2.div(ripple, square(plus(times(q, 0.001), 1))), 0.5));
    }
    store<f64>(row << 3, laneSum(sum), VALUES);
  }
}
