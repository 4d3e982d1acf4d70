import { OpenAPIHono } from "@hono/zod-openapi";
import type { AppEnv } from "../env.ts";
import { collectionRoutes } from "./collection.ts";
import { controlRoutes } from "./control.ts";
import { eventRoutes } from "./events.ts";
import { trialRoutes } from "./trials.ts";

export const jobRoutes = new OpenAPIHono<AppEnv>();

for (const routes of [collectionRoutes, controlRoutes, eventRoutes, trialRoutes]) jobRoutes.route("/", routes);
