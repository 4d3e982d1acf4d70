import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { describeVerdict } from "../../../src/report/wording.ts";
import { Coordinates } from "../../../src/run/coordinates.ts";
import { optimize, startRun } from "../../../src/run/index.ts";
import { createLedger, withoutUnearnedGain } from "../../../src/run/ledger.ts";
import { addClaim, createProof, testProof } from "../../../src/run/proof.ts";
import { formula, scalar } from "./samples.ts";

/** The search alone, so that no proof hides a fault in it. */
const search = (problem, settings = {}) => optimize({ problem, seed: 1, options: { prove: false }, ...settings });
const wide = (...names) => names.map((name) => scalar(name, -1e6, 1e6));
const free = (...names) => names.map((name) => ({ name }));
const codesOf = ({ findings }) => findings.map(({ code }) => code);
const near = (...values) => values.map((value) => expect.closeTo(value, 6));
const BOWL = formula("(x - 1)^2 + 3*(y + 2)^2", [scalar("x", -5, 5), scalar("y", -5, 5)]);

describe("stopping", () => {
  it("ends a bowl early, with one minimum and nothing to report", () => {
    const result = search(BOWL);
    expect(result).toMatchObject({ verdict: "converged", stopReason: "exhausted", findings: [], warnings: [] });
    expect(result.minima).toEqual([{ x: near(1, -2), value: result.best.value, hits: expect.any(Number) }]);
    expect(result.evaluations).toBeLessThan(2000);
  });

  it("spends a budget that was given, unless told that it need not", () => {
    expect(search(BOWL, { maxEvaluations: 5000 })).toMatchObject({ verdict: "converged", evaluations: 5000 });
    expect(search(BOWL, { maxEvaluations: 5000, stopWhenConverged: true }).evaluations).toBeLessThan(2000);
    expect(search(BOWL, { maxEvaluations: 40 }).verdict).toBe("unsettled");
  });

  it("goes on when a converged run is extended", () => {
    const run = startRun({ problem: BOWL, seed: 1, options: { prove: false } }, "job");
    run.advance();
    run.extend(100);
    run.advance();
    expect(run.result()).toMatchObject({ evaluations: 20_100, stopReason: "budget", verdict: "converged" });
  });

  it("does not take a plateau for convergence", () => {
    const needle = formula("-exp(-1e6*((x - 37)^2 + (y - 81)^2))", [scalar("x", 0, 100), scalar("y", 0, 100)]);
    const { verdict, best } = search(needle);
    expect(verdict === "unsettled" || best.value < -0.99).toBe(true);
  });

  it.each(["1/(x - 0.3)", "log(x)", "tan(3*x)"])("does not take the pole of %s for a minimum", (expression) => {
    const result = search(formula(`${expression} + (y - 0.5)^2`, [scalar("x", 0, 1), scalar("y", 0, 1)]));
    expect(result).toMatchObject({ verdict: "unsettled", findings: [{ code: "at-pole", variables: ["x"] }] });
  });

  it.each(["abs(x - 0.3)^0.1", "if(x > 0.3, x, 5)", "x*log(x)"])("sees no pole in %s", (expression) => {
    expect(search(formula(expression, [scalar("x", 0, 1)]), { maxEvaluations: 200 }).findings).toEqual([]);
  });

  it("does not take the last whole number for an optimum", () => {
    const result = search(formula("3*n - n^2", [{ name: "n", lower: 0, integer: true }]));
    expect(result.verdict).toBe("unsettled");
  });

  it.each([1, 2, 3])("finds what lies inside the gap of a large value, with seed %d", (seed) => {
    const solve = (expression, variables) => optimize({ problem: formula(expression, variables), seed });
    const ripples = solve("1e8 + sum((x[i] - 2)^2 - 10*cos(2*pi*x[i]) for i in 0..3)", [{ name: "x", size: 4 }]);
    expect(ripples).toMatchObject({ verdict: "optimal", best: { value: expect.closeTo(1e8 - 40, 5) } });
    expect(ripples.bound).toBeGreaterThan(1e8 - 40.01);
    const fixedCost = solve("1e6*z + (x - 20)^2/100 + sin(3*x)", [{ name: "x" }, scalar("z", 1, 2)]);
    expect(fixedCost.best.x).toEqual([expect.closeTo(20.42, 2), 1]);
    expect(solve("600000/q + 0.15*q", [{ name: "q", lower: 1, integer: true }]).best.x).toEqual([2000]);
  });

  it("counts restarts as arrivals although a point has gained by the constraints' tolerance", () => {
    const ledger = {
      ...createLedger(1, true),
      prices: {},
      best: { x: Float64Array.of(1), value: 5, infeasibility: 0 },
    };
    const { space } = new Coordinates(buildProblem(formula("x", [scalar("x", 0, 9)])));
    const outcome = {
      x: Float64Array.of(2),
      value: 4.999_99,
      infeasibility: 0,
      standing: "settled",
      independent: true,
    };
    expect(withoutUnearnedGain(ledger, space, outcome)).toEqual({
      ...ledger.best,
      standing: "passing",
      independent: true,
    });
  });

  it("converges on a kinked formula, whose rough descents all stop short", () => {
    const data = { t: Array.from({ length: 12 }, (_, i) => Math.sin(3 * i)) };
    const expression = "sum(cosh(x[i] + x[mod(i + 1, 12)] - t[i]) + 0.3*abs(x[i]) for i in 0..11)";
    const result = search(formula(expression, [{ name: "x", size: 12, lower: -3, upper: 5 }], { data }));
    expect(result.verdict).toBe("converged");
    expect(result.evaluations).toBeLessThan(45_000);
  });

  it("holds an objective in tiny units to its own scale", () => {
    const { best } = search(formula("1e-12*(x - 3)^2", [scalar("x", -10, 10)], { optimum: 0 }));
    expect(best).toMatchObject({ x: [expect.closeTo(3, 4)], error: 0 });
  });

  it.each(["-x - y^2", "x + sin(y)"])("calls %s unbounded where x has no bounds", (expression) => {
    const result = search(formula(expression, [{ name: "x" }, scalar("y", -1, 1)]));
    expect(result).toMatchObject({ verdict: "unbounded", stopReason: "exhausted", minima: [] });
  });

  it("calls an objective that overflows unbounded, but only if no bounded variable can be the cause", () => {
    expect(search(formula("-exp(x)", free("x"))).verdict).toBe("unbounded");
    expect(search(formula("-exp(x) + y^2", [scalar("x", 0, 800), { name: "y" }])).verdict).toBe("unsettled");
  });

  it.each([
    ["(x - 1e30)^2 - 1e60", [{ name: "x" }]],
    ["1/x", [{ name: "x", lower: 1 }]],
  ])("does not call %s unbounded", (expression, variables) => {
    expect(search(formula(expression, variables)).verdict).not.toBe("unbounded");
  });
});

