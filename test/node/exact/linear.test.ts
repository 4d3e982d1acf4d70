import { describe, expect, it } from "vitest";
import { knapsack, shifts, transport } from "../../../bench/linear/models.ts";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { matrixFormOf } from "../../../src/model/structure/index.ts";
import { optimize, Run, startRun } from "../../../src/run/index.ts";

const free = (...names) => names.map((name) => ({ name }));
const positive = (...names) => names.map((name) => ({ name, lower: 0 }));
const whole = (name, lower, upper) => ({ name, lower, upper, integer: true });
const model = (expression, variables, constraints = [], more = {}) => ({
  kind: "expression",
  expression,
  variables,
  constraints,
  ...more,
});
const solve = (problem, settings = {}) => optimize({ problem, seed: 1, ...settings });
const near = (...values) => values.map((value) => expect.closeTo(value, 9));
const multipliersOf = ({ best }) => best.constraints.map(({ multiplier }) => multiplier);
const WORKSHOP = model("3*x + 5*y", positive("x", "y"), ["x <= 4", "2*y <= 12", "3*x + 2*y <= 18"], {
  sense: "maximize",
});

describe("structure", () => {
  const kindOf = (objective, constraint = "x <= 1") => {
    const form = matrixFormOf(buildProblem(model(objective, free("x", "y"), [constraint])).model);
    return form && (form.squares ? "quadratic" : "linear");
  };

  it.each([
    ["x/4 - (y + 1)*3", "x == y", "linear"],
    ["max(abs(x), y) - min(x, 2)", "abs(x - y) <= min(x, 3)", "linear"],
    ["(x - y)^2 + abs(x)", undefined, "quadratic"],
    ["x^2 + x*y + y^2", undefined, "quadratic"],
    ["(x - 1)*(x + 1) + 4*y^2 - y^2", undefined, "quadratic"],
    ["x^2 - 2*x*y + y^2", undefined, "quadratic"],
    ["x^2 + 2.0001*x*y + y^2", undefined, null],
    ["x*y", undefined, null],
    ["-abs(x)", undefined, null],
    ["min(x, y)", undefined, null],
    ["abs(abs(x) - 1)", undefined, null],
    ["x", "abs(x) >= 1", null],
    ["x", "max(x, y) == 1", null],
    ["x", "x^2 <= 1", null],
    ["x + 0/y", undefined, null],
    ["x + 0*log(y)", undefined, null],
  ])("sees %s with %s as %s", (objective, constraint, kind) => {
    expect(kindOf(objective, constraint)).toBe(kind);
  });
});

describe("answers", () => {
  it("proves a vertex, with its prices, and evaluates nothing more", () => {
    const result = solve(WORKSHOP);
    expect(result).toMatchObject({
      verdict: "optimal",
      bound: 36,
      gap: 0,
      stopReason: "exhausted",
      best: { x: [2, 6] },
    });
    expect(multipliersOf(result)).toEqual(near(0, 1.5, 1));
    expect(result.phases.at(-1)).toEqual({ name: "highs", evaluations: 1, value: 36 });
  });

  it("leaves the model to the search when told not to prove", () => {
    const { verdict, phases } = solve(WORKSHOP, { options: { prove: false } });
    expect(verdict).toBe("converged");
    expect(phases.map(({ name }) => name)).not.toContain("highs");
  });

  it("solves a convex quadratic, and prices its constraint", () => {
    const result = solve(model("x^2 + x*y + y^2 - 3*x", free("x", "y"), ["x + y >= 3"]));
    expect(result).toMatchObject({ verdict: "optimal", best: { x: near(3, 0) } });
    expect(multipliersOf(result)).toEqual(near(3));
  });

  it("solves a quadratic that is too large for the active-set method", () => {
    // The projection of c onto Σx = 0 is c less its mean.
    const problem = model(
      "sum((x[i] - mod(i, 4))^2 for i in 0..1199)",
      [{ name: "x", size: 1200 }],
      ["sum(x[i] for i in 0..1199) == 0"],
    );
    const { verdict, best } = solve(problem);
    expect(verdict).toBe("optimal");
    expect(best.value).toBeCloseTo(1200 * 1.5 * 1.5, 4);
  });

  it("follows a long recurrence", () => {
    const definitions = ["s[0] = 0", "s[t] = s[t-1] + x[t-1] - 1 for t in 1..200"];
    const problem = model(
      "sum((200 - t)*x[t] for t in 0..199)",
      [{ name: "x", size: 200, lower: 0 }],
      ["s[t] >= 0 for t in 1..200"],
      { definitions },
    );
    expect(solve(problem)).toMatchObject({ verdict: "optimal", best: { value: expect.closeTo(20_100, 6) } });
  });

  it("gives rows of integers, and rows that barely clash, the run's tolerance", () => {
    const thirds = model("-n", [whole("n", 1, 20), whole("m", 1, 20)], ["0.3333333*n == m"]);
    expect(solve(thirds)).toMatchObject({ verdict: "optimal", best: { x: [18, 6] } });
    expect(solve(model("x", free("x"), ["x >= 1.0000002", "x <= 1"])).verdict).toBe("optimal");
  });

  it("meets rows whose last digit is larger than the tolerance", () => {
    const problem = model("-x - y", positive("x", "y"), ["0.7*x + 0.3*y <= 1e13/3", "0.1*x + 1.1*y <= 1e13/7"]);
    expect(solve(problem)).toMatchObject({ verdict: "optimal", best: { feasible: true } });
  });

  it.each([
    ["a bound that HiGHS takes for none", model("-x", [{ name: "x", lower: 0, upper: 1e30 }]), -1e30],
    ["an entry that HiGHS drops", model("-x", positive("x", "y"), ["1e-15*x + y <= 1"]), -1e15],
    ["a cost below its tolerance", model("y - 1e-13*x", [...positive("y"), { name: "x", lower: 0, upper: 1e13 }]), -1],
    ["an entry that it refuses", model("x", positive("x"), ["1e18*x >= 3e18"]), 3],
  ])("is not misled by %s", (_, problem, least) => {
    const { verdict, best } = solve(problem);
    expect(["optimal", "converged"]).toContain(verdict);
    expect(best.value / least).toBeCloseTo(1, 6);
  });
});

