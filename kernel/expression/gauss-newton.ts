// Gathers 2·JᵀWJ without holding J. Each loop adds its rows' products to a matrix M over its inputs: the variables,
// and shared scalars h such as 1/b. With T = [I; ∇h], the loops' part is Tᵀ(M + Mᵀ)T. A residual outside any loop
// adds 2w·∇r·∇rᵀ, over the nonzero entries of ∇r.
import { addTo, word } from "./operands";
import { pass, Tape } from "./tape";

/** A plan is these words. */
enum Plan {
  matrix,
  /** From this row on, the tape has the shared scalars and then the residuals outside loops. */
  firstRow,
  sharedCount,
  residualCount,
  /** The address of those residuals' weights. */
  weights,
  /** The address of room for one word for each variable. */
  nonzeros,
}

/** Lists the byte offsets of the nonzero entries of a gradient, and returns how many there are. */
function listNonzeros(gradient: usize, dimension: usize, list: usize): usize {
  let count: usize = 0;
  for (let at: usize = 0; at < 8 * dimension; at += 8) {
    if (load<f64>(gradient + at) !== 0) store<u32>(list + 4 * count++, u32(at));
  }
  return count;
}

/** row += factor · gradient, over the first `count` listed entries. */
function addMultiple(row: usize, factor: f64, gradient: usize, list: usize, count: usize): void {
  if (count === 0) return;
  const first = word(list, 0);
  const last = word(list, count - 1);
  if (last - first >= 16 * count) {
    for (let k: usize = 0; k < count; k++) addTo(row + word(list, k), factor * load<f64>(gradient + word(list, k)));
    return;
  }
  const factors = f64x2.splat(factor);
  let at = first;
  for (; at < last; at += 16) {
    v128.store(row + at, f64x2.add(v128.load(row + at), f64x2.mul(factors, v128.load(gradient + at))));
  }
  if (at === last) addTo(row + at, factor * load<f64>(gradient + at));
}

/** Adds 2·weight·g·gᵀ to M + Mᵀ. */
function addSquare(matrix: usize, order: usize, weight: f64, gradient: usize, list: usize, count: usize): void {
  if (weight === 0) return;
  for (let k: usize = 0; k < count; k++) {
    const at = word(list, k);
    const entry = load<f64>(gradient + at);
    addMultiple(matrix + order * at, 2 * weight * entry, gradient, list, k);
    addTo(matrix + order * at + at, weight * entry * entry);
  }
}

/* @inline */ function symmetric(matrix: usize, order: usize, i: usize, j: usize): f64 {
  return load<f64>(matrix + 8 * (i * order + j)) + load<f64>(matrix + 8 * (j * order + i));
}

/** Writes scale · 2·JᵀWJ after a program has filled M, and leaves M zero. */
export function gaussNewton(tape: usize, plan: usize, scale: f64, into: usize): void {
  const gradient = word(tape, Tape.adjoints);
  const dimension = word(tape, Tape.dimension);
  const matrix = word(plan, Plan.matrix);
  const list = word(plan, Plan.nonzeros);
  const shared = word(plan, Plan.sharedCount);
  const order = dimension + shared;
  for (let row: usize = 0; row < shared + word(plan, Plan.residualCount); row++) {
    pass(tape, word(plan, Plan.firstRow) + row);
    const count = listNonzeros(gradient, dimension, list);
    if (row < shared) {
      // The shared scalar's row and column move onto the variables behind it.
      const h = dimension + row;
      for (let other: usize = 0; other < order; other++) {
        const cross = other < dimension || other > h ? symmetric(matrix, order, h, other) : 0;
        if (cross !== 0) addMultiple(matrix + 8 * order * other, cross, gradient, list, count);
      }
      addSquare(matrix, order, load<f64>(matrix + 8 * (h * order + h)), gradient, list, count);
    } else addSquare(matrix, order, load<f64>(word(plan, Plan.weights) + 8 * (row - shared)), gradient, list, count);
    for (let k: usize = 0; k < count; k++) store<f64>(gradient + word(list, k), 0);
  }
  for (let i: usize = 0; i < dimension; i++) {
    for (let j: usize = 0; j <= i; j++) {
      const entry = scale * symmetric(matrix, order, i, j);
      store<f64>(into + 8 * (i * dimension + j), entry);
      store<f64>(into + 8 * (j * dimension + i), entry);
    }
  }
  memory.fill(matrix, 0, 8 * order * order);
}
