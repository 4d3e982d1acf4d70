import * as fc from "fast-check";
import { expect, test } from "vitest";
import { compileExpression, compute, evaluateAt, problemAt, series } from "./support.ts";

const data = { c: 4, t: [1, 2, 4, 8, 16], A: [[1, 2], [3, 4, 5], []], none: [] };

test.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["y^x^y", 512],
  ["x**y", 9],
  ["y^-y", 0.25],
  ["y^-y*x", 0.75],
  ["x*-y + x+--y", -1],
  ["x - y - 1", 0],
  ["12/x/y", 2],
  ["2.5e-1*x + 0*e", 0.75],
  [".5 + 2. + 1E1", 12.5],
  ["x² − y×x", 3],
  ["y³ + y⁻¹ + y¹⁰", 1032.5],
  ["x·y\u00a0÷\r\n4", 1.5],
  ["π - pi", 0],
  ["ln(e) + log10(1000) + log2(8)", 7],
  ["r = x + y; r*r", 25],
  ["r = x + y; s = r*r; s - r;", 20],
  ["min(x, y, 5) + max(x, 7, y) + hypot(x, 4, 12)", 22],
  ["round(y + 0.5) + 10*round(-y - 0.5) + round(0.49999999999999994)", -27],
  ["mod(-7, x) + 10*mod(7, -x) + mod(6, x)", -18],
  ["sign(-x) + sign(x - 3) + floor(-x/y) + ceil(x/y)", -1],
  ["(x + 1)^1.5 + (x + 1)^-0.5", 8.5],
  ["if(x ≥ 3, 1, 0) + if(x ≤ 2, 2, 0) + if(x != y, 4, 0) + if(x == 3, 8, 0)", 13],
  ["sum(sum(x for j in i+1..3) for i in 0..3)", 18],
  ["prod(x for i in 1..0) + sum(y for i in 1..0)", 1],
  ["prod(y for i in 1..10) + prod(i for i in 1..5)", 1144],
  ["sum(i*x for i in -3..4)", 12],
  ["c*len(t) + len(A) + len(A[1]) + len(none)", 26],
  ["sum(sum(A[i][j]*y for j in 0..len(A[i])-1) for i in 0..len(A)-1)", 30],
  ["sum(none[i] for i in 0..len(none)-1)", 0],
  ["t[t[1]] + t[floor(7/2)]", 12],
  ["sum(if(i > 0, t[i] - t[i-1], 0)*x for i in 0..4)", 45],
  ["sum(if(i < 2, t[i+3], if(i < 7, t[i-2], 0)) for i in 0..9)", 55],
  ["sum(t[i]/sum(t[j] for j in 0..4) for i in 0..4)", 1],
  ["sum(sum(i for i in 0..i) for i in 0..4)", 20],
  ["sum(x for x in 1..4) + x", 13],
  ["sum(2*sum(j*x for j in i..i+mod(i, 3)) for i in 0..998)", 6 * 999_000],
  ["sum(x*i*j for i in 0..3 for j in 0..i if i != j)", 33],
  ["sum(t[i-1]*x for i in 0..9 if i > 0 and i < 6 if t[i-1] > 2)", 84],
  ["sum(x for i in 0..9 if (i < 2 or (i) + 1 > 8) and (i - 1)*2 != 0)", 9],
  ["if(x > 5 or y < 5 and x < 0, 1, 2) + if(x < 5 or y < 5 and x < 0, 10, 20)", 12],
  ["max(t[i] - x*i for i in 0..4) + min(t[i]*y for i in 0..4 if i > 0)", 8],
  ["max(x for i in 1..0)", -Infinity],
  ["logsumexp(1000*x, 0) + logsumexp(1000*y*i for i in 0..4)", 11_000],
  ["interp(x, t, t) + interp(y - 9, t, t) + interp(99*y, t, t) + interp(1.5, A[0], A[0])", 21.5],
  ["gamma(x + 2) + lgamma(y) + cbrt(-4*y) + normcdf(x - 3) + erfc(0)", 23.5],
  ["log(y - x)", Number.NaN],
  ["0*log(y - x)", Number.NaN],
  ["min(x, sqrt(-y))", Number.NaN],
  ["1/(x - 3)", Infinity],
])("%s is %d", (text, expected) => {
  expect(compute(text, undefined, { data }).value).toBe(expected);
});