describe("feasibility", () => {
  it("keeps a point that meets the tolerance", () => {
    const variables = [scalar("n", 1, 20, true), scalar("m", 1, 20, true)];
    const result = search(formula("n", variables, { constraints: ["0.3333333*n == m"], sense: "maximize" }));
    expect(result).toMatchObject({ verdict: "optimal", bound: 18, gap: 0, best: { x: [18, 6], feasible: true } });
  });

  it("holds a constraint to the size of its own terms, in any units", async () => {
    const property = fc.property(fc.integer({ min: -6, max: 2 }), fc.nat(), (power, seed) => {
      const problem = formula("-x", [scalar("x", 0, 1e4)], { constraints: [`x^4 <= 1e${4 * power}`] });
      expect(search(problem, { seed }).best.x[0] / 10 ** power).toBeCloseTo(1, 5);
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it("meets an equality whose terms all vanish", () => {
    const problem = formula("(x - 3)^2", [scalar("x", 1, 5)], { constraints: ["sin(x) == 0"] });
    expect(search(problem).best).toMatchObject({ feasible: true, x: near(Math.PI) });
  });

  it("gives an infeasible point no error", () => {
    const result = search(formula("x", [scalar("x", 0, 1)], { constraints: ["x >= 2"], optimum: 2 }));
    expect(result).toMatchObject({ verdict: "unsettled", best: { error: null, feasible: false }, minima: [] });
    expect(codesOf(result)).toEqual(["no-feasible-point"]);
    expect(result.trace.every(({ error }) => error === null)).toBe(true);
  });

  it.each([
    ["minimize", "x + y", "x^2 + y^2 <= 2", -0.5],
    ["minimize", "x + y", "2 >= x^2 + y^2", 0.5],
    ["maximize", "-x - y", "x^2 + y^2 == 2", 0.5],
  ])("prices a constraint by its right side: %s %s with %s", (sense, expression, constraint, multiplier) => {
    const { best } = search(formula(expression, wide("x", "y"), { constraints: [constraint, "x <= 4"], sense }));
    expect(best.x).toEqual(near(-1, -1));
    expect(best.constraints).toMatchObject([
      { active: true, slack: expect.closeTo(0, 9), multiplier: expect.closeTo(multiplier, 6) },
      { active: false, slack: expect.closeTo(5, 6), multiplier: 0 },
    ]);
  });
});

describe("scale", () => {
  it.each([wide, free])("finds a narrow bell, and ripples, whatever the bounds", (declare) => {
    expect(search(formula("-exp(-(x - 1)^2 - (y - 2)^2)", declare("x", "y"))).best.x).toEqual(near(1, 2));
    const ripples = "(x - 5000)^2 + (y + 3)^2 - 10*cos(2*pi*x) - 10*cos(2*pi*y)";
    expect(search(formula(ripples, declare("x", "y"))).best.x).toEqual(near(5000, -3));
  });

  it("tries the guess first, and searches on its scale", () => {
    const problem = formula("-exp(-(x/1e-9 - 4)^2)", [{ name: "x", initial: 3e-10 }]);
    expect(search(problem, { maxEvaluations: 1 }).best.x).toEqual([3e-10]);
    expect(search(problem).best.x[0] / 1e-9).toBeCloseTo(4, 6);
  });

  it("searches by ratios, and meets a log-scaled bound exactly", () => {
    const variables = ["x", "y"].map((name) => ({ name, lower: 3e-12, upper: 7, scale: "log" }));
    const { best } = search(formula("-exp(-(log10(x) + 8)^2) - y", variables, { constraints: ["x*y >= 1e-20"] }));
    expect([best.x[0] / 1e-8, best.x[1]]).toEqual([expect.closeTo(1, 5), 7]);
  });
});

describe("minima", () => {
  it.each([1, 2, 3])("lists Himmelblau's four in a wide box, with seed %d", (seed) => {
    const { minima } = search(formula("(x^2 + y - 11)^2 + (x + y^2 - 7)^2", wide("x", "y")), { minima: 10, seed });
    expect(minima.map(({ x }) => x.map(Math.round).join()).sort()).toEqual(["-3,3", "-4,-3", "3,2", "4,-2"]);
  });

  it("lists no point of a kinked slope", () => {
    const variables = ["x", "y", "z"].map((name) => scalar(name, -5, 5));
    const { minima } = search(formula("100*abs(x - y) + 30*abs(y + z) + abs(x - 1)", variables), { minima: 5 });
    expect(minima.map(({ x }) => x)).toEqual([near(1, 1, -1)]);
  });
});

describe("findings", () => {
  const data = { t: [0, 1, 2, 3, 4], y: [5, 2.9, 1.9, 1.1, 0.7] };
  const fit = (model, variables, columns = data) =>
    search(formula(`sum((${model} - y[i])^2 for i in 0..len(t)-1)`, variables, { data: columns }));
  const [a, b, k] = ["a", "b", "k"].map((name) => scalar(name, 0.1, 9));

  it.each([
    [[], [], "a*exp(-k*t[i])", [a, k]],
    [["at-bound"], ["k"], "a*exp(-k*t[i])", [a, scalar("k", 0, 0.2)]],
    [["not-identifiable"], ["a", "b"], "a*b*exp(-k*t[i])", [a, b, k]],
    [["unused-variable"], ["b"], "a*exp(-k*t[i])", [a, b, k]],
    [["unused-data"], [], "a*exp(-k*t[i])", [a, k], { ...data, t: [0, 1, 2] }],
  ])("finds %j of %j", (codes, names, model, variables, columns) => {
    const result = fit(model, variables, columns);
    expect(codesOf(result)).toEqual(codes);
    expect(result.findings.flatMap((finding) => finding.variables)).toEqual(names);
    expect(result.warnings).toEqual(result.findings.map(({ detail }) => detail));
    expect(result.minima.filter(({ value }) => value < result.best.value + 1e-9)).toHaveLength(1);
  });

  it.each([
    [["runs-away"], "log1p(exp(-a - b)) + log1p(exp(a - 3*b))"],
    [["runs-away"], "exp(-a) + cosh(b - 2)"],
    [[], "cosh(a - 400) + cosh(b - 2)"],
  ])("finds %j in %s with no bounds", (codes, expression) => {
    expect(codesOf(optimize({ problem: formula(expression, free("a", "b")), seed: 1 }))).toEqual(codes);
  });

  it("finds a variable that runs away along a constraint", () => {
    const variables = ["x", "y"].map((name) => ({ name, lower: 0 }));
    const result = optimize({ problem: formula("y", variables, { constraints: ["x*y >= 1"] }), seed: 1 });
    expect(result.findings).toMatchObject([{ code: "runs-away", variables: ["x"] }]);
  });

  it("puts variables exactly on a bound of 0, and names many in one finding", () => {
    const result = search(formula("sum((x[i] + 1)^2 for i in 0..8)", [{ name: "x", size: 9, lower: 0, upper: 1 }]));
    expect(result.findings.map(({ code, variables }) => [code, variables.length])).toEqual([["at-bound", 9]]);
    expect(result.best.x).toEqual(new Array(9).fill(0));
  });

  it("does not call a minimum flat that a large residual curves", () => {
    expect(codesOf(search(formula("(x + y - 2)^2 + ((x - y)^2 + 1)^2", wide("x", "y"))))).toEqual([]);
  });
});

it.each([
  { kind: "bound", bound: 5 },
  { kind: "infeasible", conflict: [0] },
])("withdraws a claim that a feasible point refutes, and believes no later one: $kind", (claim) => {
  const proof = createProof();
  addClaim(proof, claim);
  testProof(proof, 4);
  addClaim(proof, claim);
  expect(proof).toEqual({ ...createProof(), refuted: true });
});

it("words a verdict with its bound", () => {
  const result = { ...search(BOWL), bound: -0.25 };
  expect(describeVerdict(result, String)).toEqual({
    headline: "Converged",
    explanation: expect.stringMatching(/not a proof.*beats -0\.25/),
  });
});
