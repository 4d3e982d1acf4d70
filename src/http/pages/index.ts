// Serves the playground and the API reference, which scripts/build-web.ts builds from src/web.
import { type Context, Hono } from "hono";
import { accepts } from "hono/accepts";
import type { AppEnv } from "../env.ts";
import { findInSite } from "./site.ts";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  // Swagger UI's style sheet holds its icons.
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** The playground shows what users type, so it may not turn any string into markup. */
const PLAYGROUND_POLICY = `${POLICY}; require-trusted-types-for 'script'; trusted-types 'none'`;

async function serveFile(c: Context<AppEnv>): Promise<Response> {
  const { path } = c.req;
  const file = findInSite((await import("./build/site.bin")).default, path);
  if (!file) return c.notFound();
  const headers = {
    "Content-Type": file.type,
    "Content-Security-Policy": path === "/" ? PLAYGROUND_POLICY : POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": path.startsWith("/assets/") ? "public, max-age=31536000, immutable" : "no-cache",
    ETag: `W/"${file.tag}"`,
    Vary: "Accept-Encoding",
  };
  if (c.req.header("If-None-Match")?.includes(`"${file.tag}"`)) return new Response(null, { status: 304, headers });
  if (accepts(c, { header: "Accept-Encoding", supports: ["gzip"], default: "identity" }) === "gzip") {
    return new Response(file.gzipped, { headers: { ...headers, "Content-Encoding": "gzip" }, encodeBody: "manual" });
  }
  return new Response(new Blob([file.gzipped]).stream().pipeThrough(new DecompressionStream("gzip")), { headers });
}

export const pageRoutes = new Hono<AppEnv>();

for (const path of ["/", "/docs", "/assets/:tag/:name"]) pageRoutes.get(path, serveFile);
