// Writes a convex quadratic form as a sum of squares. Tangents then meet it exactly, where planes under each of its
// products would leave a gap that only branching could close.
import { OPERATORS } from "../../../model/operators/table.ts";
import type { Algebra } from "../../../model/scalar/algebra.ts";
import { exact, WeightedSum } from "../../../model/scalar/weighted-sum.ts";

/** A larger form would take too long to factor, and its dense rows would slow every relaxation. */
const LARGEST_FORM = 200;
/** What is left of a semidefinite form, in units of its diagonal, is rounding if it is below this. */
const ROUNDING = 1e-14;

type Product = { term: number; a: number; b: number; weight: number };

/** The products and squares of a sum, in groups that share no factor. */
function formsOf({ store }: Algebra, sum: WeightedSum): Product[][] {
  const leaders = new Map<number, number>();
  const leaderOf = (node: number): number => {
    let leader = node;
    while (leaders.has(leader)) leader = leaders.get(leader) as number;
    if (leader !== node) leaders.set(node, leader);
    return leader;
  };
  const products: Product[] = [];
  for (const [term, { value }] of sum.terms) {
    const op = store.ops[term];
    if (value === 0 || (op !== OPERATORS.mul.opcode && op !== OPERATORS.square.opcode)) continue;
    const [a, b] = [store.argument(term, 0), store.argument(term, store.argumentCount(term) - 1)];
    products.push({ term, a, b, weight: value });
    if (leaderOf(a) !== leaderOf(b)) leaders.set(leaderOf(a), leaderOf(b));
  }
  const forms = new Map(products.map(({ a }): [number, Product[]] => [leaderOf(a), []]));
  for (const product of products) forms.get(leaderOf(product.a))?.push(product);
  return [...forms.values()];
}

/** Rows l with Q = Σ l·lᵀ, by Cholesky's method with the largest pivot first; null unless Q is semidefinite. */
function factorSemidefinite(matrix: Float64Array, n: number): Float64Array[] | null {
  const diagonal = Float64Array.from({ length: n }, (_, i) => matrix[i * n + i]);
  if (!diagonal.every((entry) => entry > 0)) return null;
  const rows: Float64Array[] = [];
  const shareLeft = (i: number): number => matrix[i * n + i] / diagonal[i];
  for (;;) {
    const pivot = diagonal.reduce((best, _, i) => (shareLeft(i) > shareLeft(best) ? i : best), 0);
    if (!(shareLeft(pivot) > ROUNDING * n)) break;
    const root = Math.sqrt(matrix[pivot * n + pivot]);
    const row = matrix.slice(pivot * n, (pivot + 1) * n).map((entry) => entry / root);
    for (let i = 0; i < n; i++) for (let j = 0; j < n && row[i] !== 0; j++) matrix[i * n + j] -= row[i] * row[j];
    for (let i = 0; i < n; i++) matrix[i * n + pivot] = matrix[pivot * n + i] = 0;
    rows.push(row);
  }
  const isRounding = (entry: number, at: number): boolean =>
    Math.abs(entry) <= ROUNDING * n * Math.sqrt(diagonal[at % n] * diagonal[Math.floor(at / n)]);
  return matrix.every(isRounding) ? rows : null;
}

/** Replaces the forms of a sum that are convex (`sign` 1) or concave (-1). Returns the work. */
export function completeSquares(algebra: Algebra, sum: WeightedSum, sign: number): number {
  let work = 0;
  for (const form of formsOf(algebra, sum)) {
    const factors = [...new Set(form.flatMap(({ a, b }) => [a, b]))];
    const n = factors.length;
    if (n === 1 || n > LARGEST_FORM || form.filter(({ a, b }) => a === b).length < n) continue;
    const matrix = new Float64Array(n * n);
    for (const { a, b, weight } of form) {
      const [i, j] = [factors.indexOf(a), factors.indexOf(b)];
      matrix[i * n + j] += (sign * weight) / 2;
      matrix[j * n + i] += (sign * weight) / 2;
    }
    work += n * n * (n + 200);
    const rows = factorSemidefinite(matrix, n);
    if (!rows) continue;
    for (const { term } of form) sum.terms.delete(term);
    for (const row of rows) {
      const line = new WeightedSum();
      for (const [i, value] of row.entries()) if (value !== 0) algebra.add(line, factors[i], exact(value));
      algebra.add(sum, algebra.apply(OPERATORS.square, [algebra.sum(line)]), exact(sign));
    }
  }
  return work;
}
