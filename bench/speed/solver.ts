// The wall clock gives the objective's share of a run, and that share splits the run's CPU time.
import { CEC2013_DIMENSIONS } from "../../src/evaluate/cec2013/index.ts";
import type { Evaluator } from "../../src/evaluate/evaluator.ts";
import { buildProblem, type Problem } from "../../src/evaluate/problem.ts";
import type { ProblemSpec } from "../../src/model/spec.ts";
import { planRun, Run } from "../../src/run/index.ts";
import { figure, table } from "../markdown.ts";
import { cpuTime } from "../timing.ts";
import { shiftedRastrigin } from "./rastrigin.ts";

const DIMENSIONS = [10, 30, 50, 100, 200];
/** A composition, which runs seldom solve, so that they spend their whole budget. */
const BLACK_BOX = 24;

/** Nanoseconds for each evaluation. */
function timeRun(problem: Problem, evaluator: Evaluator): { solver: number; objective: number } {
  let inside = 0;
  const { constraints, leastSquares, cost } = evaluator;
  const timed: Evaluator = {
    constraints,
    leastSquares,
    cost,
    evaluate(points, count, values, sides): void {
      inside -= performance.now();
      evaluator.evaluate(points, count, values, sides);
      inside += performance.now();
    },
  };
  if (evaluator.differentiate) {
    timed.differentiate = (point, into): void => {
      inside -= performance.now();
      evaluator.differentiate?.(point, into);
      inside += performance.now();
    };
  }
  const settings = { seed: 1, stopWhenConverged: false, options: { prove: false } };
  const run = Run.start({ ...problem, evaluator: timed }, planRun(problem, settings, "job"));
  const start = performance.now();
  const time = cpuTime(() => run.advance()) / run.evaluations;
  const share = inside / (performance.now() - start);
  return { solver: time * (1 - share), objective: time * share };
}

function split(spec: ProblemSpec): string[] {
  const problem = buildProblem(spec);
  const { evaluator, dimension } = problem;
  if (!evaluator) throw new Error("The problem has no evaluator.");
  const rounds = Array.from({ length: dimension < 100 ? 3 : 1 }, () => timeRun(problem, evaluator));
  const [{ solver, objective }] = rounds.sort((a, b) => a.solver - b.solver);
  return [solver, objective].map(figure);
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
