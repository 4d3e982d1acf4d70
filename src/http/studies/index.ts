import { OpenAPIHono } from "@hono/zod-openapi";
import type { AppEnv } from "../env.ts";
import { collectionRoutes } from "./collection.ts";
import { controlRoutes } from "./control.ts";

export const studyRoutes = new OpenAPIHono<AppEnv>();

for (const routes of [collectionRoutes, controlRoutes]) studyRoutes.route("/", routes);
