// A run is repeated with every call of its evaluator made twice. The difference is the evaluator's time, and the rest
// is the solver's and the runner's, with no timer inside the loop.
import { CEC2013_DIMENSIONS } from "../../src/problems/cec2013/index.ts";
import type { Evaluator } from "../../src/problems/evaluator.ts";
import { buildProblem, type Problem } from "../../src/problems/problem.ts";
import type { ProblemSpec } from "../../src/problems/spec.ts";
import { planRun, Run } from "../../src/run/index.ts";
import { figure, table } from "../markdown.ts";
import { cpuTime } from "../timing.ts";
import { shiftedRastrigin } from "./rastrigin.ts";

const DIMENSIONS = [10, 30, 50, 100, 200];
/** Rotated Schwefel: no run solves it and stops early. */
const BLACK_BOX = 15;

function doubled(evaluator: Evaluator): Evaluator {
  const twice = <Arguments extends unknown[]>(method: (...values: Arguments) => void) => {
    return (...values: Arguments): void => {
      method.apply(evaluator, values);
      method.apply(evaluator, values);
    };
  };
  const { constraints, leastSquares, cost, evaluate, differentiate } = evaluator;
  return {
    constraints,
    leastSquares,
    cost,
    evaluate: twice(evaluate),
    differentiate: differentiate && twice(differentiate),
  };
}

function timePerEvaluation(problem: Problem): number {
  const run = Run.start(problem, planRun(problem, { algorithm: "ipog-mvmo", seed: 1 }, "job"));
  return cpuTime(() => run.advance()) / run.evaluations;
}

/** The solver's nanoseconds for each evaluation, and the objective's. */
function split(spec: ProblemSpec): string[] {
  const problem = buildProblem(spec);
  const slowed = { ...problem, evaluator: problem.evaluator && doubled(problem.evaluator) };
  let [once, twice] = [Infinity, Infinity];
  for (let round = 0; round < (problem.dimension < 100 ? 5 : 2); round++) {
    once = Math.min(once, timePerEvaluation(problem));
    twice = Math.min(twice, timePerEvaluation(slowed));
  }
  return [2 * once - twice, twice - once].map(figure);
}

export function solverSection(): string {
  const rows = DIMENSIONS.map((dimension) => [
    dimension,
    ...split(shiftedRastrigin(dimension)),
    ...(CEC2013_DIMENSIONS.includes(dimension) ? split({ kind: "cec2013", function: BLACK_BOX, dimension }) : ["", ""]),
  ]);
  const columns = ["Rastrigin", `F${BLACK_BOX}`].flatMap((name) => [`${name}: solver (ns)`, "objective (ns)"]);
  return table(["D", ...columns], rows);
}
