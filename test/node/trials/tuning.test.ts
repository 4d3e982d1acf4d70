import { expect, it } from "vitest";
import { ALGORITHM_NAMES } from "../../../src/solvers/algorithms.ts";
import { range, solve, squares, withNoise } from "./support.ts";

const variables = [
  range("rate", 1e-6, 1, { scale: "log" }),
  range("trees", 10, 3000, { scale: "log", integer: true }),
  { name: "batch", values: [16, 32, 64, 128] },
  { name: "method", choices: ["a", "b", "c", "d"] },
];
const COSTS = { a: 0.6, b: 0.9, c: 0, d: 0.3 };

/** 0 at best, and fails where the rate is high. */
function loss(_, { rate, trees, batch, method }) {
  const logarithms = [Math.log10(rate / 1e-3), Math.log10(trees / 200), Math.log10(batch / 64)];
  return rate > 0.05 ? null : COSTS[method] + squares(logarithms, 0);
}

it("tunes log scales, values and choices together in 50 trials, of which one is a repeat", () => {
  const { best, repeats } = solve(loss, { variables }, { maxEvaluations: 50 });
  expect(best.variables).toMatchObject({ method: "c", batch: 64 });
  expect(best.value).toBeLessThan(0.02);
  expect(repeats).toBe(1);
});

it("tunes under a measured constraint", () => {
  const objective = (x, named) => ({ value: loss(x, named), constraints: [named.trees * named.batch - 6400] });
  const { best } = solve(objective, { variables, measuredConstraints: 1 }, { maxEvaluations: 100 });
  expect(best).toMatchObject({ feasible: true, variables: { method: "c" } });
  expect(best.value).toBeLessThan(0.12);
});

it("tunes under noise", () => {
  const noisyLoss = withNoise(loss, 0.2);
  const objective = (x, named) => (loss(x, named) === null ? null : noisyLoss(x, named));
  const { best } = solve(objective, { variables, noisy: true }, { maxEvaluations: 100 });
  expect(loss(best.x, best.variables)).toBeLessThan(0.2);
});

it("ends once every point has been tried, where the budget is larger than a log-scaled range", () => {
  const { best, points, stopReason } = solve(([n]) => Math.abs(n - 7), {
    variables: [range("n", 1, 12, { scale: "log", integer: true })],
  });
  expect([best.x, stopReason]).toEqual([[7], "exhausted"]);
  expect(points.length).toBeLessThan(16);
});

it.each(ALGORITHM_NAMES)("hands out exactly batchSize new trials at a time with %s", (algorithm) => {
  const problem = { variables: [range("x", -4, 5, { size: 3 })], constraints: ["x[0] + x[1] <= 1"] };
  for (const batchSize of [1, 8]) {
    const { rounds, repeats } = solve((x) => squares(x), problem, { algorithm, batchSize, maxEvaluations: 200 });
    expect(rounds.map((trials) => trials.length)).toEqual(Array(200 / batchSize).fill(batchSize));
    expect(repeats).toBe(1);
  }
});

it.each([
  ["tuning", () => loss, { variables, constraints: ["trees*batch <= 50000"] }, 30],
  ["noise", () => withNoise((x) => squares(x), 1), { variables: [range("x", -4, 5, { size: 2 })] }, 150],
  [
    "measured constraints",
    () => (x) => ({ value: squares(x), constraints: [x[0] + x[1]] }),
    { variables: [range("x", -4, 5, { size: 2 })], measuredConstraints: 1 },
    60,
  ],
])("gives one result for %s, however often the run is restored", (_, objective, problem, maxEvaluations) => {
  const settings = {
    maxEvaluations,
    batchSize: 3,
    start:
      problem.variables === variables
        ? []
        : [
            [0, 0],
            [1, 2],
            [3, 3],
            [2, 1],
          ],
  };
  const [whole, restored] = [false, true].map((restores) =>
    solve(objective(), problem, settings, restores).run.result(),
  );
  expect(restored).toEqual(whole);
});
