import { describe, expect, it } from "vitest";
import { ALGORITHM_NAMES } from "../../../src/solvers/algorithms.ts";
import { range, solve, squares } from "./support.ts";

const plane = [range("x", -2, 3), range("y", -2, 3)];
const sum = (x) => x.reduce((total, value) => total + value);

describe("formulas", () => {
  it.each([
    ["a half plane", ["x + y <= 1"], ([x, y]) => x + y <= 1, 0.5],
    ["a disc", ["x^2 + y^2 <= 1"], ([x, y]) => x * x + y * y <= 1, (Math.SQRT2 - 1) ** 2],
    ["a narrow corner", ["y <= 0.2*x", "y >= 0.3*x"], ([x, y]) => y <= 0.2 * x && y >= 0.3 * x, 2],
    ["a circle", ["x^2 + y^2 == 4"], ([x, y]) => Math.abs(x * x + y * y - 4) < 1e-9, (2 - Math.SQRT2) ** 2],
    ["the outside of a disc", ["(x - 1)^2 + (y - 0.9)^2 >= 1"], ([x, y]) => (x - 1) ** 2 + (y - 0.9) ** 2 >= 1, 0.81],
  ])("keep every trial in %s, and the best point reaches its edge", (_, constraints, holds, optimum) => {
    const { points, best } = solve((x) => squares(x), { variables: plane, constraints }, { maxEvaluations: 200 });
    expect(points.filter((x) => !holds(x))).toEqual([]);
    expect(best.value).toBeCloseTo(optimum, 6);
  });

  it.each(ALGORITHM_NAMES)("hold for every trial of %s, on weights that add up to 1", (algorithm) => {
    const problem = { variables: [range("w", 0, 1, { size: 4 })], constraints: ["sum(w[i] for i in 0..3) == 1"] };
    const objective = (w) =>
      squares(
        w.map((weight, i) => weight - 0.2 * i),
        0,
      );
    const { points, best } = solve(objective, problem, { algorithm, maxEvaluations: 1500 });
    for (const w of points) expect(sum(w)).toBeCloseTo(1, 9);
    expect(best.value).toBeCloseTo(0.04 / 3, 2);
  });

  it("hold for integers, log scales, listed values and the index of a choice", () => {
    const variables = [
      range("n", 0, 40, { size: 3, integer: true }),
      range("units", 1, 4096, { integer: true, scale: "log" }),
      { name: "batch", values: [16, 64, 256] },
      { name: "method", choices: ["a", "b", "c"] },
    ];
    const constraints = ["n[0] + n[1] + n[2] == 50", "units*batch <= 8192", "method <= 1"];
    const { rounds, evaluations } = solve((x) => squares(x), { variables, constraints }, { maxEvaluations: 40 });
    expect(evaluations).toBe(40);
    for (const { variables: v } of rounds.flat()) {
      expect([sum(v.n), v.units * v.batch <= 8192, v.method === "c"]).toEqual([50, true, false]);
    }
  });

  it("are refused before any trial where no point meets them", () => {
    const problem = { variables: plane, constraints: ["x + y >= 7"] };
    expect(() => solve(() => 0, problem)).toThrow("No point was found that meets the constraints");
  });
});

describe("measured constraints", () => {
  const inDisc = ([x, y]) => ({ value: -x - y, constraints: [x * x + y * y - 2] });

  it("are met to full precision, and reported after the formulas with their multipliers", () => {
    const problem = { variables: plane, measuredConstraints: 1, constraints: ["x <= 2"] };
    const { best } = solve(inDisc, problem, { maxEvaluations: 150 });
    expect(best.value).toBeCloseTo(-2, 6);
    expect(best.constraints).toMatchObject([
      { label: "x <= 2", active: false },
      { label: "constraints[0]", active: true, multiplier: expect.closeTo(-0.5, 3) },
    ]);
  });

  it("count in tiny units too", () => {
    const objective = (x) => ({ ...inDisc(x), constraints: [1e-9 * inDisc(x).constraints[0]] });
    const { best } = solve(objective, { variables: plane, measuredConstraints: 1 }, { maxEvaluations: 150 });
    expect(best).toMatchObject({ feasible: true, value: expect.closeTo(-2, 4) });
  });

  it("may be two that make an equality", () => {
    const objective = ([x, y]) => ({ value: squares([x, y]), constraints: [x * y - 4, 4 - x * y] });
    const { best } = solve(objective, { variables: plane, measuredConstraints: 2 }, { maxEvaluations: 300 });
    expect(best).toMatchObject({ feasible: true, value: expect.closeTo(2, 5) });
  });

  it("give the least infeasible point and a finding where they are never met", () => {
    const objective = (x) => ({ value: 0, constraints: [1 + squares(x)] });
    const { best, findings } = solve(objective, { variables: plane, measuredConstraints: 1 }, { maxEvaluations: 300 });
    expect(best).toMatchObject({ feasible: false, violation: expect.closeTo(1, 2) });
    expect(findings).toMatchObject([{ code: "no-feasible-point" }]);
  });

  it("must be as many as were declared, unless the trial failed", () => {
    const problem = { variables: plane, measuredConstraints: 2 };
    expect(() => solve(inDisc, problem)).toThrow("measuredConstraints is 2, but the value came with 1");
    const failsLeft = (x) => (x[0] < 0 ? null : inDisc(x));
    const { best } = solve(failsLeft, { ...problem, measuredConstraints: 1 }, { maxEvaluations: 200 });
    expect(best.value).toBeCloseTo(-2, 5);
  });
});
