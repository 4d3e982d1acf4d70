import { OpenAPIHono } from "@hono/zod-openapi";
import { JobSchema } from "../../schema/job.ts";
import { TellRequestSchema, TrialsSchema } from "../../schema/trials.ts";
import type { AppEnv } from "../env.ts";
import { addRoute, jsonResponse } from "../route.ts";
import { callJob, ONE_JOB } from "./job-route.ts";

export const trialRoutes = new OpenAPIHono<AppEnv>();

addRoute(
  trialRoutes,
  {
    ...ONE_JOB,
    method: "post",
    path: "/v1/jobs/{id}/ask",
    operationId: "ask",
    summary: "Get the trials of an external problem",
    description: "Asking again gives the same open trials. They may be evaluated in parallel.",
    responses: { 200: jsonResponse(TrialsSchema, "The open trials; none once the job has ended.") },
    errors: ["not-found", "wrong-state"],
  },
  async (c, { params }) => c.json(await callJob(c, params.id, (stub) => stub.ask())),
);

addRoute(
  trialRoutes,
  {
    ...ONE_JOB,
    method: "post",
    path: "/v1/jobs/{id}/tell",
    operationId: "tell",
    summary: "Give the values of trials",
    description:
      "Safe to repeat. A result that differs from one told before (409), an unknown trial or a wrong number of `constraints` (422) refuses the whole request.",
    body: TellRequestSchema,
    examples: {
      results: {
        summary: "One value and one failed trial",
        value: {
          results: [
            { id: 1, value: 12.5 },
            { id: 2, value: null },
          ],
        },
      },
    },
    responses: { 200: jsonResponse(JobSchema, "The values are stored.") },
    errors: ["not-found", "wrong-state"],
  },
  async (c, { params, body }) => c.json((await callJob(c, params.id, (stub) => stub.tell(body.results))).job),
);
