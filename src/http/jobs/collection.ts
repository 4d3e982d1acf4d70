import { OpenAPIHono } from "@hono/zod-openapi";
import { jobAt } from "../../jobs/address.ts";
import type { NewJob } from "../../jobs/job/record.ts";
import { exactJson } from "../../jobs/shared/exact-json.ts";
import type { RunRequest } from "../../run/index.ts";
import { OptimizeRequestSchema, toRunRequest } from "../../schema/index.ts";
import { IdempotencyHeadersSchema, JobPageSchema, JobSchema, PageQuerySchema } from "../../schema/job.ts";
import type { AppEnv } from "../env.ts";
import { checkInTurn, startInSteps } from "../in-turn.ts";
import { addRoute, jsonResponse } from "../route.ts";
import { admit, LOCATION_HEADER } from "./admission.ts";
import { readJob } from "./job-route.ts";
import { listPage } from "./listing.ts";
import { callTask, valueFrom } from "./objects.ts";

export const collectionRoutes = new OpenAPIHono<AppEnv>();

/** Compiles the problem, so that a fault is the caller's error now and not a failed job later. */
async function prepare(request: RunRequest): Promise<NewJob> {
  const { problem, ...settings } = request;
  const { algorithm, seed, maxEvaluations, stopWhenConverged } = (await startInSteps(request, "job")).plan;
  // Once the default budget is written down, the request has to say that it need not be spent.
  const stopping = stopWhenConverged ? { stopWhenConverged } : {};
  return {
    problem: exactJson(problem),
    settings: exactJson({ ...settings, algorithm, seed, maxEvaluations, ...stopping }),
    maxEvaluations,
    external: problem.kind === "external",
    study: null,
  };
}

addRoute(
  collectionRoutes,
  {
    method: "post",
    path: "/v1/jobs",
    operationId: "createJob",
    tags: ["Jobs"],
    summary: "Start a job",
    description: "Takes the body of /v1/optimize with any budget, and gives the same result to the bit.",
    body: OptimizeRequestSchema,
    headers: IdempotencyHeadersSchema,
    examples: {
      benchmark: {
        summary: "A million evaluations on a rotated Rastrigin function",
        value: { problem: { kind: "cec2013", function: 12, dimension: 30 }, maxEvaluations: 1_000_000, seed: 1 },
      },
      external: {
        summary: "An objective that you evaluate, by ask and tell",
        value: {
          problem: { kind: "external", variables: [{ name: "x", size: 4, lower: -5, upper: 5 }] },
          maxEvaluations: 400,
        },
      },
    },
    responses: { 202: { ...jsonResponse(JobSchema, "The job is stored and has started."), headers: LOCATION_HEADER } },
    errors: ["invalid-expression", "idempotency-mismatch", "quota-exceeded"],
  },
  async (c, { body }) => {
    const newJob = await checkInTurn(c, () => prepare(toRunRequest(body)));
    const task = await admit(c, "job", body);
    const { job } = valueFrom(await callTask(c, task, () => jobAt(c.env, task).create(task, newJob)));
    return c.json(job, 202, { Location: `/v1/jobs/${job.id}` });
  },
);

addRoute(
  collectionRoutes,
  {
    method: "get",
    path: "/v1/jobs",
    operationId: "listJobs",
    tags: ["Jobs"],
    summary: "List your jobs",
    description: "The runs of a study are listed by that study instead.",
    query: PageQuerySchema,
    responses: { 200: jsonResponse(JobPageSchema, "One page.") },
  },
  async (c, { query }) => {
    const { items, nextPageToken } = await listPage(c, "job", query, (task) => readJob(c, task));
    return c.json({ jobs: items.map(({ job }) => job), nextPageToken });
  },
);
