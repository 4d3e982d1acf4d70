// `npm start`: the bundle that would be deployed, with wrangler.toml's bindings, on workerd. It uses Miniflare as
// `wrangler dev` does, but without that command's proxy in front of each request and its reloads in mid-job.
import { join, resolve } from "node:path";
import { convertV4MiniflareOptions, Miniflare, type V4WorkerOptions } from "miniflare";
import { bundleWorker } from "./serve/bundle.ts";
import { cached } from "./serve/cache.ts";
import { type Flags, readFlags } from "./serve/flags.ts";
import { exitWithNpm } from "./serve/follow-npm.ts";

const ROOT = join(import.meta.dirname, "..");
/** All that the bundle and its bindings are made from. While it is unchanged, a restart need not load Wrangler. */
const INPUTS = ["src", "build", "openapi", "scripts", "wrangler.toml", "package-lock.json", ".dev.vars", ".env"];
const LOOPBACK = /^(127\.[\d.]+|localhost|::1)$/;

/** Short slices keep the one local thread responsive, and the quota leaves room for benchmarks. */
const LOCAL_VARS = { JOB_SLICE_WORK: "100000000", MAX_RUNNING_JOBS: "10000" };

async function readWranglerToml(): Promise<Partial<V4WorkerOptions>> {
  const { unstable_getMiniflareWorkerOptions } = await import("wrangler");
  const { modulesRules: _, ...options } = unstable_getMiniflareWorkerOptions(join(ROOT, "wrangler.toml")).workerOptions;
  return options as Partial<V4WorkerOptions>;
}

async function serve({ ip, port, inspectorPort, persistTo, rateLimit, var: vars }: Flags): Promise<URL> {
  const [modules, worker] = await cached(
    join(ROOT, ".wrangler/serve.cache"),
    INPUTS.map((path) => join(ROOT, path)),
    () => Promise.all([bundleWorker(ROOT), readWranglerToml()]),
  );
  const options = convertV4MiniflareOptions({
    ...worker,
    name: "ipog",
    modules,
    modulesRoot: ROOT,
    bindings: { ...worker.bindings, ...LOCAL_VARS, OPEN_ACCESS: String(LOOPBACK.test(ip)), ...vars },
    ratelimits: rateLimit ? { RATE_LIMITER: { namespace_id: "1", simple: { limit: rateLimit, period: 10 } } } : {},
    host: ip,
    port,
    inspectorPort,
    cf: false,
    telemetry: { enabled: false },
    resourcePersistencePath: resolve(ROOT, persistTo ?? ".wrangler/state"),
  });
  return new Miniflare(options).ready;
}

exitWithNpm();
Object.assign(process.env, {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  WRANGLER_WRITE_LOGS: "false",
});
try {
  console.log(`Ready on ${(await serve(readFlags())).origin}`);
} catch (error) {
  console.error((error as Error).message);
  process.exit(1);
}
