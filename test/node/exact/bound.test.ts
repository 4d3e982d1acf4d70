import { describe, expect, it } from "vitest";
import { optimize, Run, startRun } from "../../../src/run/index.ts";
import { add, createFrontier, lowestBound, take } from "../../../src/solvers/exact/bound/frontier.ts";
import { boundKeepsFeasiblePoint, runClaimsNothingFalse } from "./bound-properties.ts";

const within = (name, lower, upper, integer = false) => ({ name, lower, upper, integer });
const model = (expression, variables, constraints = [], sense = "minimize") => ({
  kind: "expression",
  expression,
  variables,
  constraints,
  sense,
});
const solve = (problem, settings = {}) => optimize({ problem, seed: 1, ...settings });

const CAMEL = model("(4-2.1*x^2+x^4/3)*x^2+x*y+(4*y^2-4)*y^2", [within("x", -3, 3), within("y", -2, 2)]);
const MIXED = model(
  "x*y - sqrt(n*x) + (n - 2.6)^2 + m*sin(y)",
  [within("x", 0, 9), within("y", -4, 4), within("n", 0, 20, true), within("m", -5, 5, true)],
  ["x^2 + y^2 >= 3", "n*m + x == 4.5"],
);

describe("a proof", () => {
  it.each([
    ["the six-hump camel", CAMEL, -1.0316284535],
    ["a needle", model("x^2/1000-2*exp(-1e10*(x-37.123)^2)", [within("x", -100, 100)]), 37.123 ** 2 / 1000 - 2],
    [
      "a concave maximum with no bounds",
      model("3 - exp(x) - exp(y) + x + y", [{ name: "x" }, { name: "y" }], [], "maximize"),
      1,
    ],
    [
      "a product under a sum",
      model(
        "x*y",
        [
          { name: "x", lower: 0 },
          { name: "y", lower: 0 },
        ],
        ["x + 2*y <= 8"],
        "maximize",
      ),
      8,
    ],
    [
      "an objective that a variable carries",
      model("z", [within("x", -2, 2), { name: "z" }], ["z == x^3 - 3*x + 5"]),
      3,
    ],
    ["a function that is undefined on most of its box", model("x - 2*sqrt(x)", [within("x", -1e3, 9)]), -1],
    ["a choice whose other branch is undefined", model("if(x > 1, log(x) - 5/x, x^2 - 7)", [within("x", -3, 3)]), -7],
  ])("closes on %s", (_, problem, optimum) => {
    const { verdict, best, gap } = solve(problem);
    expect(verdict).toBe("optimal");
    expect(best.value).toBeCloseTo(optimum, 6);
    expect(gap).toBeLessThanOrEqual(1e-4);
  });

  it.each([
    [
      "an entropy",
      "sum(x[i]*(log(x[i]/t) + i) for i in 0..7)",
      ["sum(x[i] for i in 0..7) == 1", "t == 2*sum(x[i] for i in 0..7)"],
    ],
    ["a perspective", "sum((exp(x[i]/t) - (i + 1)*x[i]/t)*t for i in 0..7) + t^2", []],
    ["a norm", "sqrt(1 + sum((x[i] - x[i+1] + i)^2 for i in 0..6)) + sum(x[i] for i in 0..7)/9 + t", []],
    ["a monomial", "sum(x[i] for i in 0..7) + t - 12*prod(x[i]^0.1 for i in 0..7)", []],
  ])("needs no splitting for %s, which is convex", (_, expression, constraints) => {
    const run = startRun(
      {
        problem: model(expression, [{ ...within("x", 0.001, 9), size: 8 }, within("t", 0.5, 5)], constraints),
        seed: 1,
      },
      "request",
    );
    run.advance({ work: 5e7 });
    expect(run.result().verdict).toBe("optimal");
  });

  it("finds the largest cut of a ring of 41 with its chords, by odd cycles", () => {
    const differs = (step) => `sum(b[i] + b[mod(i + ${step}, 41)] - 2*b[i]*b[mod(i + ${step}, 41)] for i in 0..40)`;
    const problem = model(`${differs(1)} + ${differs(2)}`, [{ ...within("b", 0, 1, true), size: 41 }], [], "maximize");
    // Each of the 41 triangles leaves an edge uncut, and a short edge serves two of them.
    expect(solve(problem)).toMatchObject({ verdict: "optimal", best: { value: 60 } });
  });

  it("gives no bound beside a pole", () => {
    const { verdict, bound } = solve(model("1/(x - 0.3) + x^2", [within("x", -1, 1)]));
    expect([verdict === "optimal", bound]).toEqual([false, null]);
  });

  it("does not settle for a small value that a bound of 0 happens to prove", () => {
    const teeth = ["a", "b", "c", "d"].map((name) => within(name, 12, 60, true));
    expect(solve(model("(1/6.931 - a*b/(c*d))^2", teeth)).best.value).toBeLessThan(1e-9);
  });

  it("names only the constraints that clash", () => {
    const constraints = ["wide: x*y <= 50", "near: x^2+y^2 <= 1", "wavy: sin(x) <= y + 9", "far: (x-3)^2+y^2 <= 1"];
    const { verdict, conflict } = solve(model("x+y", [within("x", -9, 9), within("y", -9, 9)], constraints));
    expect([verdict, conflict]).toEqual(["infeasible", ["near", "far"]]);
  });

  it("shows the gap closing in the trace, and is off with prove: false", () => {
    const bounds = solve(CAMEL).trace.flatMap(({ bound }) => bound ?? []);
    expect(new Set(bounds).size).toBeGreaterThan(1);
    expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
    expect(solve(CAMEL, { options: { prove: false } })).toMatchObject({ verdict: "converged", bound: null });
  });

  it.each([CAMEL, MIXED])("keeps its bits when it is restored after every step", (problem) => {
    const whole = startRun({ problem, seed: 2 }, "job");
    whole.advance();
    let run = startRun({ problem, seed: 2 }, "job");
    while (run.stopReason === null) {
      run.advance({ work: 1e4 });
      run = Run.restore(run.problem, run.save());
    }
    expect(run.result()).toEqual(whole.result());
    expect([run.result().verdict, run.work]).toEqual(["optimal", whole.work]);
  });
});