test.each([
  "constructor",
  "__proto__",
  "toString",
  "α",
  "速度",
  "x₁",
  "e",
  "pi",
  "sum",
  "in",
  "exp",
  "gamma",
  "and",
  "or",
  "interp",
  "for",
  "if",
  "not",
])("%s is an ordinary name for a variable, for data and for a definition", (name) => {
  expect(compute(`${name}^2`, { [name]: 3 }).value).toBe(9);
  expect(compute(`${name}*x`, undefined, { data: { [name]: 2 } }).value).toBe(6);
  expect(compute(`${name} = y; ${name}*x`).value).toBe(6);
});

test("an accent matches however it was typed", () => {
  expect(compute("e\u0301", { "\u00e9": 3 }).value).toBe(3);
});

test("constraints are c <= 0 or c == 0, each with its own definitions", () => {
  const constraints = [
    "r = 2*x; r <= y",
    "r = x*y; r >= 1",
    "x/4 == y",
    "sum(t[i]*x for i in 0..4) ≤ abs(c)",
    "1 <= 2",
  ];
  const result = compute("r = 1; r", undefined, { constraints, data });
  expect(result.constraints).toEqual([4, -5, -1.25, 89, -1]);
  expect(result.jacobian).toEqual([2, -1, -2, -3, 0.25, -1, 31, 0, 0, 0]);
  expect(result.evaluator.constraints.map(({ equality }) => equality)).toEqual([false, false, true, false, false]);
  expect(result.evaluator.constraints.map(({ linear }) => linear)).toEqual([true, false, true, true, true]);
});

test.each(["abs(x)", "floor(x)", "x^2", "1/x", "if(x > 0, x, y)", "max(x, y)", "prod(x + i for i in 0..9)"])(
  "%s is not linear",
  (text) => {
    expect(compute("x", undefined, { constraints: [`${text} <= 1`] }).evaluator.constraints[0].linear).toBe(false);
  },
);

// From Python's math.erf.
test.each([
  [1e-300, 1.1283791670955126e-300],
  [0.1, 0.1124629160182849],
  [-1, -0.8427007929497149],
  [2.4999, 0.9995928300996666],
  [2.5, 0.999593047982555],
  [4, 0.9999999845827421],
  [-30, -1],
])("erf(%d)", (x, expected) => {
  expect(Math.abs(compute("erf(x)", { x }).value / expected - 1)).toBeLessThan(1e-15);
});

test("mod is exact for numbers of any size", async () => {
  const evaluator = compileExpression(problemAt("mod(x, y)").spec);
  const property = fc.property(fc.double(), fc.double(), (x, y) => {
    const remainder = x % y;
    const expected = remainder !== 0 && remainder < 0 !== y < 0 ? remainder + y : remainder;
    expect(evaluateAt(evaluator, [x, y]).value + 0).toBe(expected + 0);
  });
  await fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("a constant gets the bits that a variable would", () => {
  for (const name of ["sin", "cos", "exp", "log", "tanh", "erf"]) {
    for (const x of series(10, (k) => 0.37 * (k + 1))) {
      expect(compute(`${name}(${x})`).value).toBe(compute(`${name}(x)`, { x }).value);
    }
  }
});

test.each(["log(normcdf(-20*y))", "log(normcdf(-40))", "p = normcdf(-20*y); ln(p)", "log(1 - normcdf(20*y))"])(
  "%s stays finite in the tail",
  (text) => {
    const { value, gradient } = compute(text);
    expect(value).toBeCloseTo(-804.6084420137538, 11);
    expect(gradient[1]).toBeCloseTo(text.includes("y") ? -20 * 40.02496884720726 : 0, 9);
  },
);

test("a greatest over a loop follows the first turn at a tie", () => {
  expect(compute("max(x[i] for i in 0..4)", { x: [1, 5, 2, 5, 0] }).gradient).toEqual([0, 1, 0, 0, 0]);
});

test("words of the language stay free as names beside their use", () => {
  const point = { and: 1, or: 2, gamma: 4 };
  expect(compute("if(and < or and or < gamma or and > or, gamma(gamma), 0)", point).value).toBe(6);
});
