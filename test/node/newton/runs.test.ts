import { describe, expect, it } from "vitest";
import { LARGE } from "../../../bench/problems/set/large.ts";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { optimize } from "../../../src/run/index.ts";
import { planRun } from "../../../src/run/plan.ts";
import { Run } from "../../../src/run/run.ts";

const formula = (expression, variables, constraints = []) => ({
  kind: "expression",
  expression,
  variables,
  constraints,
});
const search = (problem, maxEvaluations, more = {}) =>
  optimize({ problem, seed: 1, maxEvaluations, options: { prove: false }, ...more });

/** The point of a ball of radius 3, with no coordinate below 0, that is furthest along (1, -1, 1, -1, ...). */
const BALL = formula(
  "sum((2*mod(i, 2) - 1)*x[i] for i in 0..17)",
  [{ name: "x", size: 18, lower: 0 }],
  ["sum(x[i]^2 for i in 0..17) <= 9"],
);
/** Opens 3 of 8 sites, at a price each, and shares a load among them. */
const SITES = formula(
  "cost",
  [{ name: "cost" }, { name: "open", size: 8, lower: 0, upper: 1, integer: true }, { name: "load", size: 8, lower: 0 }],
  [
    "cost == sum((1 + i/8)*open[i] + load[i]^3 for i in 0..7)",
    "sum(load[i] for i in 0..7) == 3",
    "load[i] <= 2*open[i] for i in 0..7",
    "sum(open[i] for i in 0..7) <= 3",
  ],
);
/** Seats 7 guests in a row, so that the distances from each to the next add up to the least. */
const SEATS = formula(
  "sum(abs(j - k)*x[i][j]*x[i+1][k] for i in 0..5 for j in 0..6 for k in 0..6)",
  [{ name: "x", size: [7, 7], lower: 0, upper: 1, integer: true }],
  ["sum(x[i][j] for j in 0..6) == 1 for i in 0..6", "sum(x[i][j] for i in 0..6) == 1 for j in 0..6"],
);

describe("a Newton descent", () => {
  it("lands exactly on its bounds, and prices its constraint", () => {
    const { best } = search(BALL, 300);
    expect(best.x).toEqual(best.x.map((_, i) => (i % 2 ? 0 : expect.closeTo(1, 10))));
    expect(best.constraints[0].multiplier).toBeCloseTo(-0.5, 9);
  });

  it("works in the logarithms of variables whose sizes differ widely", () => {
    const variables = [{ name: "x", size: 12, lower: 1e-15, upper: 1e3, scale: "log" }];
    const { best } = search(
      formula("sum(10^i*x[i] for i in 0..11)", variables, ["sum(log10(x[i]) for i in 0..11) == -66"]),
      500,
    );
    expect(best.x.map((x, i) => x * 10 ** i)).toEqual(best.x.map(() => expect.closeTo(1, 7)));
  });

  it("meets constraints that are redundant and leave no interior", () => {
    const constraints = ["x[i]*x[i+1] == 0 for i in 0..10", "x[0] + x[2] <= 2", "x[0] + x[2] >= 2"];
    const { best } = search(
      formula("sum((x[i] - 1)^2 for i in 0..11)", [{ name: "x", size: 12, lower: 0 }], constraints),
      5000,
    );
    expect(best).toMatchObject({ feasible: true, value: expect.closeTo(6, 6) });
  });

  it("chooses integers", () => {
    expect(search(SITES, 2000).best.value).toBeCloseTo(6.375, 9);
  });
});

it.each([
  ["an equality", "cost == (x - 1)^2 + 1e9"],
  ["an inequality", "2*cost >= 2*(x - 1)^2 + 2e9"],
])("fills in a variable that %s defines, from the first point on", (_, constraint) => {
  const { best } = search(formula("cost", [{ name: "cost" }, { name: "x", lower: 0, upper: 3 }], [constraint]), 1, {
    algorithm: "mvmo",
  });
  expect(best).toMatchObject({ feasible: true, value: expect.closeTo((best.x[1] - 1) ** 2 + 1e9, 5) });
});

it("anneals an assignment", () => {
  const { best, phases } = search(SEATS, 3000);
  expect(best).toMatchObject({ feasible: true, value: 6 });
  expect(phases.map(({ name }) => name)).toContain("annealing");
});

it.each(Object.entries({ BALL, SITES, SEATS }))("gives %s the same bits when restored at every step", (_, spec) => {
  const problem = buildProblem(spec);
  const plan = planRun(problem, { seed: 2, maxEvaluations: 120, options: { prove: false } }, "job");
  const whole = Run.start(problem, plan);
  whole.advance();
  let sliced = Run.start(problem, plan);
  while (sliced.stopReason === null) {
    sliced.advance({ work: 1 });
    sliced = Run.restore(buildProblem(spec), sliced.save());
  }
  expect(sliced.result()).toEqual(whole.result());
  expect(sliced.work).toBe(whole.work);
});

describe("a large formula", () => {
  const [{ problem, optimum }] = LARGE;

  it("is solved by its first descents", () => {
    expect(search(problem, 200).best).toMatchObject({ feasible: true, value: expect.closeTo(optimum, 8) });
  });

  it("is refused by name to a search that keeps dense matrices", () => {
    expect(() => search(problem, 1, { algorithm: "cma-es", options: {} })).toThrow("the limit is 256 for cma-es");
  });

  it("is refused where every variable acts on every other", () => {
    const dense = formula(
      "sin(sum(x[i] for i in 0..999))*sum(i*x[i] for i in 0..999)",
      [{ name: "x", size: 1000 }],
      ["x[0]^3 == 1"],
    );
    expect(() => search(dense, 1)).toThrow("so many variables act on one another");
  });
});
