import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EVALUATE_EXAMPLES, OPTIMIZE_EXAMPLES } from "../../src/http/examples.ts";
import { optimize } from "../../src/run/index.ts";
import { ResultSchema } from "../../src/schema/index.ts";
import { damaged } from "../support/damaged.ts";
import { call } from "./call.ts";

const variables = ["x", "y"].map((name) => ({ name, lower: -10, upper: 10 }));
const formula = (expression, more = {}) => ({ kind: "expression", expression, variables, ...more });
const solve = (json) => call("/v1/optimize", { json });
const evaluate = (json) => call("/v1/evaluate", { json });

describe("/v1/optimize", () => {
  test.each(Object.entries(OPTIMIZE_EXAMPLES))("answers the example %s as the engine does", async (_, { value }) => {
    const { status, body } = await solve(value);
    expect(status).toBe(200);
    expect(ResultSchema.parse(body)).toEqual(body);
    expect(body).toEqual(optimize(value));
  });

  test("runs that wait for their turn, beside ones that fail, all get their own result", async () => {
    const problem = { kind: "cec2013", function: 9, dimension: 30 };
    const requests = [1, 2, 3].map((seed) => ({ problem, seed, algorithm: "mvmo", maxEvaluations: 3000 }));
    const broken = { problem: formula("2x") };
    const answers = await Promise.all([broken, broken, ...requests].map(solve));
    expect(answers.map(({ status }) => status)).toEqual([422, 422, 200, 200, 200]);
    expect(answers.slice(2).map(({ body }) => body)).toEqual(requests.map((request) => optimize(request)));
  });

  test("a budget that is too large is told the largest that fits", async () => {
    const request = { problem: formula("x^2 + y^2"), target: 1000 };
    const { body } = await solve({ ...request, maxEvaluations: 1e9 });
    expect(body).toMatchObject({ status: 422, code: "budget-too-large", detail: expect.stringContaining("/v1/jobs") });
    expect((await solve({ ...request, maxEvaluations: body.largestBudget })).status).toBe(200);
    expect((await solve({ ...request, maxEvaluations: body.largestBudget + 1 })).status).toBe(422);
  });

  test("a fault in a text has its pointer and position", async () => {
    const { body } = await solve({ problem: formula("x", { constraints: ["x <= 1", "x + z <= 1"] }) });
    expect(body).toMatchObject({
      code: "invalid-expression",
      errors: [{ pointer: "/problem/constraints/1", position: 4 }],
    });
  });

  test("__proto__ may name a variable", async () => {
    const problem = formula("__proto__", { variables: [{ name: "__proto__", lower: 2, upper: 2 }] });
    expect(Object.entries((await solve({ problem })).body.best.variables)).toEqual([["__proto__", 2]]);
  });
});

