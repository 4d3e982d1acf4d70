import { OpenAPIHono } from "@hono/zod-openapi";
import { CEC2013_BOUND, CEC2013_DIMENSIONS, CEC2013_FUNCTIONS } from "../evaluate/cec2013/index.ts";
import { settingsOf } from "../jobs/env.ts";
import { AlgorithmListSchema, FunctionListSchema } from "../schema/catalog.ts";
import { FIXED_LIMITS, LimitsSchema } from "../schema/service-limits.ts";
import { ALGORITHM_NAMES, ALGORITHMS, DEFAULT_ALGORITHM } from "../solvers/algorithms.ts";
import type { AppEnv } from "./env.ts";
import { addRoute, jsonResponse } from "./route.ts";

export const catalogRoutes = new OpenAPIHono<AppEnv>();

addRoute(
  catalogRoutes,
  {
    method: "get",
    path: "/v1/functions",
    operationId: "listFunctions",
    tags: ["Service"],
    summary: "List the CEC2013 functions",
    responses: { 200: jsonResponse(FunctionListSchema, "The functions, in the suite's order.") },
  },
  (c) => {
    const domain = { lower: -CEC2013_BOUND, upper: CEC2013_BOUND, dimensions: CEC2013_DIMENSIONS };
    return c.json({ functions: CEC2013_FUNCTIONS.map((described) => ({ ...described, ...domain })) });
  },
);

addRoute(
  catalogRoutes,
  {
    method: "get",
    path: "/v1/algorithms",
    operationId: "listAlgorithms",
    tags: ["Service"],
    summary: "List the algorithms and their options",
    responses: { 200: jsonResponse(AlgorithmListSchema, "The algorithms.") },
  },
  (c) => {
    const algorithms = ALGORITHM_NAMES.map((name) => {
      const { summary, options } = ALGORITHMS[name];
      return { name, summary, default: name === DEFAULT_ALGORITHM, options };
    });
    return c.json({ algorithms });
  },
);

addRoute(
  catalogRoutes,
  {
    method: "get",
    path: "/v1/limits",
    operationId: "getLimits",
    tags: ["Service"],
    summary: "Read the service's limits",
    responses: { 200: jsonResponse(LimitsSchema, "The limits.") },
  },
  (c) => c.json({ ...FIXED_LIMITS, runningJobs: settingsOf(c.env).maxRunningJobs }),
);
