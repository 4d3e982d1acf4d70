// What `wrangler deploy` would upload, with the settings that `ipog serve` needs in a wrangler.json.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";

const ROOT = join(import.meta.dirname, "..");
const CACHE = join(ROOT, ".wrangler/bundles");
/** All that the bundle is made from. While it is unchanged, Wrangler need not run. */
const INPUTS = ["src", "build", "openapi", "sdk/typescript", "scripts", "wrangler.toml", "package-lock.json"];
const KEPT_MS = 600_000;
const QUIET = {
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: "true",
  WRANGLER_WRITE_LOGS: "false",
};

function fingerprint(): string {
  const hash = createHash("sha256");
  const add = (path: string): void => {
    if (fs.statSync(path).isFile()) hash.update(`${path}\0`).update(fs.readFileSync(path));
    else for (const name of fs.readdirSync(path)) add(join(path, name));
  };
  for (const path of INPUTS) add(join(ROOT, path));
  return hash.digest("hex").slice(0, 16);
}

async function workerdConfig(): Promise<object> {
  const { experimental_readRawConfig } = await import("wrangler");
  const { rawConfig } = experimental_readRawConfig({ config: join(ROOT, "wrangler.toml") });
  const { compatibility_date, compatibility_flags, vars, durable_objects } = rawConfig;
  return { main: "worker.js", compatibility_date, compatibility_flags, vars, durable_objects };
}

async function writeBundle(folder: string): Promise<void> {
  Object.assign(process.env, QUIET);
  const command = ["node_modules/wrangler/wrangler-dist/cli.js", "deploy", "--dry-run", "--outdir", folder];
  const [config] = await Promise.all([workerdConfig(), promisify(execFile)(process.execPath, command, { cwd: ROOT })]);
  for (const name of ["README.md", "worker.js.map"]) fs.rmSync(join(folder, name));
  fs.writeFileSync(join(folder, "wrangler.json"), JSON.stringify(config));
}

/** Gives the bundle's folder. Several processes may call this at once. */
export async function bundleWorker(): Promise<string> {
  const folder = join(CACHE, fingerprint());
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(CACHE, { recursive: true });
  for (const old of fs.readdirSync(CACHE).map((name) => join(CACHE, name))) {
    const age = Date.now() - (fs.statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    if (age > KEPT_MS) fs.rmSync(old, { recursive: true, force: true });
  }
  const draft = fs.mkdtempSync(`${folder}-`);
  try {
    await writeBundle(draft);
    fs.renameSync(draft, folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  }
  return folder;
}
