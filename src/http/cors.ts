import type { Context, MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import type { AppEnv, Bindings } from "./env.ts";

function listedOrigins({ CORS_ORIGINS = "" }: Bindings): string[] {
  return Array.from(CORS_ORIGINS.match(/[^\s,]+/g) ?? [], (origin) => origin.replace(/\/$/, ""));
}

export function isFromUnlistedSite({ env, req }: Context<AppEnv>): boolean {
  const isListed = listedOrigins(env).some((origin) => origin === "*" || origin === req.header("Origin"));
  return req.header("Sec-Fetch-Site") === "cross-site" && !isListed;
}

export const allowOrigins: MiddlewareHandler<AppEnv> = (c, next) => {
  const origins = listedOrigins(c.env);
  if (origins.length === 0) return next();
  return cors({
    origin: origins.includes("*") ? "*" : origins,
    allowMethods: ["GET", "POST", "DELETE"],
    allowHeaders: ["Authorization", "Content-Type", "Idempotency-Key", "Last-Event-ID"],
    exposeHeaders: ["Location", "Retry-After", "X-Request-Id"],
    maxAge: 7200,
  })(c, next);
};
