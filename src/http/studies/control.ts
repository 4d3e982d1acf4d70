import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import type { Context } from "hono";
import { z } from "zod";
import { studyAt } from "../../jobs/address.ts";
import type { StudyObject } from "../../jobs/contracts.ts";
import type { Reply } from "../../jobs/reply.ts";
import { IdParamsSchema, WaitQuerySchema } from "../../schema/job.ts";
import { FormatQuerySchema, StudyRunsSchema, StudySchema } from "../../schema/study.ts";
import type { AppEnv } from "../env.ts";
import { addressOf, valueFrom } from "../jobs/objects.ts";
import { addRoute, jsonResponse } from "../route.ts";
import { csvResponse, ROW_COLUMNS, RUN_COLUMNS, wantsCsv } from "./csv.ts";

export const controlRoutes = new OpenAPIHono<AppEnv>();

const ONE_STUDY = { tags: ["Studies"], params: IdParamsSchema };

function jsonOrCsv(schema: z.ZodType, description: string): RouteConfig["responses"] {
  return { 200: { description, content: { "application/json": { schema }, "text/csv": { schema: z.string() } } } };
}

async function callStudy<Value>(
  c: Context<AppEnv>,
  id: string,
  call: (study: DurableObjectStub<StudyObject>) => Promise<Reply<Value>>,
): Promise<Value> {
  const address = await addressOf(c, "study", id);
  return valueFrom(() => call(studyAt(c.env, address)));
}

addRoute(
  controlRoutes,
  {
    ...ONE_STUDY,
    method: "get",
    path: "/v1/studies/{id}",
    operationId: "getStudy",
    summary: "Read a study, or wait for it",
    query: WaitQuerySchema.extend(FormatQuerySchema.shape),
    responses: jsonOrCsv(StudySchema, "The study so far. As CSV, its rows."),
    errors: ["not-found"],
  },
  async (c, { params: { id }, query: { wait = 0, format } }) => {
    const study = await callStudy(c, id, (stub) => stub.read({ waitMs: 1000 * wait }));
    return wantsCsv(c, format) ? csvResponse(c, `study-${id}`, study.rows, ROW_COLUMNS) : c.json(study);
  },
);

addRoute(
  controlRoutes,
  {
    ...ONE_STUDY,
    method: "get",
    path: "/v1/studies/{id}/runs",
    operationId: "listStudyRuns",
    summary: "List a study's runs",
    description: "The figures behind the rows, for tests of significance; and why any run failed.",
    query: FormatQuerySchema,
    responses: jsonOrCsv(StudyRunsSchema, "The runs that have been started."),
    errors: ["not-found"],
  },
  async (c, { params: { id }, query: { format } }) => {
    const runs = await callStudy(c, id, (stub) => stub.runs());
    return wantsCsv(c, format) ? csvResponse(c, `study-${id}-runs`, runs, RUN_COLUMNS) : c.json({ runs });
  },
);

addRoute(
  controlRoutes,
  {
    ...ONE_STUDY,
    method: "post",
    path: "/v1/studies/{id}/cancel",
    operationId: "cancelStudy",
    summary: "Cancel a study",
    description: "Its runs stop, and the rows so far are kept. Repeating the call is harmless.",
    responses: { 200: jsonResponse(StudySchema, "The study.") },
    errors: ["not-found", "wrong-state"],
  },
  async (c, { params }) => c.json(await callStudy(c, params.id, (stub) => stub.cancel())),
);

addRoute(
  controlRoutes,
  {
    ...ONE_STUDY,
    method: "delete",
    path: "/v1/studies/{id}",
    operationId: "deleteStudy",
    summary: "Delete a study",
    responses: { 204: { description: "The study is gone. Its runs' jobs are deleted in the background." } },
    errors: ["not-found"],
  },
  async (c, { params }) => {
    await callStudy(c, params.id, (stub) => stub.delete());
    return c.body(null, 204);
  },
);
