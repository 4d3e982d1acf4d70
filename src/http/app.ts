import { OpenAPIHono } from "@hono/zod-openapi";
import { methodNotAllowed } from "hono/method-not-allowed";
import { apiRoutes } from "./api.ts";
import { drainBody } from "./body.ts";
import { allowOrigins } from "./cors.ts";
import type { AppEnv } from "./env.ts";
import { ApiError, problemResponse } from "./errors.ts";
import { authenticate } from "./keys.ts";
import { pageRoutes } from "./pages/index.ts";
import { limitRate } from "./rate-limit.ts";
import { logRequest } from "./request-log.ts";

export const app = new OpenAPIHono<AppEnv>({ strict: false });

app.use(logRequest, drainBody, allowOrigins);
app.use(
  methodNotAllowed({
    app,
    onMethodNotAllowed: (c, methods) => {
      const headers = { Allow: methods.join(", ") };
      return problemResponse(new ApiError("method-not-allowed", `This path takes ${headers.Allow}.`, { headers }), c);
    },
  }),
);
app.use("/v1/*", authenticate, limitRate);

app.route("/", apiRoutes);
app.route("/", pageRoutes);

app.notFound((c) => problemResponse(new ApiError("not-found", "There is no such path. /openapi.json lists them."), c));
app.onError(problemResponse);
