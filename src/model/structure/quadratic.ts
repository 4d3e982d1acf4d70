// Writes a quadratic objective as a sum of squares with positive weights, which is possible just where it is convex.
import type { Affine, FormBuilder } from "./form.ts";

/** weight · left · right. A square has one object on both sides. */
export interface Product {
  readonly weight: number;
  readonly left: Affine;
  readonly right: Affine;
}

/** Updates of the matrix's entries: enough for a full matrix of 300 columns, in about 0.2 s. */
const MOST_STEPS = 5_000_000;
/** What is left of an entry is rounding error below this share of the entries that it came from. */
const CANCELLED = 1e-13;

/** The upper triangle of the symmetric Q in xᵀQx, by row and then by column. */
type Triangle = Map<number, Map<number, number>>;

function addEntry(matrix: Triangle, i: number, j: number, value: number): void {
  const [first, second] = i < j ? [i, j] : [j, i];
  const row = matrix.get(first) ?? new Map<number, number>();
  matrix.set(first, row.set(second, (row.get(second) ?? 0) + value));
}

/** Gives the products' linear terms to the form, and returns the rest. */
function multiplyOut(form: FormBuilder, products: readonly Product[]): Triangle {
  const matrix: Triangle = new Map();
  for (const { weight, left, right } of products) {
    form.offset += weight * left.constant * right.constant;
    for (const [k, j] of right.columns.entries()) form.cost[j] += weight * left.constant * right.weights[k];
    for (const [k, i] of left.columns.entries()) {
      const factor = weight * left.weights[k];
      form.cost[i] += factor * right.constant;
      for (const [l, j] of right.columns.entries())
        addEntry(matrix, i, j, factor * right.weights[l] * (i === j ? 1 : 0.5));
    }
  }
  return matrix;
}

/** Completes one square after another: Q = L D Lᵀ. False where a weight would be negative, or the work too much. */
function completeSquares(form: FormBuilder, matrix: Triangle): boolean {
  const sizes = form.cost.map((_, i) => Math.abs(matrix.get(i)?.get(i) ?? 0));
  let steps = 0;
  for (const [i, size] of sizes.entries()) {
    const row = matrix.get(i);
    if (!row) continue;
    const pivot = row.get(i) ?? 0;
    const others = [...row].filter(([j, value]) => j !== i && Math.abs(value) > CANCELLED * Math.sqrt(size * sizes[j]));
    if (Math.abs(pivot) <= CANCELLED * size && others.length === 0) continue;
    steps += (others.length * others.length) / 2;
    if (!(pivot > 0) || steps > MOST_STEPS) return false;
    for (let k = 0; k < others.length; k++) {
      const [j, value] = others[k];
      for (let l = k; l < others.length; l++) addEntry(matrix, j, others[l][0], (-value * others[l][1]) / pivot);
    }
    const columns = [i, ...others.map(([j]) => j)];
    const weights = [1, ...others.map(([, value]) => value / pivot)];
    form.squares[form.columnFor({ constant: 0, error: 0, columns, weights })] += pivot;
  }
  return true;
}

/** Adds the products to the form's objective. False unless their sum is seen to be convex. */
export function addProducts(form: FormBuilder, products: readonly Product[]): boolean {
  // Squares that the author wrote are kept, since multiplying them out would square their condition number.
  if (products.every(({ weight, left, right }) => weight > 0 && left === right)) {
    for (const { weight, left } of products) form.squares[form.columnFor(left)] += weight;
    return true;
  }
  const steps = products.reduce((total, { left, right }) => total + left.columns.length * right.columns.length, 0);
  return steps <= MOST_STEPS && completeSquares(form, multiplyOut(form, products));
}
