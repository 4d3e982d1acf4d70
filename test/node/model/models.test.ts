import { describe, expect, test } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { Kind } from "../../../src/model/scalar/view.ts";
import { optimize, startRun } from "../../../src/run/index.ts";
import { compute, evaluateAt, problemAt, series } from "../expression/support.ts";

const definitionsOf = (definitions, point = { x: 3, y: 2 }) => {
  const { spec, x } = problemAt("0", point, { definitions, data: { t: [1, 2, 4] } });
  return buildProblem(spec).definitionsAt(x);
};

describe("definitions", () => {
  test("stand in any order, and give null where an entry is not defined", () => {
    const texts = ["d[i][j] = t[j] - t[i] for i in 0..n-2 for j in i+1..n-1", "r[i] = x*i for i in 0..4", "n = len(t)"];
    expect(definitionsOf(texts)).toEqual({
      d: [
        [null, 1, 3],
        [null, null, 2],
      ],
      r: [0, 3, 6, 9, 12],
      n: 3,
    });
  });

  test("two lists may use each other's entries", () => {
    const texts = [
      "a[0] = x",
      "b[0] = y",
      "a[k] = a[k-1] - b[k-1] for k in 1..3",
      "b[k] = b[k-1] + a[k] for k in 1..3",
    ];
    expect(definitionsOf(texts)).toEqual({ a: [3, 1, -2, -3], b: [2, 3, 1, -2] });
  });

  test("a long recurrence may run backwards", () => {
    const definitions = ["v[k] = v[k+1] + y for k in 0..9999", "v[10000] = x"];
    expect(compute("v[0]", undefined, { definitions })).toMatchObject({ value: 20_003, gradient: [1, 10_000] });
    const longer = ["v[k] = v[k+1] for k in 0..49999", "v[50000] = x"];
    expect(() => compute("v[0]", undefined, { definitions: longer })).toThrow("Count the other way");
  });

  test("a long chain of deeply nested lists does not overflow the stack", () => {
    const nested = (inner) => `${"sum(".repeat(190)}${inner}${" for j in 0..0)".repeat(190)}`;
    const definitions = series(40, (k) => `a${k}[i] = ${nested(k < 39 ? `a${k + 1}[i]` : "x*i")} for i in 0..3`);
    expect(compute(nested("sum(a0[i] for i in 0..3)"), undefined, { definitions }).value).toBe(18);
  });

  test("a named residual is swept, and is still a sum of squares", () => {
    const data = { t: series(50_000, (i) => i % 7) };
    const definitions = ["r[i] = x*t[i] - y for i in 0..len(t)-1"];
    const named = compute("sum(r[i]^2 for i in 0..len(r)-1)", undefined, { data, definitions });
    const plain = compute("sum((x*t[i] - y)^2 for i in 0..len(t)-1)", undefined, { data });
    expect([named.value, named.gaussNewton, named.evaluator.cost.value]).toEqual([
      plain.value,
      plain.gaussNewton,
      plain.evaluator.cost.value,
    ]);
  });
});

describe("a run", () => {
  test("reports each text's label and worst member, and the definitions", () => {
    const { best } = optimize({
      seed: 1,
      problem: {
        kind: "expression",
        expression: "sum((x[i][j] - goal[i][j])^2 for i in 0..1 for j in 0..1)",
        variables: [{ name: "x", size: [2, 2], lower: -9, upper: 9 }],
        data: {
          goal: [
            [1, 1],
            [3, 4],
          ],
        },
        definitions: ["row[i] = x[i][0] + x[i][1] for i in 0..1"],
        constraints: ["row cap: 0 <= row[i] <= 5 for i in 0..1", "x[0][0] <= 8", "x[i][i] == 0 for i in 1..0"],
      },
    });
    const near = (value) => expect.closeTo(value, 4);
    expect(best.variables).toEqual({
      x: [
        [near(1), near(1)],
        [near(2), near(3)],
      ],
    });
    expect(best.definitions).toEqual({ row: [near(2), near(5)] });
    expect(best.constraints).toMatchObject([
      { label: "row cap", at: [1], active: true, multiplier: near(-2) },
      { label: "x[0][0] <= 8", at: null, active: false, slack: near(7) },
      { at: null, active: false, violation: 0 },
    ]);
  });

  const variables = [{ name: "r", size: 2, values: [4.7, 1, 2.2, 10] }];
  const problem = { kind: "expression", expression: "(r[0] - 2)^2 + (r[0] + r[1] - 7)^2", variables };

  test("takes and gives listed values as they are", () => {
    const result = optimize({ problem, seed: 1, start: [[10, 1]] });
    expect(result.trace[0].value).toBe(80);
    expect([result.best.x, result.best.variables.r, result.archive[0].x]).toEqual(series(3, () => [2.2, 4.7]));
    expect(() => optimize({ problem, start: [[2, 1]] })).toThrow("2 is not one of this variable's values");
  });

  test("reads a listed value through a lookup of its index", () => {
    const view = buildProblem(problem).model.scalar();
    expect(view.args[view.starts[view.ops.indexOf(Kind.lookup)]]).toBe(0);
    expect(view.polylines.map(({ ys }) => [...ys])).toEqual([[1, 2.2, 4.7, 10]]);
  });

  test("offers a choice as its index and its text", () => {
    const choices = ["adam", "sgd"];
    const run = startRun(
      { problem: { kind: "external", variables: [{ name: "method", choices }, ...variables] }, seed: 1 },
      "job",
    );
    while (!run.waiting) run.advance();
    const [{ x, variables: named }] = run.trials();
    expect(named).toEqual({ method: choices[x[0]], r: x.slice(1) });
    expect(variables[0].values).toEqual(expect.arrayContaining(x.slice(1)));
  });
});

test("a large linear model has a small graph, and builds nothing dense until it is asked for", () => {
  const { model, evaluator } = buildProblem(
    {
      kind: "expression",
      expression: "sum(x[i] for i in 0..4999)",
      variables: [{ name: "x", size: 5000 }],
      constraints: [
        "sum((k + 1)*x[i + 7*k - if(i + 7*k > 4999, 5000, 0)] for k in 0..10 if k != mod(i, 11)) >= i for i in 0..4999",
      ],
    },
    { dimension: 5000, constraints: 5000 },
  );
  expect(model.graph.size).toBeLessThan(1000);
  expect(model.scalar().args.length).toBe(55_000);
  const { constraints } = evaluateAt(
    evaluator,
    series(5000, () => 1),
  );
  expect(constraints).toEqual(series(5000, (i) => i - (65 - (i % 11))));
  expect(evaluator.constraints.every(({ linear }) => linear)).toBe(true);
  expect(() => evaluator.cost.gradient).toThrow("limit of 16,000,000 bytes");
});