describe("no minimum", () => {
  it("names the constraints that clash, and gives the least infeasible point", () => {
    const constraints = ["demand: x + y >= 8", "other: z + x <= 12", "capacity: x + y <= 5"];
    const result = solve(model("x + y + z", positive("x", "y", "z"), constraints));
    expect(result).toMatchObject({ verdict: "infeasible", conflict: ["demand", "capacity"], best: { violation: 1.5 } });
  });

  it("names them where only the integers make them clash", () => {
    const constraints = ["a: n + m <= 90", "even: n == 2*m", "b: k >= 1", "odd: n == 2*k + 1"];
    const result = solve(
      model(
        "n",
        ["n", "m", "k"].map((name) => whole(name, 0, 1000)),
        constraints,
      ),
    );
    expect(result).toMatchObject({ verdict: "infeasible", conflict: ["even", "odd"] });
  });

  it.each([
    ["unbounded", model("-x - y", positive("x", "y"), ["x - y == 1"])],
    ["unbounded", model("(x - y)^2 - x", free("x", "y"), ["x + y == 2*z"], { variables: free("x", "y", "z") })],
    ["unbounded", model("-n", [whole("n", 0), whole("m", 0)], ["3*n == 7*m + 1"])],
    [
      "unbounded",
      model("(4*a - 2*b + c + 4*d - 1)^2 - 0.02*a + 4*b - 0.05*c - 5*d", free("a", "b", "c", "d"), [
        "90*a + 3*b - 3*c - 0.05*d == 3",
        "6*a - 60*b - 4*c - 0.03*d <= 1",
      ]),
    ],
    ["infeasible", model("-x", [...positive("x"), whole("n", 0, 9)], ["2*n == 5"])],
  ])("says %s", (verdict, problem) => {
    expect(solve(problem).verdict).toBe(verdict);
  });
});

describe("hard and large models", () => {
  it("goes on in bounded steps, and repeats to the bit when restored after each", () => {
    const request = { problem: knapsack(100, 10), seed: 1 };
    const [straight, first] = [startRun(request, "job"), startRun(request, "job")];
    let restored = first;
    while (straight.work < 1e9) {
      const before = straight.work;
      for (const run of [straight, restored]) run.advance({ work: 1 });
      restored = Run.restore(buildProblem(request.problem), restored.save());
      expect(straight.work - before).toBeLessThan(5e8);
    }
    expect(restored.save()).toEqual(straight.save());
    const { best, bound, gap } = straight.result();
    expect(bound).toBeGreaterThan(best.value);
    expect(gap).toBeLessThan(0.05);
  });

  it("solves a model that is too large for the searches, and keeps one point of it", () => {
    const result = solve(transport(50, 100));
    expect(result).toMatchObject({ verdict: "optimal", gap: 0, archive: [{ value: result.best.value }] });
  });

  it("says which limit a model passes, and for whom", () => {
    const sum = (term, size, constraints) =>
      model(`sum(${term} for i in 0..${size - 1})`, [{ name: "x", size, lower: 0 }], constraints);
    expect(() => solve(sum("sin(x[i])", 5000))).toThrow(/5,000 numbers; the limit is [\d,]+\. Only a linear/);
    expect(() => solve(sum("x[i]", 30_000))).toThrow(/limit is 25,?000/);
    expect(() => solve(sum("x[i]", 5000, ["sum((i + j + 1)*x[i] for i in 0..4999) >= 1 for j in 0..44"]))).toThrow(
      "225,000 nonzero",
    );
    expect(() => solve(shifts(3000), { algorithm: "cma-es" })).toThrow("for cma-es. Use ipog-mvmo");
    expect(() => solve(shifts(3000), { options: { prove: false } })).toThrow("prove: false");
  });
});
