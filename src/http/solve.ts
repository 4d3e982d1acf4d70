import { OpenAPIHono } from "@hono/zod-openapi";
import { RUN_LIMITS } from "../run/index.ts";
import { EvaluateRequestSchema, EvaluationSchema } from "../schema/evaluate.ts";
import { OptimizeRequestSchema, ResultSchema, toRunRequest } from "../schema/index.ts";
import type { AppEnv } from "./env.ts";
import { evaluateInTurn } from "./evaluate-points.ts";
import { EVALUATE_EXAMPLES, OPTIMIZE_EXAMPLES } from "./examples.ts";
import { evenIfAbandoned } from "./in-turn.ts";
import { optimizeInTurn } from "./optimize-in-turn.ts";
import { addRoute, jsonResponse, sendJson } from "./route.ts";

export const solveRoutes = new OpenAPIHono<AppEnv>();

/** So that a budget beyond even a job's gets `budget-too-large` too, with the largest that fits. */
function capBudget(body: unknown): unknown {
  const budget = (body as { maxEvaluations?: unknown } | null)?.maxEvaluations;
  const most = RUN_LIMITS.maxEvaluations;
  return typeof budget === "number" && budget > most ? { ...(body as object), maxEvaluations: most } : body;
}

addRoute(
  solveRoutes,
  {
    method: "post",
    path: "/v1/optimize",
    operationId: "optimize",
    tags: ["Solve"],
    summary: "Solve a problem in one request",
    description: "Takes up to about ten seconds. For a larger budget, send the same body to /v1/jobs.",
    body: OptimizeRequestSchema,
    adjust: capBudget,
    examples: OPTIMIZE_EXAMPLES,
    responses: { 200: jsonResponse(ResultSchema, "The best point found, and how the run went.") },
    errors: ["invalid-expression", "budget-too-large", "no-finite-value"],
  },
  (c, { body }) => evenIfAbandoned(c, optimizeInTurn(c, toRunRequest(body))).then((json) => sendJson(c, json)),
);

addRoute(
  solveRoutes,
  {
    method: "post",
    path: "/v1/evaluate",
    operationId: "evaluate",
    tags: ["Solve"],
    summary: "Evaluate a problem at given points",
    description: "Checks an expression, or a result, without searching. With no points it only compiles the problem.",
    body: EvaluateRequestSchema,
    examples: EVALUATE_EXAMPLES,
    responses: { 200: jsonResponse(EvaluationSchema, "The objective and the violation at each point.") },
    errors: ["invalid-expression"],
  },
  async (c, { body }) => c.json(await evenIfAbandoned(c, evaluateInTurn(c, body))),
);
