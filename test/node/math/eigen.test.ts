import * as fc from "fast-check";
import { expect, test } from "vitest";
import { decomposeSymmetric } from "../../../src/math/eigen.ts";

test("the second-difference matrix has the values 2 - 2cos(kπ/(n + 1))", () => {
  const n = 12;
  const matrix = new Float64Array(n * n).map((_, at) => [2, -1][Math.abs(Math.floor(at / n) - (at % n))] ?? 0);
  for (const [k, value] of decomposeSymmetric(matrix, n).values.entries()) {
    expect(value).toBeCloseTo(2 - 2 * Math.cos(((n - k) * Math.PI) / (n + 1)), 13);
  }
});

test("vectors are orthonormal and rebuild the matrix, at any scale", async () => {
  const entry = fc.oneof(fc.integer({ min: -1, max: 1 }), fc.double({ min: -1, max: 1, noNaN: true }));
  const entries = fc.array(entry, { minLength: 81, maxLength: 81 });
  const property = fc.property(
    fc.integer({ min: 1, max: 9 }),
    entries,
    fc.constantFrom(1, 1e-200, 1e200),
    (n, a, scale) => {
      const matrix = Float64Array.from(a, (x) => x * scale);
      const { values, vectors } = decomposeSymmetric(matrix, n);
      let worst = 0;
      for (let i = 0; i < n; i++) {
        for (let j = 0; j <= i; j++) {
          const rebuilt = values.reduce((sum, value, k) => sum + value * vectors[k * n + i] * vectors[k * n + j], 0);
          const product = values.reduce((sum, _, k) => sum + vectors[i * n + k] * vectors[j * n + k], 0);
          worst = Math.max(worst, Math.abs(rebuilt / scale - a[i * n + j]), Math.abs(product - Number(i === j)));
        }
      }
      return worst < 1e-13 && values.every((value, k) => k === 0 || value <= values[k - 1]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a matrix of NaN ends, with NaN", () => {
  expect(decomposeSymmetric(new Float64Array(9).fill(Number.NaN), 3).values[0]).toBeNaN();
});
