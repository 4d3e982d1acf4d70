import { describe, expect, test } from "vitest";
import { optimize, Run } from "../../../src/run/index.ts";
import { box, solveBlackBox, startBlackBox, sum } from "./black-box.ts";

const bowl = (x) => sum(x, (value, i) => (i + 1) * (value - 1 - 0.5 * (x[i - 1] ?? 0)) ** 2);
const rugged = (x) =>
  sum(x, (value, i) => Math.abs(value + 0.3 * (x[i - 1] ?? 0)) + 5 * Math.abs(Math.sin(3 * value + 1)));

describe.each(["cma-es", "l-shade", "auto"])("%s", (algorithm) => {
  const solve = (objective, variables, settings = {}) =>
    solveBlackBox(objective, variables, { algorithm, ...settings });

  test.each([
    ["one variable", ([x]) => Math.abs(x - 0.3) + Math.sin(5 * (x - 0.3)) ** 2, box(1, -4, 9), 1e-9],
    ["an optimum on the bounds", (x) => sum(x, (value, i) => (i % 2 ? value - 1 : 3 - value)), box(6, 1, 3), 1e-9],
    ["plateaus", (x) => sum(x, (value) => Math.floor(Math.abs(value - 2))), box(5, -20, 20), 0],
    ["mostly failed points", (x) => (x[0] > 0.8 && x[0] < 1.1 ? bowl(x) : Number.NaN), box(3, -5, 5), 1e-9],
    ["integers", (x) => sum(x, (value, i) => (i + 1) * (value - 7 * i) ** 2), box(12, -100, 100, true), 0],
    ["binary variables", (x) => sum(x, (value, i) => Math.abs(value - (i % 2))), box(40, 0, 1, true), 0],
    ["ranges of 1e-12 and 1e9", (x) => bowl([x[0] * 1e12, x[1] / 1e9]), box(2, [0, 0], [5e-12, 5e9]), 1e-12],
    ["a tiny objective", (x) => 1e-200 * bowl(x), box(4, -5, 5), 1e-212],
    ["an offset objective", (x) => 1e6 + bowl(x), box(4, -5, 5), 1e6 + 1e-7],
    ["the widest box", (x) => bowl(x.map((value) => value / 1e149)), box(3, -1e150, 1e150), 1e-12],
  ])("solves %s", (_name, objective, variables, target) => {
    expect(solve(objective, variables, { target }).stopReason).toBe("target");
  });

  test("meets an inequality and an equality, with an integer beside them", () => {
    const variables = [...box(2, -5, 5), { name: "n", lower: 0, upper: 9, integer: true }];
    const expression = "x[0]^2 + x[1]^2 + (n - 3.4)^2";
    const problem = { kind: "expression", expression, variables, constraints: ["x[0] + x[1] == n", "x[0] >= 2"] };
    const { best } = optimize({ problem, algorithm, seed: 1 });
    expect(best).toMatchObject({ feasible: true, value: expect.closeTo(5.16, 4), variables: { n: 3 } });
  });

  test("improves on a start in a basin too narrow to find", () => {
    const needle = (x) => Math.min(1, 20 * bowl(x));
    const settings = { start: [[1.05, 1.5, 1.8, 1.9]], maxEvaluations: 20_000 };
    expect(solve(needle, box(4, -5, 5), settings).best.value).toBeLessThan(1e-6);
  });

  test("spends exactly its budget, however small", () => {
    for (const maxEvaluations of [1, 2, 5, 17, 300]) {
      expect(solve(rugged, box(3, -5, 5), { maxEvaluations }).evaluations).toBe(maxEvaluations);
    }
  });

  test("has no liking for the centre of the box", () => {
    const firsts = Array.from({ length: 200 }, (_, seed) => solve(bowl, box(1, -1, 1), { seed, maxEvaluations: 1 }));
    expect(firsts.filter(({ best }) => Math.abs(best.x[0]) > 0.5).length).toBeGreaterThan(75);
  });

  test("resumes exactly, through many restarts", () => {
    const start = () => startBlackBox(rugged, box(2, -5, 5), { algorithm, maxEvaluations: 40_000 });
    const whole = start();
    whole.advance();
    let run = start();
    while (run.stopReason === null) {
      run.advance({ evaluations: 211 });
      run = Run.restore(run.problem, run.save());
    }
    expect(run.result()).toEqual(whole.result());
  });

  test("gets the whole of a CEC2013 budget in one request", () => {
    const result = optimize({ problem: { kind: "cec2013", function: 8, dimension: 10 }, algorithm, seed: 1 });
    expect(result.evaluations).toBe(100_000);
  });
});
