import { expect, test } from "vitest";
import { curveOf, decadeTicks, linearDomain } from "../../../src/web/playground/charts/curve.ts";

function curve(values) {
  const trace = values.map((value, i) => ({ evaluations: i + 1, value, error: null, violation: 0, phase: "ipm" }));
  return curveOf({ trace, best: { feasible: true, error: null, constraints: [] } });
}

test.each([
  [[9, 7], "linear"],
  [[5, -600], "linear"],
  [[0], "linear"],
  [[1e3, 1e-20, 0], "log"],
  [[1.7e308, 5e-324], "log"],
  [[1e9, 3, -2], "symlog"],
])("the values %j get a %s scale", (values, scale) => {
  expect(curve(values).scale).toBe(scale);
});

test("the bound is drawn up to the last evaluation, on a scale that holds it", () => {
  const trace = [
    [9, null],
    [8, -900],
    [7, 5],
  ].map(([value, bound], i) => ({ evaluations: i + 1, value, bound, violation: 0 }));
  const shown = curveOf({ trace, bound: 6, evaluations: 40, best: { feasible: true, error: 1, constraints: [] } });
  expect(shown.steps.map(({ amount }) => amount)).toEqual([9, 8, 7]);
  expect(shown.bounds.map(({ evaluations, amount }) => [evaluations, amount])).toEqual([
    [2, -900],
    [3, 5],
    [40, 6],
  ]);
  expect(decadeTicks(shown)).toEqual([-1000, -100, -10, 0, 10]);
});

test("ticks are few, and cover the curve with its zeros", () => {
  expect(decadeTicks(curve([2e3, 1e-3, 0]))).toEqual([1e-8, 1e-6, 1e-4, 0.01, 1, 100, 1e4]);
  expect(decadeTicks(curve([900, -2]))).toEqual([-10, 0, 10, 100, 1000]);
});

test("a value that moves only in its last digits gets a scale that can be labelled", () => {
  const [low, high] = linearDomain(curve([-12577.01462, -12577.01463]));
  expect(high - low).toBeGreaterThan(10);
});
