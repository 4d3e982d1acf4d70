import { join } from "node:path";
import { cloudflareTest } from "@cloudflare/vitest-plugin";
import { defineConfig } from "vitest/config";

process.env.CLOUDFLARE_CF_FETCH_ENABLED = "false";
process.env.WRANGLER_SEND_METRICS = "false";
// Many tests start the command from its source, and most of that time goes into stripping its types.
process.env.NODE_COMPILE_CACHE ??= join(import.meta.dirname, "node_modules/.cache/node");

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    silent: "passed-only",
    // The default leaves a core free, which on two cores is half the machine.
    maxWorkers: "100%",
    projects: [
      // Loading the engine afresh for each file would cost more than most files' tests.
      { test: { name: "node", include: ["test/node/**/*.test.ts"], isolate: false, ...timeouts } },
      {
        plugins: [
          cloudflareTest({
            // Tests crash objects on purpose, and workerd would print a stack for each.
            verbose: false,
            wrangler: { configPath: "wrangler.toml" },
            miniflare: {
              bindings: { OPEN_ACCESS: "true", API_KEYS: "" },
              ratelimits: { RATE_LIMITER: { namespace_id: "1001", simple: { limit: 1e9, period: 10 } } },
            },
          }),
        ],
        test: { name: "workerd", include: ["test/workerd/**/*.test.ts"], ...timeouts },
      },
      { test: { name: "e2e", include: ["test/e2e/**/*.test.ts"], ...timeouts } },
      { test: { name: "service", include: ["test/service/**/*.test.ts"], ...timeouts } },
    ],
  },
});
