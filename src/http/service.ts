import { OpenAPIHono } from "@hono/zod-openapi";
import { z } from "zod";
import { ENGINE_VERSION } from "../run/index.ts";
import type { AppEnv } from "./env.ts";
import { requireWorkingDisk } from "./jobs/objects.ts";
import { addRoute, jsonResponse } from "./route.ts";

const HealthSchema = z
  .object({ status: z.literal("ok"), engineVersion: z.string() })
  .meta({ id: "Health", description: "The service is up." });

export const serviceRoutes = new OpenAPIHono<AppEnv>();

addRoute(
  serviceRoutes,
  {
    method: "get",
    path: "/health",
    operationId: "getHealth",
    tags: ["Service"],
    summary: "Check that the service is up and can store jobs",
    responses: { 200: jsonResponse(HealthSchema, "It is up.") },
    errors: ["method-not-allowed", "unavailable"],
  },
  async (c) => {
    await requireWorkingDisk(c);
    return c.json({ status: "ok", engineVersion: ENGINE_VERSION });
  },
);
