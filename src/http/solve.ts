import { OpenAPIHono } from "@hono/zod-openapi";
import { optimize } from "../run/index.ts";
import { OptimizeRequestSchema, ResultSchema } from "../schema/index.ts";
import type { AppEnv } from "./env.ts";
import { addRoute, jsonResponse } from "./route.ts";

export const solveRoutes = new OpenAPIHono<AppEnv>();

addRoute(
  solveRoutes,
  {
    method: "post",
    path: "/v1/optimize",
    operationId: "optimize",
    tags: ["Solve"],
    summary: "Solve a problem in one request",
    description: "Takes a few seconds at most. For a larger budget, send the same body to /v1/jobs.",
    body: OptimizeRequestSchema,
    responses: { 200: jsonResponse(ResultSchema, "The best point found, and how the run went.") },
    errors: ["invalid-expression", "budget-too-large", "no-finite-value"],
  },
  (c, { body }) => c.json(optimize(body)),
);
