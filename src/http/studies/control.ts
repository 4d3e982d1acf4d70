import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import { WaitQuerySchema } from "../../schema/job.ts";
import { FormatQuerySchema, StudyRunsSchema, StudySchema } from "../../schema/study.ts";
import type { AppEnv } from "../env.ts";
import { deleteTask, taskOf, valueFrom } from "../jobs/objects.ts";
import { addRoute, jsonResponse } from "../route.ts";
import { csvResponse, ROW_COLUMNS, RUN_COLUMNS, wantsCsv } from "./csv.ts";
import { callStudy, ONE_STUDY, readStudy } from "./study-route.ts";

export const controlRoutes = new OpenAPIHono<AppEnv>();

function jsonOrCsv(schema: z.ZodType, description: string): RouteConfig["responses"] {
  return { 200: { description, content: { "application/json": { schema }, "text/csv": { schema: z.string() } } } };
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
    const study = valueFrom(await readStudy(c, await taskOf(c, "study", id), { waitMs: 1000 * wait }));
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
    await deleteTask(c, await taskOf(c, "study", params.id));
    return c.body(null, 204);
  },
);
