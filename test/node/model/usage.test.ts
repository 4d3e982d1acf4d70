import { expect, test } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { problemAt, series } from "../expression/support.ts";

const point = { a: 2, b: -3, x: [1, -2, 3, -4, 5] };
const data = {
  t: [0, 1, 2, 3],
  y: [5, 4, 3, 2, 1, 0],
  u: [1, 1, 2, 3, 5, 8],
  A: series(3, () => [1, 2, 3]),
};
const build = (expression, more = {}) => buildProblem(problemAt(expression, point, { data, ...more }).spec);

test.each([
  ["a + b + sum(x[i] for i in 0..4)", [], []],
  ["a + sum(x[i] for i in 0..3)", [], [1, 6]],
  ["a + sum(if(i > 0, x[i], 0) for i in 0..4)", ["b <= 1"], [2]],
  ["unread = b; a + sum(x[i] for i in 0..4)", [], [1]],
])("the unused variables of %s", (expression, constraints, places) => {
  expect(build(expression, { constraints }).model.unusedVariables).toEqual(places);
});

test.each([
  ["sum((a*t[i] - y[i])^2 for i in 0..len(t)-1)", [{ name: "y", read: 4, length: 6 }]],
  ["sum(a*t[i] for i in 1..3)", [{ name: "t", read: 3, length: 4 }]],
  ["sum(sum(a*A[i][j] for j in 0..2) for i in 0..1)", [{ name: "A", read: 2, length: 3 }]],
  ["sum(a*(y[i+1] - y[i]) for i in 0..4)", []],
  ["a*y[2] + sum(y[0]*x[i] for i in 0..4)", []],
  ["sum(a*y[t[i]] for i in 0..3)", []],
  ["sum(if(i < 2, a*y[i], 0) for i in 0..5)", []],
  ["sum(sum(a*A[i][j] for j in i+1..2) for i in 0..1)", []],
  ["y[0] + sum((y[i] - a*u[i-1])^2 for i in 1..5)", []],
])("the unused data of %s", (expression, lists) => {
  expect(build(expression).model.unusedData).toEqual(lists);
});

test.each([
  ["a + b == 0", 5, 1],
  ["a*0*b == 1e-14", 1e-14, 1],
  ["-2*(a + b)/4 >= a*b - 1", 9.5, -1],
  ["sum(-t[i]*x[i] + b for i in 0..3) <= 0", 32, 1],
  ["(a + b)^2 <= 3", 4, 1],
  ["3 == 3", 6, 1],
])("the terms of %s have the size %d", (text, size, sign) => {
  const { evaluator } = build("a", { constraints: [text] });
  const x = Float64Array.from(Object.values(point).flat());
  const [value, sizes] = [new Float64Array(1), new Float64Array(1)];
  evaluator.evaluate(x, 1, value, sizes);
  evaluator.termSizes(x, sizes);
  expect(sizes[0]).toBe(size);
  expect(evaluator.constraints[0].sign).toBe(sign);
});

test.each([
  ["a*b == 1e-14", 1e-14],
  ["a*b == -1.8e-5*x[0]*x[1]", 1.8e-5],
  ["sin(0.001*a) == 0", 1],
  ["a <= 100*b", 1],
  ["sum(t[i]*x[i] for i in 0..3)/4 <= 7", 0.25],
  ["0 == 0", 1],
])("the smallest factor of %s is %d", (text, factor) => {
  expect(build("a", { constraints: [text] }).evaluator.constraints[0].smallestFactor).toBe(factor);
});
