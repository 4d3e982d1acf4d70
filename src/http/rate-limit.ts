import type { MiddlewareHandler } from "hono";
import type { AppEnv } from "./env.ts";
import { ApiError } from "./errors.ts";

/** The binding's period in wrangler.toml, which it does not reveal at run time. */
const PERIOD_SECONDS = 10;

export const limitRate: MiddlewareHandler<AppEnv> = async (c, next) => {
  const outcome = await c.env.RATE_LIMITER?.limit({ key: c.get("owner") });
  if (outcome?.success === false) {
    const headers = { "Retry-After": String(PERIOD_SECONDS) };
    throw new ApiError("rate-limited", `Too many requests. Try again in ${PERIOD_SECONDS} seconds.`, { headers });
  }
  await next();
};
