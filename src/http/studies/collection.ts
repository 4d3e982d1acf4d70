import { OpenAPIHono } from "@hono/zod-openapi";
import { studyAt } from "../../jobs/address.ts";
import { IdempotencyHeadersSchema, PageQuerySchema } from "../../schema/job.ts";
import { StudyPageSchema, StudyRequestSchema, StudySchema } from "../../schema/study.ts";
import type { AppEnv } from "../env.ts";
import { stepInTurns } from "../in-turn.ts";
import { admit, LOCATION_HEADER } from "../jobs/admission.ts";
import { listPage } from "../jobs/listing.ts";
import { callTask, valueFrom } from "../jobs/objects.ts";
import { addRoute, jsonResponse } from "../route.ts";
import { designStudy } from "./design.ts";
import { readStudy } from "./study-route.ts";

export const collectionRoutes = new OpenAPIHono<AppEnv>();

addRoute(
  collectionRoutes,
  {
    method: "post",
    path: "/v1/studies",
    operationId: "createStudy",
    tags: ["Studies"],
    summary: "Start a study",
    description: "Runs every problem with every algorithm so many times, each run as a job. The same seed repeats it.",
    body: StudyRequestSchema,
    headers: IdempotencyHeadersSchema,
    examples: {
      comparison: {
        summary: "Two algorithms on two functions",
        value: {
          problems: [11, 15].map((number) => ({ kind: "cec2013", function: number, dimension: 10 })),
          algorithms: ["ipog-mvmo", "mvmo"],
          runs: 5,
          seed: 1,
          maxEvaluations: 10_000,
        },
      },
    },
    responses: {
      202: { ...jsonResponse(StudySchema, "The study is stored and has started."), headers: LOCATION_HEADER },
    },
    errors: ["invalid-expression", "idempotency-mismatch", "quota-exceeded"],
  },
  async (c, { body }) => {
    const newStudy = await stepInTurns(c, "studies", designStudy(body));
    const task = await admit(c, "study", body);
    const study = valueFrom(await callTask(c, task, () => studyAt(c.env, task).create(task, newStudy)));
    return c.json(study, 202, { Location: `/v1/studies/${study.id}` });
  },
);

addRoute(
  collectionRoutes,
  {
    method: "get",
    path: "/v1/studies",
    operationId: "listStudies",
    tags: ["Studies"],
    summary: "List your studies",
    query: PageQuerySchema,
    responses: { 200: jsonResponse(StudyPageSchema, "One page.") },
  },
  async (c, { query }) => {
    const { items, nextPageToken } = await listPage(c, "study", query, (task) => readStudy(c, task));
    return c.json({ studies: items, nextPageToken });
  },
);
