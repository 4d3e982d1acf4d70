import { describe, expect, test } from "vitest";
import { compute, relativeError, series } from "./support.ts";

describe("the gradient at an awkward point", () => {
  const cases: [string, number, number, number[]][] = [
    ["x^2*y", 3, 2, [12, 9]],
    ["x^2 + y^3", -3, -2, [-6, 12]],
    ["abs(x) + y", 0, 2, [0, 1]],
    ["if(x > 0, x*y, sqrt(-x))", 3, 2, [2, 3]],
    ["if(x == 0, y, sin(x)/x)", 0, 2, [0, 1]],
    ["0*sqrt(x) + y", 0, 2, [0, 1]],
    ["x*sqrt(x) + y", 0, 2, [0, 1]],
    ["sqrt(x^2 + y^2)", 0, 0, [0, 0]],
    ["hypot(x, y) + atan2(x, y)", 0, 0, [0, 0]],
    ["x^y", 0, 2, [0, 0]],
    ["x + 0^y", 1, 1.5, [1, 0]],
    ["max(x, y) + 2*min(x, y)", 1, 1, [3, 0]],
    ["floor(x) + round(y) + sign(x)", 1, 0.5, [0, 0]],
    ["mod(x, y)", 7, 2, [1, -3]],
    ["1/(1 + exp(x)) + y", 800, 0, [0, 1]],
    ["sqrt(x) + y", 0, 1, [Infinity, 1]],
  ];

  test.each(cases)("%s at (%d, %d)", (text, x, y, gradient) => {
    expect(compute(text, { x, y }).gradient).toEqual(gradient);
  });

  test.each(cases)("%s at (%d, %d), inside a loop", (text, x, y, [byX, byY]) => {
    const body = text.replace(/\b[xy]\b/g, "$&[i]");
    const { gradient } = compute(`sum(${body} for i in 0..4)`, { x: series(5, () => x), y: series(5, () => y) });
    expect(gradient).toEqual([...series(5, () => byX), ...series(5, () => byY)]);
  });

  test("data that make one turn's partial infinite or NaN", () => {
    const more = { data: { t: [0, 1, 1, 1, 1] } };
    expect(compute("sum(x*t[i]^y for i in 0..4)", { x: 3, y: 2 }, more).gradient).toEqual([4, 0]);
    expect(compute("sum(sqrt(x*t[i]) for i in 0..4)", { x: 4 }, more).gradient).toEqual([1]);
    expect(compute("sum(if(t[i] > 0, x/t[i], 0) for i in 0..4)", { x: 4 }, more).gradient).toEqual([4]);
  });

  test.each([
    [
      [1, 2, 4, 8, 0.5],
      [32, 16, 8, 4, 64],
    ],
    [
      [1, 2, 0, 4, 5],
      [0, 0, 40, 0, 0],
    ],
    [
      [1, 0, 3, 0, 5],
      [0, 0, 0, 0, 0],
    ],
  ])("a product of %j", (x, gradient) => {
    expect(compute("prod(x[i] for i in 0..4)", { x }).gradient).toEqual(gradient);
  });
});

describe("a sum of squares", () => {
  const data = { t: [0, 1, 2, 3, 4], u: [1, 3, 2, 5, 4], w: [1, 2, 0, 4, 0.5], signed: [1, -1, 1, 1, 1] };
  const point = { a: 2, b: 0.5, c: 1 };
  const line = "(a + b*t[i] - u[i])";
  const matrixOfLine = (weights) => {
    const moment = (power) => 2 * weights.reduce((total, weight, i) => total + weight * i ** power, 0);
    return [moment(0), moment(1), 0, moment(1), moment(2), 0, 0, 0, 0];
  };

  test.each([
    [`sum(${line}^2 for i in 0..4)`, [1, 1, 1, 1, 1]],
    [`sum(abs${line}^2 + 1 for i in 0..4)/len(t) - 3`, [0.2, 0.2, 0.2, 0.2, 0.2]],
    [`sum(w[i]*${line}*${line} for i in 0..4)`, data.w],
    [`sum(${line}²/u[i] for i in 0..4)`, data.u.map((u) => 1 / u)],
    [`sum((${line}/2)^2 for i in 0..4)`, [0.25, 0.25, 0.25, 0.25, 0.25]],
    [`s = sum(${line}^2 for i in 0..4); s + 2*s`, [3, 3, 3, 3, 3]],
    [`-sum(-0.5*${line}^2 for i in 0..4)`, [0.5, 0.5, 0.5, 0.5, 0.5]],
    [`sum(if(w[i] > 0, ${line}^2, 0) for i in 0..4)`, [1, 1, 0, 1, 1]],
    ["r = a + 2*b; r*r + 3*(a - 1)^2", [3, 0, 1, 0, 0]],
    [`sum(${line}^2 + a^2 for i in 0..4)`, [6, 1, 1, 1, 1]],
  ])("%s has the matrix of its weights", (text, weights) => {
    expect(relativeError(compute(text, point, { data }).gaussNewton, matrixOfLine(weights))).toBeLessThan(1e-15);
  });

  test("under a square root, the matrix is scaled like the gradient", () => {
    const sum = compute(`sum(${line}^2 for i in 0..4)`, point, { data });
    const root = compute(`3*sqrt(sum(${line}^2 for i in 0..4)/5)`, point, { data });
    const scale = root.gradient[1] / sum.gradient[1];
    expect(
      relativeError(
        root.gaussNewton,
        sum.gaussNewton.map((entry) => scale * entry),
      ),
    ).toBeLessThan(1e-15);
  });

  test("when maximising, it is the negated objective that must be one", () => {
    const more = { data, sense: "maximize" };
    const { gaussNewton } = compute(`1 - sum(${line}^2 for i in 0..4)`, point, more);
    expect(relativeError(gaussNewton, matrixOfLine([1, 1, 1, 1, 1]))).toBeLessThan(1e-15);
    expect(compute(`sum(${line}^2 for i in 0..4)`, point, more).evaluator.leastSquares).toBeNull();
  });

  test.each([
    "7",
    "a",
    "a^2 + b",
    "a^2 - b^2",
    "a^2*b",
    "a^2/b",
    "-sqrt(a^2 + b^2)",
    `sum(signed[i]*${line}^2 for i in 0..4)`,
    `sum(${line}^2 + c for i in 0..4)`,
    `sum(abs${line} for i in 0..4)`,
    `prod(${line}^2 for i in 0..4)`,
  ])("%s is not one", (text) => {
    expect(compute(text, point, { data }).evaluator.leastSquares).toBeNull();
  });

  test.each([
    ["a*exp(-b*t[i]) + c", [1, 0, 1]],
    ["a + b*t[i] + c*t[i]^2", [1, 1, 1]],
    ["a*b*t[i] + c", [1, 0, 1]],
    ["a*b*t[i]/(1 + a*t[i])", [0, 1, 0]],
    ["if(t[i] < b, a, c)", [1, 0, 1]],
    ["(a + t[i])*(a + b)", [0, 1, 0]],
  ])("the model %s is linear in %j", (model, linear) => {
    const { evaluator } = compute(`sum((${model} - u[i])^2 for i in 0..4)`, point, { data });
    expect([...evaluator.leastSquares.linearVariables]).toEqual(linear);
  });
});
