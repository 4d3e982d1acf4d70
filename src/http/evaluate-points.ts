import type { Context } from "hono";
import type { Evaluator } from "../evaluate/evaluator.ts";
import { buildProblem } from "../evaluate/problem.ts";
import { largestViolation } from "../evaluate/violation.ts";
import { InputError } from "../model/input-error.ts";
import { EXACT_LIMITS } from "../model/limits.ts";
import type { ProblemSpec } from "../model/spec.ts";
import { layOutVariables } from "../model/variables.ts";
import { RUN_LIMITS } from "../run/index.ts";
import type { EvaluateRequest, Evaluation } from "../schema/evaluate.ts";
import { REQUEST_LIMITS } from "../schema/index.ts";
import { joinQueue } from "./backlog.ts";
import type { AppEnv } from "./env.ts";
import { ApiError } from "./errors.ts";
import { checkInTurn, FIRST_TURN_WORK, type Steps, stepInTurns } from "./in-turn.ts";

/** Keeps the table of constraint values small. */
const BATCH_POINTS = 256;
/** The work between two chances to give up the thread. */
const STEP_WORK = 5e6;
/** What a parsed point holds in memory. */
const BYTES_PER_NUMBER = 8;
const NUMBERS_PER_LIST = 6;
/** The cube root of machine epsilon, which balances a central difference's two errors. */
const DIFFERENCE = 6e-6;

/** Numbers that are not finite are left for JSON to write as null. */
export async function evaluateInTurn(c: Context<AppEnv>, request: EvaluateRequest): Promise<Evaluation> {
  const answer = await checkInTurn(c, (turn) => {
    const steps = evaluatePoints(request);
    let step = steps.next();
    for (; !step.done && turn.work <= FIRST_TURN_WORK; step = steps.next()) turn.work += step.value;
    return step.done ? step.value : null;
  });
  if (answer) return answer;
  joinQueue(c, BYTES_PER_NUMBER * request.points.length * (request.points[0].length + NUMBERS_PER_LIST));
  // It starts afresh, so that no compiled problem is held while it waits.
  return stepInTurns(c, "evaluations", evaluatePoints(request));
}

function* evaluatePoints({ problem, points, gradient = false }: EvaluateRequest): Steps<Evaluation> {
  const { evaluator, dimension } = buildProblem(withUnlistedValues(problem));
  if (!evaluator)
    throw new InputError("invalid-request", "/problem/kind", "Only you can evaluate an external problem.");
  const misfit = points.findIndex((x) => x.length !== dimension);
  if (misfit >= 0) {
    const message = `The point has ${points[misfit].length} numbers; the problem has ${dimension}.`;
    throw new InputError("invalid-request", `/points/${misfit}`, message);
  }
  const work = workPerPoint(evaluator, dimension, gradient);
  const numbers = 2 + (gradient ? dimension : 0);
  const most = Math.max(
    1,
    Math.floor(Math.min(RUN_LIMITS.requestWork / work, REQUEST_LIMITS.evaluateNumbers / numbers)),
  );
  if (points.length > most) {
    const detail = `One request may evaluate at most ${most} points of this problem. Send them in parts.`;
    throw new ApiError("too-large", detail, { errors: [{ pointer: "/points", detail }] });
  }
  const evaluation: Evaluation = { values: [], violations: [], gradients: gradient ? [] : undefined };
  const size = Math.max(1, Math.min(BATCH_POINTS, Math.floor(STEP_WORK / work)));
  for (let from = 0; from < points.length; from += size) {
    const part = points.slice(from, from + size);
    const { values, violations } = valuesAt(evaluator, part, dimension);
    evaluation.values.push(...values);
    evaluation.violations.push(...violations);
    evaluation.gradients?.push(
      ...part.map((x, k) => (Number.isFinite(values[k]) ? gradientAt(evaluator, x) : x.map(() => null))),
    );
    if (from + size < points.length) yield size * work;
  }
  return evaluation;
}

/** A variable with `values` becomes a plain number, so that any value of it is evaluated as it is given. */
function withUnlistedValues(problem: ProblemSpec): ProblemSpec {
  if ((problem.kind !== "expression" && problem.kind !== "fit") || !problem.variables) return problem;
  // The lists are checked all the same.
  layOutVariables(problem.variables, EXACT_LIMITS.dimension);
  const variables = problem.variables.map((each) => (each.values ? { name: each.name, size: each.size } : each));
  return { ...problem, variables };
}

function workPerPoint(evaluator: Evaluator, dimension: number, gradient: boolean): number {
  const { cost, constraints } = evaluator;
  const valueWork = cost.value + 6 * constraints.length;
  // A large model compiles its derivatives on first use, and may have no room for them.
  if (!gradient) return valueWork;
  const exactWork = cost.gradient + 2 * constraints.length * dimension;
  return valueWork + (evaluator.differentiate ? exactWork : 2 * dimension * (cost.value + 20 * dimension));
}

function valuesAt(
  evaluator: Evaluator,
  points: number[][],
  dimension: number,
): Record<"values" | "violations", number[]> {
  const shapes = evaluator.constraints;
  const size = Math.min(points.length, BATCH_POINTS);
  const [rows, batch, constraints] = [dimension, 1, shapes.length].map((width) => new Float64Array(size * width));
  const values: number[] = [];
  const violations: number[] = [];
  for (let from = 0; from < points.length; from += size) {
    const count = Math.min(size, points.length - from);
    for (let k = 0; k < count; k++) rows.set(points[from + k], k * dimension);
    evaluator.evaluate(rows, count, batch, constraints);
    for (let k = 0; k < count; k++) {
      values.push(batch[k]);
      violations.push(largestViolation(shapes, constraints, k * shapes.length));
    }
  }
  return { values, violations };
}

function gradientAt(evaluator: Evaluator, x: number[]): number[] {
  if (!evaluator.differentiate) return centralDifferences(evaluator, x);
  const gradient = new Float64Array(x.length);
  const jacobian = new Float64Array(evaluator.constraints.length * x.length);
  evaluator.differentiate(Float64Array.from(x), { gradient, jacobian, gaussNewton: null });
  return Array.from(gradient);
}

function centralDifferences(evaluator: Evaluator, x: number[]): number[] {
  const probes = x.flatMap((centre, i) =>
    [DIFFERENCE, -DIFFERENCE].map((step) => x.with(i, centre + step * Math.max(1, Math.abs(centre)))),
  );
  const { values } = valuesAt(evaluator, probes, x.length);
  return x.map((_, i) => (values[2 * i] - values[2 * i + 1]) / (probes[2 * i][i] - probes[2 * i + 1][i]));
}
