import { describe, expect, it } from "vitest";
import { Random } from "../../../src/math/random.ts";
import { createHistory, latestRows, pointAt, recordPoint } from "../../../src/solvers/surrogate/history.ts";
import { coefficientCount, fitQuadratic, predict } from "../../../src/solvers/surrogate/quadratic.ts";
import { trustStep } from "../../../src/solvers/surrogate/trust-step.ts";

const random = new Random(1);
const normals = (n: number) => Float64Array.from({ length: n }, () => random.normal());

function randomQuadratic(n: number) {
  const entries = normals(n * n);
  const hessian = entries.map((entry, at) => entry + entries[(at % n) * n + Math.floor(at / n)]);
  return { constant: 1000 * random.normal(), gradient: normals(n), hessian };
}

describe("the history", () => {
  it("keeps the latest points, newest first", () => {
    const history = createHistory(2, 3);
    for (let k = 0; k < 5; k++) recordPoint(history, Float64Array.of(k, -k), 10 * k);
    const rows = latestRows(history);
    expect(rows.map((row) => pointAt(history, row)[0])).toEqual([4, 3, 2]);
    expect(rows.map((row) => history.values[row])).toEqual([40, 30, 20]);
  });
});

describe("a fit", () => {
  it.each([1, 4, 21])("recovers a quadratic in %i variables, and ignores a point of no weight", (n) => {
    const truth = randomQuadratic(n);
    const offsets = Array.from({ length: 2 * coefficientCount(n) }, () => normals(n));
    const values = offsets.map((z, k) => (k === 1 ? 1e6 : predict(truth, z)));
    const weights = offsets.map((_, k) => (k === 1 ? 0 : 1 + random.uniform()));
    const z = normals(n);
    expect(predict(fitQuadratic({ offsets, weights, values }), z)).toBeCloseTo(predict(truth, z), 5);
  });

  it("finds a sphere from a few more points than variables", () => {
    const sphere = (z: Float64Array) => z.reduce((sum, value) => sum + (value - 0.5) ** 2, 0);
    const offsets = Array.from({ length: 9 }, () => normals(6));
    const model = fitQuadratic({ offsets, weights: offsets.map(() => 1), values: offsets.map(sphere) });
    for (const value of trustStep(model, 10)) expect(value).toBeCloseTo(0.5, 1);
  });
});

describe("a trust step", () => {
  it("is no worse than any other point of the ball", () => {
    for (let trial = 0; trial < 50; trial++) {
      const model = randomQuadratic(3);
      if (trial % 5 === 0) model.gradient.fill(0);
      const step = trustStep(model, 2);
      expect(Math.hypot(...step)).toBeLessThan(2 + 1e-9);
      const others = Array.from({ length: 200 }, () => normals(3)).filter((z) => Math.hypot(...z) <= 2);
      expect(predict(model, step)).toBeLessThanOrEqual(Math.min(...others.map((z) => predict(model, z))));
    }
  });

  it("solves again for the coordinates that a bound leaves free", () => {
    const model = { constant: 0, gradient: Float64Array.of(-4, 0), hessian: Float64Array.of(2, 1, 1, 2) };
    const step = trustStep(model, 10, { least: Float64Array.of(-9, -9), most: Float64Array.of(1, 9) });
    expect([...step]).toEqual([1, -0.5]);
  });
});
