import type { MiddlewareHandler } from "hono";
import { routePath } from "hono/route";
import type { AppEnv } from "./env.ts";

/**
 * Gives each request an id and one line of JSON. Nothing that the caller typed goes in but the path of a known
 * route, so a key that was put in the wrong place is not logged either.
 */
export const logRequest: MiddlewareHandler<AppEnv> = async (c, next) => {
  const requestId = crypto.randomUUID();
  const began = Date.now();
  c.set("requestId", requestId);
  c.set("arrivedAt", began);
  await next();
  c.header("X-Request-Id", requestId);
  const { status } = c.res;
  const line = {
    requestId,
    method: c.req.method,
    path: status < 400 || status >= 500 ? c.req.path : routePath(c, -1),
    status,
    code: c.get("errorCode"),
    owner: c.get("owner"),
    milliseconds: Date.now() - began,
    error: status >= 500 ? (c.error?.stack ?? c.error?.message) : undefined,
  };
  console[status >= 500 ? "error" : "log"](JSON.stringify(line));
};
