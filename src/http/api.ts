// Every route that the OpenAPI document describes, and the document itself.
import { OpenAPIHono } from "@hono/zod-openapi";
import { catalogRoutes } from "./catalog.ts";
import type { AppEnv } from "./env.ts";
import { jobRoutes } from "./jobs/index.ts";
import { serviceRoutes } from "./service.ts";
import { solveRoutes } from "./solve.ts";
import { studyRoutes } from "./studies/index.ts";

type Document = ReturnType<OpenAPIHono["getOpenAPI31Document"]>;

export const apiRoutes = new OpenAPIHono<AppEnv>();
for (const routes of [solveRoutes, jobRoutes, studyRoutes, catalogRoutes, serviceRoutes]) apiRoutes.route("/", routes);

apiRoutes.openAPIRegistry.registerComponent("securitySchemes", "apiKey", {
  type: "http",
  scheme: "bearer",
  description: "A key from the service's operator. A local `npm start` needs none.",
});

const LICENSE = { name: "MIT", identifier: "MIT" };

let document: Document | undefined;

/** Made on first use, to keep it out of an isolate's start-up. */
export function openApiDocument(): Document {
  document ??= apiRoutes.getOpenAPI31Document({
    openapi: "3.1.0",
    info: {
      title: "ipog",
      version: "1",
      description:
        "A global optimizer over HTTP. An unknown field is refused, and null for an optional field means absent. " +
        "Errors are RFC 9457 problem details with a stable `code`. Answers may gain fields.",
      license: LICENSE,
    },
    servers: [{ url: "/", description: "The service that serves this document." }],
    tags: [
      { name: "Solve", description: "Answers within one request." },
      { name: "Jobs", description: "Long runs that survive restarts, and objectives that the caller evaluates." },
      { name: "Studies", description: "Statistics over problems, algorithms and repeated runs." },
      { name: "Service", description: "What the service offers, and its limits." },
    ],
  });
  return document;
}

apiRoutes.get("/openapi.json", (c) => c.json(openApiDocument() as object));
