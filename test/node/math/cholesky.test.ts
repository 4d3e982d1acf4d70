import { expect, it } from "vitest";
import { factorCholesky, solveCholesky } from "../../../src/math/cholesky.ts";

it("factors and solves a positive definite system", () => {
  const matrix = Float64Array.of(4, 2, -2, 2, 10, 5, -2, 5, 21);
  factorCholesky(matrix, 3);
  expect([0, 3, 4, 6, 7, 8].map((at) => matrix[at])).toEqual([2, 1, 3, -1, 2, 4]);
  const b = Float64Array.of(2, 37, 71);
  solveCholesky(matrix, 3, b);
  expect([...b]).toEqual([1, 2, 3]);
});

it("solves a consistent singular system", () => {
  const matrix = Float64Array.of(1, 1, 1, 1);
  const b = Float64Array.of(2, 2);
  factorCholesky(matrix, 2);
  solveCholesky(matrix, 2, b);
  expect(b[0] + b[1]).toBeCloseTo(2, 12);
});
