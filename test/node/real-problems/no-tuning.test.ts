import { describe, expect, it } from "vitest";
import { PROBLEMS } from "../../../bench/problems/set/index.ts";
import { optimize } from "../../../src/run/index.ts";
import { ALGORITHM_NAMES } from "../../../src/solvers/algorithms.ts";
import { formula, scalar } from "../run/samples.ts";

const ONE_OF_EACH_KIND = [
  "cec2006-g05",
  "cec2006-g10",
  "assignment-5",
  "tension-spring",
  "kocis-grossmann",
  "large-integers",
  "allocation-12",
  "arrhenius",
  "dose-response",
  "brown-badly-scaled",
  "mixed-units",
  "tiny-corner",
  "tiny-well",
  "offset-rosenbrock",
  "tiny-rastrigin",
  "tiny-constraint",
  "plateaus",
  "curved-kink",
  "mostly-undefined",
];

describe.each(["ipog-mvmo", "auto"])("%s", (algorithm) => {
  it.each(ONE_OF_EACH_KIND)("solves %s from the problem alone", (name) => {
    const { problem, optimum, tolerance } = PROBLEMS.find((entry) => entry.name === name);
    const target = optimum + (problem.sense === "maximize" ? -tolerance : tolerance);
    const { best, stopReason } = optimize({ problem, algorithm, seed: 1, target });
    expect({ stopReason, feasible: best.feasible }).toEqual({ stopReason: "target", feasible: true });
    expect(Math.abs(best.value - optimum)).toBeLessThanOrEqual(1.01 * tolerance);
  });

  it("flags contradictory constraints, and gives the least infeasible point", () => {
    const problem = formula("x + y", [scalar("x", -10, 10), scalar("y", -10, 10)], {
      constraints: ["x >= 2", "3*x <= 3"],
    });
    const { best, warnings } = optimize({ problem, algorithm, seed: 1 });
    // 2 - x = 3x - 3 at x = 1.25.
    expect(best).toMatchObject({ feasible: false, violation: expect.closeTo(0.75, 8) });
    expect(warnings).toEqual([expect.stringContaining("least infeasible")]);
  });

  it("meets an optimum on the bounds exactly, and does not use up a constraint's tolerance", () => {
    const problem = formula("sqrt(a - 0.1) - b + c", [scalar("a", 0.1, 2), scalar("b", -1, 0.7), scalar("c", 0, 5)], {
      constraints: ["c >= 1"],
    });
    expect(optimize({ problem, algorithm, seed: 1 }).best.x).toEqual([0.1, 0.7, expect.closeTo(1, 10)]);
  });

  it("tries every point of a small integer problem, and says that none is left", () => {
    const problem = formula("(a*b - 91)^2 + a/100", [scalar("a", 2, 20, true), scalar("b", 2, 20, true)]);
    expect(optimize({ problem, algorithm, seed: 1 })).toMatchObject({
      stopReason: "exhausted",
      evaluations: 361,
      best: { x: [7, 13] },
    });
  });

  it("descends from a start into a well that sampling would miss", () => {
    const problem = formula("-exp(-(x - 4321)^2 - (y + 987)^2)", [scalar("x", -1e6, 1e6), scalar("y", -1e6, 1e6)]);
    const { best } = optimize({ problem, algorithm, seed: 1, start: [[4320, -986]], maxEvaluations: 1000 });
    expect(best.value).toBeCloseTo(-1, 10);
  });
});

it.each(ALGORITHM_NAMES)("%s makes progress along a curved equality", (algorithm) => {
  const problem = formula("x + 2*y", [scalar("x", -3, 5), scalar("y", -4, 3)], { constraints: ["x^2 + y^2 == 5"] });
  const { best } = optimize({ problem, algorithm, seed: 1 });
  expect(best).toMatchObject({ feasible: true, value: expect.closeTo(-5, 3) });
});