it("keeps its bits through restores while scouts and odd cycles are at work", () => {
  const pairs = "sum(sin(i*j + 1)*b[i]*b[j] for i in 0..21 for j in 0..21 if i < j)";
  const problem = model(
    `${pairs} + (y - b[0])^2`,
    [{ ...within("b", 0, 1, true), size: 22 }, within("y", -1, 2)],
    ["sum(sqrt(i)*b[i] for i in 0..21) <= 30 + y"],
  );
  const whole = startRun({ problem, seed: 3 }, "job");
  let run = startRun({ problem, seed: 3 }, "job");
  for (let slice = 0; slice < 30; slice++) {
    for (const each of [whole, run]) each.advance({ work: 5e6 });
    run = Run.restore(run.problem, run.save());
  }
  expect([run.work, run.result()]).toEqual([whole.work, whole.result()]);
}, 60_000);

it("holds the open regions within their memory, and still answers for every one", () => {
  const frontier = createFrontier();
  take(frontier);
  for (let k = 0; k < 2000; k++)
    add(frontier, { bound: -k, share: 0, changes: new Float64Array(600), split: null, visits: 0 }, false);
  expect(frontier.bytes).toBeLessThan(4.1e6);
  expect(lowestBound(frontier)).toBe(-1999);
});

describe("on random models", () => {
  it("no bound cuts off a feasible point", () => {
    for (let seed = 0; seed < 200; seed++) expect(boundKeepsFeasiblePoint(seed)).toBe(true);
  }, 60_000);

  it("no run claims what its own searches refute", () => {
    for (let seed = 0; seed < 40; seed++) expect(runClaimsNothingFalse(seed)).toBe(true);
  }, 60_000);
});
