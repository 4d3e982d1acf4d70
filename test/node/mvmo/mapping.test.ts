import * as fc from "fast-check";
import { expect, test } from "vitest";
import { chaseShape, mapUniform, scalingAt } from "../../../src/solvers/global/mvmo/mapping.ts";
import { createParticles, measure, rankParticles, remember } from "../../../src/solvers/global/mvmo/particles.ts";

// Worked out from Equations 6 and 7 in Python.
test.each([
  [0.3, 5, 10, 0.2, 0.19024984434737718],
  [0.3, 5, 10, 0.9, 0.5559989775532066],
  [0.75, 1, 1, 0.5, 0.5387045304365439],
  [0.6, 30, 2, 0.05, 0.4745219439700861],
  [0.1, 100, 300, 0.99, 0.14480836153107743],
  [0.9, 0, 0, 0.25, 0.25],
])("mean %d with shapes %d and %d maps %d to %d", (mean, s1, s2, uniform, expected) => {
  expect(mapUniform(mean, s1, s2, uniform)).toBeCloseTo(expected, 14);
});

test("the mapping rises from 0 to 1, whatever its mean and shapes", async () => {
  const unit = fc.double({ min: 0, max: 1, noNaN: true });
  const shape = fc.double({ min: 0, max: 1e4, noNaN: true });
  const property = fc.property(unit, shape, shape, unit, unit, (mean, s1, s2, a, b) => {
    const map = (uniform) => mapUniform(mean, s1, s2, uniform);
    expect(map(0)).toBeCloseTo(0, 14);
    expect(map(1)).toBeCloseTo(1, 14);
    expect(map(Math.min(a, b))).toBeLessThanOrEqual(map(Math.max(a, b)) + 1e-15);
  });
  await fc.assert(property, { seed: 1 });
});

test("f_s* grows from 1 to 25 with the square of the progress (Equation 10)", () => {
  const settings = { initialScaling: 1, finalScaling: 25, initialShape: 1, shapeStep: 0.05 };
  expect([0, 0.5, 1].map((progress) => scalingAt(settings, progress))).toEqual([1, 7, 25]);
});

test("d moves towards s by a factor between 1 and 1 + 2·Δd0 (Equation 11)", () => {
  expect(chaseShape(2, 9, 0.05, 0)).toBeCloseTo(2, 14);
  expect(chaseShape(2, 9, 0.05, 1)).toBeCloseTo(2.2, 14);
  expect(chaseShape(2.1, 1, 0.05, 0.5)).toBeCloseTo(2, 14);
});

function particlesWith(...archives) {
  const particles = createParticles(archives.length, 1, 4, 1);
  for (const [p, points] of archives.entries()) {
    for (const [x, value, infeasibility = 0] of points)
      remember(particles, p, Float64Array.of(x), 0, value, infeasibility);
  }
  return particles;
}

test("an archive keeps its best points in order: feasible first, the newer of a tie first, and no failure", () => {
  const { points } = particlesWith([
    [1, 5],
    [2, -9, 1],
    [3, Infinity, Infinity],
    [4, 5],
    [5, 7],
    [6, 2],
    [7, 8],
  ]);
  expect([...points]).toEqual([6, 4, 1, 5]);
});

test("mean and variance are over distinct values, even far from 0 (Equations 4 and 5)", () => {
  const moments = new Float64Array(2);
  measure(particlesWith([1, 2, 2, 6].map((x) => [1e9 + x, x])), 0, 0, moments);
  expect(moments[0]).toBe(1e9 + 3);
  expect(moments[1]).toBeCloseTo(14 / 3, 12);
});

test("particles rank by their best points, with empty ones last", () => {
  const order = [0, 1, 2, 3];
  rankParticles(
    particlesWith(
      [],
      [[0, -5, 2]],
      [[0, 3]],
      [
        [0, 9],
        [0, 1],
      ],
    ),
    order,
  );
  expect(order).toEqual([3, 2, 1, 0]);
});
