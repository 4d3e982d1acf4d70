import { OpenAPIHono } from "@hono/zod-openapi";
import { OptimizeRequestSchema } from "../../schema/index.ts";
import { IdempotencyHeadersSchema, JobSchema, ResumeRequestSchema, WaitQuerySchema } from "../../schema/job.ts";
import type { AppEnv } from "../env.ts";
import { addRoute, jsonResponse, sendJson } from "../route.ts";
import { idempotencyKey } from "./admission.ts";
import { callJob, ONE_JOB, readJob } from "./job-route.ts";
import { deleteTask, taskOf, valueFrom } from "./objects.ts";

export const controlRoutes = new OpenAPIHono<AppEnv>();

const responses = { 200: jsonResponse(JobSchema, "The job, with its result so far.") };

addRoute(
  controlRoutes,
  {
    ...ONE_JOB,
    method: "get",
    path: "/v1/jobs/{id}",
    operationId: "getJob",
    summary: "Read a job, or wait for it",
    query: WaitQuerySchema,
    responses,
    errors: ["not-found"],
  },
  async (c, { params, query: { wait = 0 } }) => {
    const { job } = valueFrom(await readJob(c, await taskOf(c, "job", params.id), { waitMs: 1000 * wait }));
    return c.json(job);
  },
);

addRoute(
  controlRoutes,
  {
    ...ONE_JOB,
    method: "get",
    path: "/v1/jobs/{id}/request",
    operationId: "getJobRequest",
    summary: "Read a job's request",
    description: "Post it again to repeat the job. Evaluations added by a resume are not part of it.",
    responses: {
      200: jsonResponse(OptimizeRequestSchema, "The request, with its algorithm, seed and budget settled."),
    },
    errors: ["not-found"],
  },
  async (c, { params }) => sendJson(c, await callJob(c, params.id, (stub) => stub.request())),
);

const STOPS = [
  { verb: "pause", status: "paused", summary: "Pause a job", description: "It can be resumed, to the same result." },
  { verb: "cancel", status: "cancelled", summary: "Cancel a job", description: "It stops for good." },
] as const;

for (const { verb, status, summary, description } of STOPS) {
  addRoute(
    controlRoutes,
    {
      ...ONE_JOB,
      method: "post",
      path: `/v1/jobs/{id}/${verb}`,
      operationId: `${verb}Job`,
      summary,
      description: `${description} The result so far is kept, and repeating the call is harmless.`,
      responses,
      errors: ["not-found", "wrong-state"],
    },
    async (c, { params }) => c.json((await callJob(c, params.id, (stub) => stub.stop(status))).job),
  );
}

addRoute(
  controlRoutes,
  {
    ...ONE_JOB,
    method: "post",
    path: "/v1/jobs/{id}/resume",
    operationId: "resumeJob",
    summary: "Resume or extend a job",
    description:
      "With `additionalEvaluations`, a completed job goes on too, from its archive, unless it has reached its target.",
    body: ResumeRequestSchema,
    bodyOptional: true,
    headers: IdempotencyHeadersSchema,
    responses,
    errors: ["not-found", "wrong-state", "idempotency-mismatch", "quota-exceeded"],
  },
  async (c, { params, body: { additionalEvaluations = 0 } }) => {
    // Without the caller's key, one of our own keeps our retries from extending twice.
    const key = idempotencyKey(c) ?? (additionalEvaluations > 0 ? crypto.randomUUID() : null);
    return c.json((await callJob(c, params.id, (stub) => stub.resume({ additionalEvaluations, key }))).job);
  },
);

addRoute(
  controlRoutes,
  {
    ...ONE_JOB,
    method: "delete",
    path: "/v1/jobs/{id}",
    operationId: "deleteJob",
    summary: "Delete a job",
    responses: { 204: { description: "The job has stopped, and its storage is gone." } },
    errors: ["not-found"],
  },
  async (c, { params }) => {
    await deleteTask(c, await taskOf(c, "job", params.id));
    return c.body(null, 204);
  },
);
