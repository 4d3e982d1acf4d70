// One declaration gives a route its validation and its entry in the OpenAPI document. It stands in for
// OpenAPIHono's `openapi()`, whose validator refuses a body without a JSON content type and reads without a cap.
import type { OpenAPIHono, RouteConfig } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { z } from "zod";
import { restingAfter } from "../jobs/compute/rest.ts";
import { ERRORS, type ErrorCode, ProblemDetailsSchema, validate } from "../schema/index.ts";
import { SMALL_BYTES, withPlace } from "./backlog.ts";
import { parseBody, readBody } from "./body.ts";
import type { AppEnv } from "./env.ts";
import { PROBLEM_JSON } from "./errors.ts";
import { checkInTurn } from "./in-turn.ts";

/** Decoding, counting, parsing and checking, in work units. */
const PARSE_WORK_PER_BYTE = 20;

type Responses = RouteConfig["responses"];
type Examples = Record<string, { summary: string; value: unknown }>;

export interface Route<Body, Query, Params> {
  method: "get" | "post" | "delete";
  /** In OpenAPI's form: /v1/jobs/{id}. */
  path: string;
  operationId: string;
  tags: string[];
  summary: string;
  description?: string;
  body?: z.ZodType<Body>;
  /** A body that is blank or null then counts as {}. */
  bodyOptional?: boolean;
  /** Sees the body before it is checked. */
  adjust?: (body: unknown) => unknown;
  examples?: Examples;
  /** Values arrive as strings, so numbers need z.coerce. */
  query?: z.ZodObject & z.ZodType<Query>;
  params?: z.ZodObject & z.ZodType<Params>;
  /** Described only: the handler reads them. */
  headers?: z.ZodObject;
  responses: Responses;
  /** The errors of this route beyond those of keys, the rate limit and validation. */
  errors?: ErrorCode[];
}

type Handler<Input> = (c: Context<AppEnv>, input: Input) => Response | Promise<Response>;

export function jsonResponse(schema: z.ZodType, description: string): Responses[string] & { description: string } {
  return { description, content: { "application/json": { schema } } };
}

/** Answers with a text that is already JSON. */
export function sendJson(c: Context<AppEnv>, text: string): Response {
  return c.body(text, 200, { "Content-Type": "application/json" });
}

export function addRoute<Body = undefined, Query = undefined, Params = undefined>(
  app: OpenAPIHono<AppEnv>,
  route: Route<Body, Query, Params>,
  handler: Handler<{ body: Body; query: Query; params: Params }>,
): void {
  app.openAPIRegistry.registerPath(describeRoute(route));
  app.on(route.method, route.path.replace(/{(\w+)}/g, ":$1"), (c: Context<AppEnv>) => {
    const params = (route.params && validate(route.params, c.req.param())) as Params;
    const query = (route.query && validate(route.query, { ...c.req.query() })) as Query;
    const handle = (body: Body): Response | Promise<Response> => handler(c, { body, query, params });
    const { body: schema } = route;
    // With `await` in place of `then`, the parsed body would stay in memory for as long as the call waits.
    return schema ? withPlace(c, () => checkedBody(c, schema, route).then(handle)) : handle(undefined as Body);
  });
}

async function checkedBody<Body>(
  c: Context<AppEnv>,
  schema: z.ZodType<Body>,
  { bodyOptional = false, adjust = (body) => body }: Route<Body, unknown, unknown>,
): Promise<Body> {
  const bytes = await readBody(c);
  const check = async (): Promise<Body> => {
    const parsed = await restingAfter(() => parseBody(bytes, bodyOptional));
    return restingAfter(() => validate(schema, adjust(parsed)));
  };
  if (bytes.length <= SMALL_BYTES) return check();
  return checkInTurn(c, (turn) => {
    turn.work = PARSE_WORK_PER_BYTE * bytes.length;
    return check();
  });
}

function describeRoute(route: Route<unknown, unknown, unknown>): RouteConfig {
  const { body, bodyOptional, adjust, examples, query, params, headers, responses, errors = [], ...operation } = route;
  const needsKey = route.path.startsWith("/v1/");
  const codes = new Set<ErrorCode>([
    ...(needsKey ? (["unauthorized", "rate-limited"] as const) : []),
    ...(body ? (["invalid-json", "too-large"] as const) : []),
    ...(body || query ? (["invalid-request"] as const) : []),
    ...errors,
  ]);
  const content = body && { "application/json": { schema: body, examples } };
  return {
    ...operation,
    security: needsKey ? [{ apiKey: [] }] : [],
    request: { params, query, headers, body: content && { required: !bodyOptional, content } },
    responses: { ...errorResponses([...codes]), ...responses },
  };
}

function errorResponses(codes: ErrorCode[]): Responses {
  const responses: Responses = {};
  for (const status of new Set(codes.map((code) => ERRORS[code].status))) {
    const lines = codes
      .filter((code) => ERRORS[code].status === status)
      .map((code) => `\`${code}\`: ${ERRORS[code].meaning}`);
    responses[status] = {
      description: lines.join("\n\n"),
      content: { [PROBLEM_JSON]: { schema: ProblemDetailsSchema } },
      ...((status === 429 || status === 503) && {
        headers: { "Retry-After": { description: "Seconds.", schema: { type: "integer" } } },
      }),
    };
  }
  return responses;
}
