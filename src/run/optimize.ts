import { buildProblem } from "../evaluate/problem.ts";
import { InputError } from "../model/input-error.ts";
import type { Result } from "../report/result.ts";
import { planRun, type RunRequest } from "./plan.ts";
import { Run } from "./run.ts";

/** Checks a request and readies its run. With scope "job" the budget may be more than one request may spend. */
export function startRun(request: RunRequest, scope: "request" | "job"): Run {
  const problem = buildProblem(request.problem);
  return Run.start(problem, planRun(problem, request, scope));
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
