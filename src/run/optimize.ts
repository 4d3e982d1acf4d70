import { buildProblem, type Problem } from "../evaluate/problem.ts";
import { InputError } from "../model/input-error.ts";
import { toEnginePoint } from "../model/variables.ts";
import type { Result } from "../report/result.ts";
import { type Plan, planRun, type RunRequest } from "./plan.ts";
import { Run } from "./run.ts";

/** The effort for finding one point that meets the formulas. A point that was not `easy` to find is kept as a start. */
const FORMULAS_ALONE = { evaluations: 50_000, work: 1e8, easy: 100 };

/** Checks a request and readies its run. With scope "job" the budget may be more than one request may spend. */
export function startRun(request: RunRequest, scope: "request" | "job", problem = buildProblem(request.problem)): Run {
  const plan = planRun(problem, request, scope);
  return Run.start(problem, problem.formulas ? withFeasibleStart(problem, plan) : plan);
}

/** Solves an external problem's formulas alone, so that a job is never started for which there could be no trial. */
function withFeasibleStart(problem: Problem, plan: Plan): Plan {
  const alone = {
    ...problem,
    evaluator: problem.formulas,
    formulas: null,
    measuredConstraints: 0,
    noisy: false,
    optimum: 0,
  };
  const settings = { seed: plan.seed, maxEvaluations: FORMULAS_ALONE.evaluations };
  const run = Run.start(alone, { ...planRun(alone, settings, "job"), start: plan.start });
  run.advance({ work: FORMULAS_ALONE.work });
  const best = run.result()?.best;
  if (!best?.feasible) {
    const message =
      "No point was found that meets the constraints, so there is nothing to try. Check that they do not contradict each other or the bounds, or give such a point as start.";
    throw new InputError("invalid-request", "/problem/constraints", message);
  }
  return run.evaluations > FORMULAS_ALONE.easy
    ? { ...plan, start: [...plan.start, toEnginePoint(problem, best.x)] }
    : plan;
}

/** The result of a run that has stopped. Throws `no-finite-value` if it has none. */
export function finalResult(run: Run): Result {
  const result = run.result();
  if (result) return result;
  const subject = run.problem.constraintGroups.length > 0 ? "The objective or a constraint" : "The objective";
  const message = `${subject} was NaN or infinite at ${run.evaluations === 1 ? "the one point" : `all ${run.evaluations} points`} tried. Check its domain against the bounds, or give a start point.`;
  throw new InputError("no-finite-value", "/problem", message);
}

/** Solves a request in one piece. Throws an InputError. */
export function optimize(request: RunRequest, scope: "request" | "job" = "request"): Result {
  const run = startRun(request, scope);
  run.advance();
  return finalResult(run);
}