describe("/v1/evaluate", () => {
  test("takes a listed variable at any value, and three indices", async () => {
    const problem = formula("r^2 + w[0][1][0]*m[0][1][0]", {
      variables: [
        { name: "r", values: [1, 4.7] },
        { name: "m", size: [1, 2, 1], lower: [[[0], [null]]] },
      ],
      data: { w: [[[0], [5]]] },
    });
    const { body } = await evaluate({ problem, points: [[3, 0, 2]], gradient: true });
    expect(body).toMatchObject({ values: [19], gradients: [[6, 0, 5]] });
  });

  test("takes a fit as large as /v1/limits says, and its listed parameter at any value", async () => {
    const rows = (await call("/v1/limits")).body.fitValues / 2;
    const line = (length) => ({
      kind: "fit",
      model: "y = a*x",
      data: { x: new Array(length).fill(1), y: new Array(length).fill(2) },
      variables: [{ name: "a", values: [1, 4.7] }],
    });
    expect((await evaluate({ problem: line(rows), points: [[2.5]] })).body.values).toEqual([rows / 4]);
    expect((await evaluate({ problem: line(rows + 1), points: [[2.5]] })).status).toBe(422);
  });

  test("gives values and exact gradients", async () => {
    const { body } = await evaluate(EVALUATE_EXAMPLES.gradient.value);
    expect(body).toEqual({
      values: [2, 0.5],
      violations: [0, 0],
      gradients: [
        [4, 1],
        [-1, 1],
      ],
    });
  });

  test("gives the largest violation, in order, across batches", async () => {
    const points = Array.from({ length: 600 }, (_, k) => [k, 1]);
    const { body } = await evaluate({ problem: formula("2*x", { constraints: ["x <= 3", "y == 2"] }), points });
    expect(body).toEqual({ values: points.map(([x]) => 2 * x), violations: points.map(([x]) => Math.max(1, x - 3)) });
  });

  test("gives null where there is no finite value", async () => {
    const { body } = await evaluate({ problem: formula("log(x)"), points: [[-1, 0]], gradient: true });
    expect(body).toEqual({ values: [null], violations: [0], gradients: [[null, null]] });
  });

  test("takes differences of a black box", async () => {
    const problem = { kind: "cec2013", function: 1, dimension: 2, centered: true };
    const { body } = await evaluate({ problem, points: [[3, -40]], gradient: true });
    expect(body.gradients).toEqual([[expect.closeTo(6, 6), expect.closeTo(-80, 6)]]);
  });

  test("__proto__ may name data", async () => {
    const problem = formula("__proto__[1]*x", { data: JSON.parse('{"__proto__": [5, 7]}') });
    expect((await evaluate({ problem, points: [[2, 0]] })).body.values).toEqual([14]);
  });

  test("with no points it only compiles", async () => {
    expect((await evaluate({ problem: formula("x"), points: [] })).body).toEqual({ values: [], violations: [] });
    expect((await evaluate({ problem: formula("x +"), points: [] })).body.code).toBe("invalid-expression");
  });

  test.each([
    ["invalid-request", "/points/1", { problem: formula("x"), points: [[1, 2], [1]] }],
    ["invalid-request", "/problem/kind", { problem: { kind: "external", variables }, points: [[1, 2]] }],
    ["too-large", "/points", { problem: formula("sum(sin(x*i) for i in 1..99999)"), points: Array(5e4).fill([1, 2]) }],
  ])("refuses with %s at %s", async (code, pointer, request) => {
    expect((await evaluate(request)).body).toMatchObject({ code, errors: [{ pointer }] });
  });
});

describe("no body gives a 500", () => {
  const problem = formula("(x - t[0])^2 + A[0][0]*y", {
    variables: [variables[0], { ...variables[1], integer: true }, { name: "v", size: 2, lower: [0, 1], upper: 2 }],
    constraints: ["x + y <= 3"],
    data: { t: [1], A: [[2]] },
    sense: "maximize",
    optimum: 100,
  });
  const benchmark = { kind: "cec2013", function: 3, dimension: 2, centered: true };
  const holds = (path, bodies) =>
    fc.assert(
      fc.asyncProperty(bodies, async (body) => {
        const answer = await call(path, { method: "POST", body });
        expect(answer.status).toBeLessThan(500);
        if (answer.status !== 200) expect(answer.headers.get("Content-Type")).toBe("application/problem+json");
      }),
      { seed: 1, numRuns: 300 },
    );

  test.each([
    ["/v1/optimize", { problem, seed: 1, target: 99, start: [[0, 0, 1, 1]], options: {} }, { maxEvaluations: 60 }],
    ["/v1/evaluate", { problem, points: [[0, 0, 1, 1]], gradient: true }, {}],
    ["/v1/evaluate", { problem: benchmark, points: [[0, 0]], gradient: true }, {}],
  ])("a damaged request %# to %s", (path, request, fixed) =>
    holds(
      path,
      damaged(request).map((value) => JSON.stringify({ ...value, ...fixed })),
    ),
  );

  test("any bytes, and any JSON", () => holds("/v1/optimize", fc.oneof(fc.uint8Array(), fc.json())));
});
