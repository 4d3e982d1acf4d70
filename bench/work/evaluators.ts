// The evaluators alone, against the costs that they state.

import { CEC2013_FUNCTIONS } from "../../src/evaluate/cec2013/index.ts";
import { buildProblem } from "../../src/evaluate/problem.ts";
import { Random } from "../../src/math/random.ts";
import type { ProblemSpec } from "../../src/model/spec.ts";
import { table } from "../markdown.ts";
import { PROBLEMS } from "../problems/set/index.ts";
import { cpuTimePerCall } from "../timing.ts";
import { HARD_PROBLEMS } from "./hard-problems.ts";
import { type Ratio, SPREAD_COLUMNS, spreadOf } from "./measure.ts";

const BATCH = 32;
const ROUNDS = 3;
const SAMPLE_NANOSECONDS = 4e6;

function bestTime(work: () => void): number {
  return Math.min(...Array.from({ length: ROUNDS }, () => cpuTimePerCall(work, SAMPLE_NANOSECONDS)));
}

function measure(name: string, spec: ProblemSpec): { value: Ratio; derivatives?: Ratio } {
  const { evaluator, dimension, lower, upper } = buildProblem(spec);
  if (!evaluator) throw new Error(`${name} has no evaluator.`);
  const random = new Random(1);
  const points = Float64Array.from({ length: BATCH * dimension }, (_, k) => {
    const i = k % dimension;
    return lower[i] + (upper[i] - lower[i]) * random.uniform();
  });
  const { cost, constraints, leastSquares } = evaluator;
  const [values, sides] = [new Float64Array(BATCH), new Float64Array(BATCH * constraints.length)];
  const value = { name, ratio: bestTime(() => evaluator.evaluate(points, BATCH, values, sides)) / BATCH / cost.value };
  if (!evaluator.differentiate) return { value };
  const into = {
    gradient: new Float64Array(dimension),
    jacobian: new Float64Array(constraints.length * dimension),
    gaussNewton: leastSquares && new Float64Array(dimension * dimension),
  };
  const work = cost.gradient + (leastSquares ? cost.gaussNewton : 0);
  return { value, derivatives: { name, ratio: bestTime(() => evaluator.differentiate?.(points, into)) / work } };
}

export function evaluatorsSection(): string {
  const functions = [2, 10, 30, 100].flatMap((dimension) =>
    CEC2013_FUNCTIONS.map(({ function: n }) =>
      measure(`F${n}, D = ${dimension}`, { kind: "cec2013", function: n, dimension }),
    ),
  );
  const expressions = [...PROBLEMS, ...HARD_PROBLEMS]
    .filter(({ problem }) => problem.kind === "expression")
    .map(({ name, problem }) => measure(name, problem));
  return table(
    ["evaluator", ...SPREAD_COLUMNS],
    [
      spreadOf(
        "CEC2013 values",
        functions.map(({ value }) => value),
      ),
      spreadOf(
        "expression values",
        expressions.map(({ value }) => value),
      ),
      spreadOf(
        "expression derivatives",
        expressions.flatMap(({ derivatives }) => derivatives ?? []),
      ),
    ],
  );
}
