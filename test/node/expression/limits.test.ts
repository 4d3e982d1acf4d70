import { describe, expect, test } from "vitest";
import { heap } from "../../../src/math/interpreter.ts";
import { EXPRESSION_LIMITS } from "../../../src/model/expression-limits.ts";
import { compileExpression, compute, evaluateAt, problemAt, refusal, relativeError, series } from "./support.ts";

const x = series(200, (i) => i - 50);
const total = (list) => list.reduce((a, b) => a + b, 0);

describe("real use fits", () => {
  test("a flat sum of 5,000 terms with numbers in full", () => {
    const rows = series(5000, (i) => [Math.sqrt(i + 0.5) / 70, Math.cos(i) ** 2]);
    const text = rows.map(([t, y]) => `(height*exp(-rate*${t}) + base - ${y})^2`).join(" + ");
    const { value, gaussNewton } = compute(text, { height: 2, rate: 1, base: 0.5 });
    expect(value).toBeCloseTo(total(rows.map(([t, y]) => (2 * Math.exp(-t) + 0.5 - y) ** 2)), 8);
    expect(gaussNewton[8]).toBe(10_000);
  });

  test("a fit to 100,000 points", () => {
    const t = series(100_000, (i) => i % 1000);
    const data = { t, u: t.map((time) => 2 * time + 1) };
    const result = compute("sum((a*t[i] + b - u[i])^2 for i in 0..len(t)-1)", { a: 2, b: 0 }, { data });
    const [first, second] = [total(t), total(t.map((time) => time * time))];
    expect(result).toMatchObject({ value: 100_000, gradient: [-2 * first, -200_000] });
    expect(relativeError(result.gaussNewton, [2 * second, 2 * first, 2 * first, 200_000])).toBeLessThan(1e-14);
  });

  test("a quadratic form in 200 variables", () => {
    const A = series(200, (i) => series(200, (j) => (i * 7 + j * j) % 13));
    const text = "sum(sum(x[i]*A[i][j]*x[j] for j in 0..199) for i in 0..199)";
    const expected = x.map((_, i) => total(x.map((value, j) => (A[i][j] + A[j][i]) * value)));
    expect(compute(text, { x }, { data: { A } }).gradient).toEqual(expected);
  });

  test.each([150, 600])("a regression of %d rows on 200 variables", (rows) => {
    const A = series(rows, (i) => series(200, (j) => (i * 7 + j * j + i * j) % 5));
    const text = "sum((sum(A[i][j]*x[j] for j in 0..199) - i)^2 for i in 0..len(A)-1)";
    const expected = x.flatMap((_, p) => x.map((_, q) => 2 * A.reduce((sum, row) => sum + row[p] * row[q], 0)));
    expect(relativeError(compute(text, { x }, { data: { A } }).gaussNewton, expected)).toBeLessThan(1e-13);
  });

  test("512 dense constraints", () => {
    const A = series(512, (k) => series(200, (j) => (k + j * j) % 11));
    const constraints = A.map((_, k) => `sum(A[${k}][j]*x[j] for j in 0..199) <= 1`);
    expect(relativeError(compute("x[0]", { x }, { data: { A }, constraints }).jacobian, A.flat())).toBe(0);
  });

  test("10,000 definitions that build on one another", () => {
    const text = `d0 = x; ${series(10_000, (k) => `d${k + 1} = d${k} + y;`).join("")} d10000`;
    expect(compute(text)).toMatchObject({ value: 20_003, gradient: [1, 10_000] });
  });
});

describe("what passes a limit is refused", () => {
  const { nesting, length, totalLength, dataValues } = EXPRESSION_LIMITS;

  test.each([
    ["(", ")"],
    ["-", ""],
    ["1^", ""],
    ["abs(", ")"],
    ["if(x < y, 0, ", ")"],
    ["sum(", " for i in 0..0)"],
  ])("nesting of %s", (before, after) => {
    const nested = (depth) => `${before.repeat(depth)}x${after.repeat(depth)}`;
    expect(compute(nested(nesting)).value).toBe(before === "1^" ? 1 : 3);
    expect(refusal(nested(nesting + 1)).message).toContain("nested");
    expect(refusal(nested(20_000)).message).toContain("nested");
  });

  test.each([
    [
      "clauses",
      (depth) =>
        `${"sum(".repeat(depth / 4)}x${series(depth / 4, () => `${series(4, (k) => ` for i${k} in 0..0`).join("")})`).join("")}`,
    ],
    ["conditions", (depth) => `if(${"x > 0 and ".repeat(depth - 1)}x > 0, x, 0)`],
    [
      "bracketed conditions",
      (depth) => `if(${"(".repeat(depth - 2)}x > 0${" and x > 0 or x < 0)".repeat(depth - 2)}, x, 0)`,
    ],
  ])("nesting of %s", (_, nested) => {
    expect(compute(nested(nesting)).value).toBe(3);
    expect(refusal(nested(nesting + 4)).message).toContain("nested");
  });

  test("long texts", () => {
    expect(refusal("x".padEnd(length + 1)).message).toContain("500,000 characters");
    const constraints = series(totalLength / length, () => "x <= 1".padEnd(length));
    expect(refusal("x", undefined, { constraints }).pointer).toBe("/problem/constraints/1");
  });

  test("data", () => {
    const data = { t: series(dataValues, () => 0), extra: [[]] };
    expect(refusal("x", undefined, { data })).toMatchObject({
      code: "invalid-request",
      pointer: "/problem/data/extra",
    });
  });

  test.each([
    ["sum(x*i for i in 0..1e15)", "loops written out"],
    ["sum(sum(sum(x*i*j*k for k in 0..99999) for j in 0..99999) for i in 0..99999)", "loops written out"],
    [
      `${"sum(".repeat(40)}${series(40, (k) => `i${k}`).join("+")}${series(40, (k) => ` for i${k} in 0..1)`).join("")}`,
      "loops written out",
    ],
    ["sum(x for i in 0..1e15 if i < 0)", "loops written out"],
    [`sum(x ${series(9, (k) => `for i${k} in 0..1`).join(" ")})`, "At most 8"],
    ["sum(erf(i) for i in 0..2000000)", "loops written out"],
    ["sum(sin(x*i) for i in 0..3000000)", "bytes"],
    [series(80_000, () => "x").join("/"), "150,000 operations"],
  ])("work, case %#", (text, cause) => {
    expect(refusal(text)).toMatchObject({ code: "invalid-expression", message: expect.stringContaining(cause) });
  });
});

test("the kernel's memory holds one problem, however many are compiled and alive", () => {
  const t = series(2000, (i) => i);
  const compile = (k) =>
    compileExpression(problemAt(`sum(x*t[i] for i in 0..1999) + ${k}`, { x: 0 }, { data: { t } }).spec);
  evaluateAt(compile(0), [1]);
  const before = heap.numbers.byteLength;
  const values = series(2000, compile).map((evaluator) => evaluateAt(evaluator, [1]).value);
  expect(values).toEqual(series(2000, (k) => total(t) + k));
  expect(heap.numbers.byteLength).toBe(before);
  expect(before).toBeLessThan(EXPRESSION_LIMITS.memoryBytes + 200_000);
});

test("angles that may be slow to reduce cost more", () => {
  const costOf = (angle) => compute(`sum(sin(${angle}) for i in 0..999)`).evaluator.cost.value;
  expect(costOf("1e9*x*i")).toBeGreaterThan(4 * costOf("10*x*i"));
  expect(costOf("i/x")).toBeGreaterThan(4 * costOf("i/(x + 11)"));
});
