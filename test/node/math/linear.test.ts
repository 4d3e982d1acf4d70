import { expect, test } from "vitest";
import { addOuterProducts, drawNormalRows, multiplyLower } from "../../../src/math/linear.ts";
import { Random } from "../../../src/math/random.ts";

const random = new Random(1);
const numbers = (count) => Float64Array.from({ length: count }, () => random.below(19) - 9);
const triangle = (n) => numbers(n * n).map((x, at) => (at % n > at / n ? 0 : x));
const sum = (count, term) => Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b, 0);
const distance = (a, b) => a.reduce((most, x, at) => Math.max(most, Math.abs(x - b[at])), 0);

// The largest comes first, and leaves NaN all over the kernel's memory for the others to ignore.
test.each([256, 1, 2, 3, 4, 5, 7, 10, 33])("products of size %i equal plain loops", (n) => {
  const count = n === 256 ? 256 : 1 + random.below(12);
  const [left, right, rows, weights] = [triangle(n), triangle(n), numbers((count + 1) * n), numbers(count + 1)];
  const entries = (rowCount, entry) => Array.from({ length: rowCount * n }, (_, at) => entry((at / n) | 0, at % n));
  const sampled = (entry) => (i, j) => (n < 256 || (i + j) % 17 === 0 ? entry(i, j) : null);
  const agrees = (got, wanted) => wanted.every((x, at) => x === null || Math.abs(x - got[at]) < 1e-11);

  const product = left.slice();
  multiplyLower(product, right, n);
  expect(
    agrees(
      product,
      entries(
        n,
        sampled((i, j) => sum(n, (k) => left[i * n + k] * right[k * n + j])),
      ),
    ),
  ).toBe(true);

  const updated = left.slice();
  addOuterProducts(updated, n, 3, rows, weights);
  const outer = (i, j) => 3 * left[i * n + j] + sum(count + 1, (k) => weights[k] * rows[k * n + i] * rows[k * n + j]);
  expect(
    agrees(
      updated,
      entries(
        n,
        sampled((i, j) => (j > i ? 0 : outer(i, j))),
      ),
    ),
  ).toBe(true);

  const y = drawNormalRows(random, left, n, count, rows);
  expect(
    agrees(
      y,
      entries(
        count,
        sampled((k, i) => sum(n, (j) => left[i * n + j] * rows[k * n + j])),
      ),
    ),
  ).toBe(true);

  const poison = new Float64Array(65_536).fill(Number.NaN);
  addOuterProducts(poison, 256, 1, poison, poison.subarray(0, 256));
});

test("normals have the moments and tails of N(0, 1), are uncorrelated, and follow the seed", () => {
  const draw = (seed) => {
    const z = new Float64Array(60_000);
    drawNormalRows(new Random(seed), Float64Array.of(1), 1, z.length, z);
    return z;
  };
  const z = draw(1);
  const mean = (term) => sum(z.length, (k) => term(z[k], k)) / z.length;
  for (const [power, moment] of [0, 1, 0, 3].entries()) {
    expect(Math.abs(mean((x) => x ** (power + 1)) - moment)).toBeLessThan(0.012 * (power + 1) ** 1.7);
  }
  expect(mean((x) => Number(x > 1.96))).toBeCloseTo(0.025, 2);
  for (const lag of [1, 2, 3, 4]) expect(Math.abs(mean((x, k) => x * z.at(k - lag)))).toBeLessThan(0.015);
  expect(distance(draw(1), z)).toBe(0);
  expect(distance(draw(2), z)).toBeGreaterThan(1);
});
