import * as fc from "fast-check";
import { expect, it } from "vitest";
import { buildProblem } from "../../../src/evaluate/problem.ts";
import { Coordinates } from "../../../src/run/coordinates.ts";
import { measureScales, scoreBatch } from "../../../src/run/feasibility.ts";
import { Batch } from "../../../src/solvers/batch.ts";
import { localSearch, startLocalSearch } from "../../../src/solvers/local/ipm/index.ts";
import { formula, scalar } from "../run/samples.ts";

/** One local search on an expression, with nothing global around it. */
function descend(spec, start, settings = {}) {
  const free = new Coordinates(buildProblem(spec));
  const { space } = free;
  const batch = new Batch(space);
  const scales = measureScales(space.constraints, batch);
  const context = { space, spent: 0, constraintScales: scales, spend() {} };
  const search = startLocalSearch(context, Float64Array.from(start), {
    scale: space.box.width,
    until: 5000,
    ...settings,
  });
  while (localSearch.ask(search, context, batch)) {
    if (batch.kind === "derivatives") free.differentiate(batch);
    else {
      context.spent++;
      free.evaluate(batch, 0, 1);
      scoreBatch(free, space.constraints, scales, batch);
    }
    localSearch.tell(search, context, batch);
  }
  return { ...search, evaluations: context.spent };
}

// On [0, 1], t·x - log(x) - log(1 - x) is least where t·x² - (t + 2)·x + 1 = 0.
it.each([
  [4, 0.19098300562505258],
  [1000, 0.000999000000999998],
])("reaches the minimiser of t·F + φ for t = %d, as in Algorithm 2", (t0, centre) => {
  const { current } = descend(formula("x", [scalar("x", 0, 1)]), [0.9], { barrier: { t0, mu: 10, epsilon: 0.5 / t0 } });
  expect(current.x[0] / centre).toBeCloseTo(1, 1.5);
});

it("follows the paper's schedule on Ax = b until D/t is epsilon, which bounds the error", () => {
  const problem = formula("x + 2*y", [scalar("x", 0, 2), scalar("y", 0, 2)], { constraints: ["x + y == 1"] });
  const { current } = descend(problem, [0.3, 1.5], { barrier: { t0: 1, mu: 10, epsilon: 1e-6 } });
  expect(current.x[0] + current.x[1]).toBeCloseTo(1, 10);
  // The last t is 1e6, and the one active bound is then 1/t away.
  expect(current.x[1] / 1e-6).toBeCloseTo(1, 0);
});

it("finds the point and multipliers of the KKT conditions", () => {
  // At (-1, -1): (1, 1) + λ·(2x, 2y) = 0 gives λ = 1/2.
  const problem = formula("x + y", [scalar("x", -5, 3), scalar("y", -4, 9)], {
    constraints: ["x^2 + y^2 <= 2", "x <= 2"],
  });
  const { best, model, evaluations } = descend(problem, [2.5, 7], { precision: "rough" });
  expect(best.value).toBeCloseTo(-2, 10);
  expect(model.multipliers[0]).toBeCloseTo(0.5, 4);
  expect(model.multipliers[1]).toBeCloseTo(0, 6);
  expect(evaluations).toBeLessThan(60);
});

it("projects any point onto a box exactly, in any units", async () => {
  const units = fc.integer({ min: -12, max: 9 }).map((power) => 10 ** power);
  const share = fc.integer({ min: -100, max: 200 }).map((percent) => (percent + 0.5) / 100);
  const property = fc.property(units, units, units, share, share, (a, b, size, p, q) => {
    const problem = formula(`${size}*(cosh(x/${a} - ${p}) + cosh(y/${b} - ${q}))`, [
      scalar("x", 0, a),
      scalar("y", 0, b),
    ]);
    const { best } = descend(problem, [0.7 * a, 0.2 * b]);
    for (const [found, wanted] of [
      [best.x[0] / a, p],
      [best.x[1] / b, q],
    ]) {
      if (wanted < 0 || wanted > 1) expect(found).toBe(wanted < 0 ? 0 : 1);
      else expect(found).toBeCloseTo(wanted, 6);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

it("stays in the well where it starts, beside the box's edge as at its centre", () => {
  const problem = formula("-cos(x)", [scalar("x", -100, 100)]);
  for (const well of [-15, 0, 15]) {
    const { best } = descend(problem, [2 * Math.PI * well + 0.5], { firstStep: 0.001 });
    expect(best.x[0]).toBeCloseTo(2 * Math.PI * well, 6);
  }
});

it("fits a line with redundant equalities in a few steps", () => {
  const problem = formula("sum((a + b*t[i] - y[i])^2 for i in 0..2)", [scalar("a", -9, 9), scalar("b", -9, 9)], {
    data: { t: [0, 1, 2], y: [1, 3, 4] },
    constraints: ["a + b == 3", "2*a + 2*b == 6"],
  });
  const { best, evaluations } = descend(problem, [5, 5], { precision: "rough" });
  // With a = 3 - b the residuals are 2 - b, 0 and b - 1.
  expect([...best.x]).toEqual([expect.closeTo(1.5, 7), expect.closeTo(1.5, 7)]);
  expect(evaluations).toBeLessThan(15);
});
