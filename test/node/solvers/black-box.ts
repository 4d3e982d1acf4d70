import { buildProblem } from "../../../src/evaluate/problem.ts";
import { planRun, Run } from "../../../src/run/index.ts";

export const box = (size, lower, upper, integer = false) => [{ name: "x", size, lower, upper, integer }];
export const sum = (x, term) => x.reduce((total, value, i) => total + term(value, i), 0);

/** Starts a run on a function that gives values only. */
export function startBlackBox(objective, variables, settings) {
  const shape = buildProblem({ kind: "external", variables });
  const { dimension } = shape;
  const evaluator = {
    constraints: [],
    leastSquares: null,
    cost: { value: 100, gradient: 0, gaussNewton: 0 },
    evaluate(points, count, values) {
      for (let k = 0; k < count; k++) values[k] = objective(points.subarray(k * dimension, (k + 1) * dimension));
    },
  };
  const problem = { ...shape, evaluator };
  return Run.start(problem, planRun(problem, { seed: 1, ...settings }, "job"));
}

export function solveBlackBox(objective, variables, settings) {
  const run = startBlackBox(objective, variables, settings);
  run.advance();
  return run.result();
}
