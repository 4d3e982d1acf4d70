import { OpenAPIHono } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { Told } from "../../jobs/job/told.ts";
import { JobSchema } from "../../schema/job.ts";
import { TellQuerySchema, TellRequestSchema, type TrialResult, TrialsSchema } from "../../schema/trials.ts";
import type { AppEnv } from "../env.ts";
import { checkInTurn } from "../in-turn.ts";
import { addRoute, jsonResponse } from "../route.ts";
import { callJob, ONE_JOB } from "./job-route.ts";

/** The results that a job is sent at once, and the work of checking one. */
const PART = 5_000;
const WORK_PER_RESULT = 5_000;

export const trialRoutes = new OpenAPIHono<AppEnv>();

/** Few trials are open at a time, so a long list is mostly repeats. They are checked and dropped part by part. */
async function shortened(c: Context<AppEnv>, id: string, results: TrialResult[]): Promise<Told[]> {
  if (results.length <= PART) return results;
  const fresh: Told[] = [];
  for (let from = 0; from < results.length; from += PART) {
    const part = await checkInTurn(c, (turn) => {
      turn.work = PART * WORK_PER_RESULT;
      return results.slice(from, from + PART).map((result, k) => ({ ...result, at: from + k }));
    });
    fresh.push(...(await callJob<Told[]>(c, id, (stub) => stub.sift(part))));
  }
  return fresh;
}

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
    query: TellQuerySchema,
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
  async (c, { params: { id }, query, body }) => {
    const results = await shortened(c, id, body.results);
    return c.json((await callJob(c, id, (stub) => stub.tell(results, query.ask))).job);
  },
);
