import type { Evaluator } from "../evaluate/evaluator.ts";
import { buildProblem } from "../evaluate/problem.ts";
import { largestViolation } from "../evaluate/violation.ts";
import { InputError } from "../model/input-error.ts";
import { RUN_LIMITS } from "../run/index.ts";
import type { EvaluateRequest, Evaluation } from "../schema/evaluate.ts";
import { REQUEST_LIMITS } from "../schema/index.ts";
import { ApiError } from "./errors.ts";

/** Keeps the table of constraint values small. */
const BATCH_POINTS = 256;
/** The cube root of machine epsilon, which balances a central difference's two errors. */
const STEP = 6e-6;

/** Numbers that are not finite are left for JSON to write as null. */
export function evaluatePoints({ problem, points, gradient = false }: EvaluateRequest): Evaluation {
  const { evaluator, dimension } = buildProblem(problem);
  if (!evaluator)
    throw new InputError("invalid-request", "/problem/kind", "Only you can evaluate an external problem.");
  const misfit = points.findIndex((x) => x.length !== dimension);
  if (misfit >= 0) {
    const message = `The point has ${points[misfit].length} numbers; the problem has ${dimension}.`;
    throw new InputError("invalid-request", `/points/${misfit}`, message);
  }
  const most = mostPoints(evaluator, dimension, gradient);
  if (points.length > most) {
    const detail = `One request may evaluate at most ${most} points of this problem. Send them in parts.`;
    throw new ApiError("too-large", detail, { errors: [{ pointer: "/points", detail }] });
  }
  const evaluation = valuesAt(evaluator, points, dimension);
  if (!gradient) return evaluation;
  const gradients = points.map((x, k) =>
    Number.isFinite(evaluation.values[k]) ? gradientAt(evaluator, x) : x.map(() => null),
  );
  return { ...evaluation, gradients };
}

function mostPoints({ cost, constraints, differentiate }: Evaluator, dimension: number, gradient: boolean): number {
  const exactWork = cost.gradient + 2 * constraints.length * dimension;
  const gradientWork = differentiate ? exactWork : 2 * dimension * (cost.value + 20 * dimension);
  const work = cost.value + 6 * constraints.length + (gradient ? gradientWork : 0);
  const numbers = 2 + (gradient ? dimension : 0);
  return Math.max(1, Math.floor(Math.min(RUN_LIMITS.requestWork / work, REQUEST_LIMITS.evaluateNumbers / numbers)));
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
    [STEP, -STEP].map((step) => x.with(i, centre + step * Math.max(1, Math.abs(centre)))),
  );
  const { values } = valuesAt(evaluator, probes, x.length);
  return x.map((_, i) => (values[2 * i] - values[2 * i + 1]) / (probes[2 * i][i] - probes[2 * i + 1][i]));
}
