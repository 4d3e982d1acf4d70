import { OpenAPIHono } from "@hono/zod-openapi";
import { ENGINE_VERSION } from "../run/index.ts";
import type { AppEnv } from "./env.ts";

export const serviceRoutes = new OpenAPIHono<AppEnv>();

serviceRoutes.get("/health", (c) => c.json({ status: "ok", engineVersion: ENGINE_VERSION }));
