import type { MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import type { AppEnv } from "./env.ts";

export const allowOrigins: MiddlewareHandler<AppEnv> = (c, next) => {
  const origins = (c.env.CORS_ORIGINS ?? "").match(/[^\s,]+/g)?.map((origin) => origin.replace(/\/$/, ""));
  if (!origins) return next();
  return cors({
    origin: origins.includes("*") ? "*" : origins,
    allowMethods: ["GET", "POST", "DELETE"],
    allowHeaders: ["Authorization", "Content-Type", "Idempotency-Key", "Last-Event-ID"],
    exposeHeaders: ["Location", "Retry-After", "X-Request-Id"],
    maxAge: 7200,
  })(c, next);
};
