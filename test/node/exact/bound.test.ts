import { describe, expect, it } from "vitest";
import { optimize, Run, startRun } from "../../../src/run/index.ts";
import { add, createFrontier, lowestBound, take } from "../../../src/solvers/exact/bound/frontier.ts";
import { boundKeepsFeasiblePoint, eliminationIsExact, runClaimsNothingFalse } from "./bound-properties.ts";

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

  it("solves a chain of 60 binaries with products of four, by elimination", () => {
    const sign = (offset) => `(2*b[i + ${offset}] - 1)`;
    const expression = `sum(sin(7*i + 1)*${[0, 1, 3, 4].map(sign).join("*")} for i in 0..55)`;
    const { verdict, best } = solve(model(expression, [{ ...within("b", 0, 1, true), size: 60 }]));
    // Each term has a last binary of its own, and so can have either sign.
    const least = Array.from({ length: 56 }, (_, i) => -Math.abs(Math.sin(7 * i + 1))).reduce((a, b) => a + b);
    expect([verdict, best.value]).toEqual(["optimal", expect.closeTo(least, 9)]);
  });

  it("opens the right number of like plants, by perspective cuts", () => {
    const variables = [
      { ...within("open", 0, 1, true), size: 40 },
      { ...within("x", 0, null), size: 40 },
    ];
    const constraints = ["x[i] <= 100*open[i] for i in 0..39", "sum(x[i] for i in 0..39) == 60"];
    // With n plants the cost is 9·n + 3600/n, which is least at 20.
    const { verdict, best } = solve(model("sum(9*open[i] + x[i]^2 for i in 0..39)", variables, constraints));
    expect([verdict, best.value]).toEqual(["optimal", expect.closeTo(360, 4)]);
  });

  it("plans lots over 40 periods, by rounding cuts", () => {
    const variables = [
      { ...within("runs", 0, 1, true), size: 40 },
      { ...within("made", 0, null), size: 40 },
      { ...within("stock", 0, null), size: 41 },
    ];
    const constraints = [
      "stock[0] == 0",
      "stock[t] + made[t] - stock[t+1] == 10 for t in 0..39",
      "made[t] <= 400*runs[t] for t in 0..39",
    ];
    const cost = "sum(80*runs[t] + stock[t+1] + made[t]^2/1000 for t in 0..39)";
    // Ten lots, each of four periods, cost 80 + 60 + 1.6 each.
    const { verdict, best } = solve(model(cost, variables, constraints));
    expect([verdict, best.value]).toEqual(["optimal", expect.closeTo(1416, 3)]);
  });

  it("knows that shares which add up to 1 make up the whole flow", () => {
    const variables = [{ ...within("share", 0, 1), size: 30 }, within("flow", 1, 9), within("y", -2, 2)];
    const problem = model("sum(share[i]*flow for i in 0..29) - flow + y^2 + 5", variables, [
      "sum(share[i] for i in 0..29) == 1",
    ]);
    expect(solve(problem)).toMatchObject({ verdict: "optimal", best: { value: expect.closeTo(5, 4) } });
  });

  it("reads a product of powers of constants as one exponential", () => {
    const variables = [{ ...within("n", 0, 9), size: 24 }];
    const survives = "sum(prod(0.5^n[4*j + k] for k in 0..3) for j in 0..5)";
    const { verdict, best } = solve(model(survives, variables, ["sum(n[i] for i in 0..23) <= 12"]));
    expect([verdict, best.value]).toEqual(["optimal", expect.closeTo(1.5, 5)]);
  });

  it("closes on a constant objective that an equality carries", () => {
    const variables = [within("x", -1, 1), within("y", -1, 1), { name: "z" }];
    expect(solve(model("z", variables, ["x^2 + y^2 == 1", "x*y == 0.3", "z == 0"])).verdict).toBe("optimal");
  });

  it("is not hasty about a tiny objective that an equality carries", () => {
    const needle = "z == 1e-9*(x^2/1000 - 2*exp(-1e4*(x - 37.123)^2))";
    const { verdict, best } = solve(model("z", [within("x", -100, 100), { name: "z" }], [needle]));
    expect([verdict, best.x[0]]).toEqual(["optimal", expect.closeTo(37.123, 3)]);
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
    add(frontier, { bound: -k, share: 0, changes: new Float64Array(600), split: null, start: null, visits: 0 }, false);
  expect(frontier.bytes).toBeLessThan(4.1e6);
  expect(lowestBound(frontier)).toBe(-1999);
});

it("gives up the bases of open regions before it runs out of room for them", () => {
  const frontier = createFrontier();
  const start = { places: new Int8Array(400), cuts: new Float64Array(500) };
  for (let k = 0; k < 2000; k++)
    add(frontier, { bound: k, share: 0, changes: new Float64Array(0), split: null, start, visits: 0 }, false);
  expect(frontier.heap.filter((region) => region.start).length * 4400).toBeLessThan(1.6e6);
  expect([frontier.heap.length, frontier.heap[0].start]).toEqual([2000, start]);
});

describe("on random models", () => {
  it("no bound cuts off a feasible point", () => {
    for (let seed = 0; seed < 200; seed++) expect(boundKeepsFeasiblePoint(seed)).toBe(true);
  }, 60_000);

  it("elimination finds what trying every point finds", () => {
    for (let seed = 0; seed < 60; seed++) expect(eliminationIsExact(seed)).toBe(true);
  }, 60_000);

  it("no run claims what its own searches refute", () => {
    for (let seed = 0; seed < 40; seed++) expect(runClaimsNothingFalse(seed)).toBe(true);
  }, 60_000);
});
