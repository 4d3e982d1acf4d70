// `npm start`: the bundle that would be deployed, with wrangler.toml's bindings, on workerd. It uses Miniflare as
// `wrangler dev` does, but without that command's proxy in front of each request and its reloads in mid-job.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";

const ROOT = join(import.meta.dirname, "..");
const LOOPBACK = /^(127\.[\d.]+|localhost|::1)$/;
const MODULE_TYPES = { ".js": "ESModule", ".wasm": "CompiledWasm", ".bin": "Data" } as const;

/** Short slices keep the one local thread responsive, and the limits leave room for benchmarks. */
const LOCAL_VARS = { JOB_SLICE_WORK: "100000000", MAX_RUNNING_JOBS: "10000" };

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

function addVar(text: string, vars: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^(\w+)[:=](.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Expected NAME:VALUE.");
  return { ...vars, [name]: value };
}

function bundle() {
  const folder = mkdtempSync(join(tmpdir(), "ipog-bundle-"));
  try {
    const wrangler = join(ROOT, "node_modules/wrangler/wrangler-dist/cli.js");
    const stdio = ["ignore", "ignore", "inherit"] as const;
    execFileSync(process.execPath, [wrangler, "deploy", "--dry-run", "--outdir", folder], {
      cwd: ROOT,
      stdio: [...stdio],
    });
    const imported = readdirSync(folder).filter((name) => !/^(worker\.js|README\.md)/.test(name));
    return ["worker.js", ...imported].map((name) => ({
      type: MODULE_TYPES[extname(name) as keyof typeof MODULE_TYPES] ?? "Text",
      path: join(ROOT, name),
      contents: readFileSync(join(folder, name)),
    }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const command = new Command("npm start --")
  .option("--port <number>", "the port", wholeNumber, 8787)
  .option("--ip <address>", "the address; any but loopback needs API_KEYS", "127.0.0.1")
  .option("--persist-to <folder>", "where jobs are stored (default: .wrangler/state)")
  .option("--var <name:value>", "a setting of docs/deployment.md; may be repeated", addVar)
  .option(
    "--rate-limit <requests>",
    "the requests allowed to each owner in 10 seconds (default: no limit)",
    wholeNumber,
  )
  .option("--inspector-port <number>", "the port for a debugger or profiler", wholeNumber);
const flags = command.parse().opts<{
  port: number;
  ip: string;
  persistTo?: string;
  var?: Record<string, string>;
  rateLimit?: number;
  inspectorPort?: number;
}>();

Object.assign(process.env, {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  WRANGLER_WRITE_LOGS: "false",
});
const modules = bundle();
const { unstable_getMiniflareWorkerOptions } = await import("wrangler");
const { workerOptions } = unstable_getMiniflareWorkerOptions(join(ROOT, "wrangler.toml"));
const { ratelimits, modulesRules: _, ...worker } = workerOptions;
const limiter = ratelimits?.RATE_LIMITER;

const server = new Miniflare(
  convertV4MiniflareOptions({
    ...worker,
    name: "ipog",
    modules,
    modulesRoot: ROOT,
    bindings: { ...worker.bindings, ...LOCAL_VARS, OPEN_ACCESS: String(LOOPBACK.test(flags.ip)), ...flags.var },
    ratelimits:
      limiter && flags.rateLimit
        ? { RATE_LIMITER: { ...limiter, simple: { ...limiter.simple, limit: flags.rateLimit } } }
        : {},
    host: flags.ip,
    port: flags.port,
    inspectorPort: flags.inspectorPort,
    cf: false,
    resourcePersistencePath: flags.persistTo
      ? resolve(process.env.INIT_CWD ?? ".", flags.persistTo)
      : join(ROOT, ".wrangler/state"),
  }),
);
console.log(`Ready on ${(await server.ready).origin}`);
